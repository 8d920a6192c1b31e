import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import yauzl from "yauzl";
import { messageOf, OlimError } from "../errors.js";
import { CHUNK_BYTES, type Input, readWhole } from "./input.js";
import { LIMITS } from "./limits.js";

const [STORED, DEFLATED] = [0, 8];

/** How many more bytes a file may unpack to. The zips inside it draw on the same budget. */
export interface InflationBudget {
  bytes: number;
}

export function budgetFor(input: Input): InflationBudget {
  return { bytes: Math.max(LIMITS.zipRatioFrom, input.bytes * LIMITS.zipRatio) };
}

function damaged(cause: string): OlimError {
  return new OlimError("bad_file", `The zip is damaged (${cause.replace(/\.$/, "")}). Copy or download it again.`);
}

/** A zip in a zip must be unpacked before it can be read. Its members come in turn, so the last one is kept. */
const unpacked = new WeakMap<Input, WeakRef<Buffer>>();

async function contentOf(zip: Input): Promise<Buffer> {
  const content = unpacked.get(zip)?.deref() ?? (await readWhole(zip));
  unpacked.set(zip, new WeakRef(content));
  return content;
}

async function compressedBytes(zip: Input, start: number, length: number): Promise<Readable> {
  if (length === 0) return Readable.from([]);
  if (zip.file) return createReadStream(zip.file, { start, end: start + length - 1 });
  const bytes = (await contentOf(zip)).subarray(start, start + length);
  const chunk = (_: unknown, at: number) => bytes.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES);
  return Readable.from(Array.from({ length: Math.ceil(length / CHUNK_BYTES) }, chunk));
}

function memberInput(zip: Input, entry: yauzl.Entry, name: string, start: number): Input {
  const { compressionMethod: method, compressedSize, uncompressedSize, crc32: checksum } = entry;
  const encrypted = entry.isEncrypted();
  async function* chunks(): AsyncIterable<Buffer> {
    if (encrypted)
      throw new OlimError("bad_file", "It is locked with a password. Unpack the zip, and index the folder.");
    if (method !== STORED && method !== DEFLATED) {
      throw new OlimError("bad_file", "It is packed in an unusual way. Unpack the zip, and index the folder.");
    }
    const packed = await compressedBytes(zip, start, compressedSize);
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
      throw damaged(messageOf(error));
    }
    if (sum !== checksum) throw damaged("a checksum is wrong");
  }
  return { name, path: `${zip.path}/${name}`, bytes: uncompressedSize, chunks };
}

function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  // macOS writes UTF-8 without saying so.
  const name = isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  return name.replaceAll("\\", "/").replace(/^(\.{0,2}\/)+/, "");
}

async function readMembers(zip: Input, archive: yauzl.ZipFile, budget: InflationBudget): Promise<Input[]> {
  if (archive.entryCount > LIMITS.zipMembers) {
    throw new OlimError("over_limit", `The zip is over the limit of ${LIMITS.zipMembers} files. Split it.`);
  }
  const members: Input[] = [];
  for await (const entry of archive.eachEntry()) {
    const name = nameOf(entry);
    if (!name || name.endsWith("/")) continue;
    budget.bytes -= entry.uncompressedSize;
    if (budget.bytes < 0) {
      const cause = `The zip unpacks to more than the limit of ${LIMITS.zipRatio} times its size`;
      throw new OlimError("over_limit", `${cause}. If you trust it, unpack it and index the folder.`);
    }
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
    throw error instanceof OlimError ? error : damaged(messageOf(error).split(". ")[0]);
  } finally {
    await file?.close();
  }
}
