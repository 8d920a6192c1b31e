import { isUtf8 } from "node:buffer";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import yauzl from "yauzl";
import { messageOf, OlimError } from "../../errors.js";
import { CHUNK_BYTES, type Input } from "../input.js";
import {
  budgetFor,
  byteRange,
  checkMemberCount,
  contentOf,
  damaged,
  type InflationBudget,
  memberName,
  spend,
} from "./inflation.js";

const [STORED, DEFLATED] = [0, 8];

function memberInput(zip: Input, entry: yauzl.Entry, name: string, start: number): Input {
  const { compressionMethod: method, compressedSize, uncompressedSize, crc32: checksum } = entry;
  const encrypted = entry.isEncrypted();
  async function* chunks(): AsyncIterable<Buffer> {
    if (encrypted)
      throw new OlimError("bad_file", "It is locked with a password. Unpack the zip, and index the folder.");
    if (method !== STORED && method !== DEFLATED) {
      throw new OlimError("bad_file", "It is packed in an unusual way. Unpack the zip, and index the folder.");
    }
    const packed = await byteRange(zip, start, compressedSize);
    const isPlain = method === STORED || compressedSize === 0;
    const stream = isPlain ? packed : pipeline(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => {});
    let bytes = 0;
    let sum = 0;
    try {
      for await (const chunk of stream) {
        bytes += chunk.length;
        // The limits were checked against the stated size, so no more than that is ever unpacked.
        if (bytes > uncompressedSize) throw new Error("a member is larger than it says");
        sum = crc32(chunk, sum);
        yield chunk;
      }
    } catch (error) {
      throw damaged("zip", messageOf(error));
    }
    if (sum !== checksum) throw damaged("zip", "a checksum is wrong");
  }
  return { name, path: `${zip.path}/${name}`, bytes: uncompressedSize, chunks };
}

function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  // macOS writes UTF-8 without saying so.
  const name = isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  return memberName(name);
}

async function readMembers(zip: Input, archive: yauzl.ZipFile, budget: InflationBudget): Promise<Input[]> {
  checkMemberCount(archive.entryCount);
  const members: Input[] = [];
  for await (const entry of archive.eachEntry()) {
    const name = nameOf(entry);
    if (!name || name.endsWith("/")) continue;
    spend(budget, entry.uncompressedSize);
    const { fileDataStart } = await archive.readLocalFileHeaderPromise(entry, { minimal: true });
    members.push(memberInput(zip, entry, name, fileDataStart));
  }
  return members;
}

/** The files in a zip, named as in the zip. Nothing is written to disk, and no file is left open. */
export async function membersOf(zip: Input, budget = budgetFor(zip)): Promise<Input[]> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const file = zip.file ? await open(zip.file) : undefined;
  try {
    const archive = file
      ? await yauzl.fromFdPromise(file.fd, options)
      : await yauzl.fromBufferPromise(await contentOf(zip), options);
    return await readMembers(zip, archive, budget);
  } catch (error) {
    throw error instanceof OlimError ? error : damaged("zip", messageOf(error).split(". ")[0]);
  } finally {
    await file?.close();
  }
}
