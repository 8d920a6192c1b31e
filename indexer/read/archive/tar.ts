import { pipeline } from "node:stream/promises";
import tar from "tar-stream";
import { messageOf, OlimError } from "../../errors.js";
import type { Input } from "../input.js";
import { checkSize, LIMITS } from "../limits.js";
import { byteRange, checkMemberCount, damaged, memberName } from "./inflation.js";

/** The files in a tar. Links are not followed, and nothing is written to disk. */
export async function tarMembers(archive: Input): Promise<Input[]> {
  if (!archive.file) checkSize(archive.bytes, LIMITS.wholeFileBytes);
  const members: Input[] = [];
  const entries = tar.extract({ allowUnknownFormat: true });
  entries.on("entry", ({ name: written, type, size: bytes = 0 }, content, next) => {
    const name = memberName(written);
    const start = (content as unknown as { offset: number }).offset;
    async function* chunks(): AsyncIterable<Buffer> {
      yield* await byteRange(archive, start, bytes);
    }
    if (type === "file" || type === "contiguous-file")
      members.push({ name, path: `${archive.path}/${name}`, bytes, chunks });
    content.on("end", next).resume();
  });
  async function* counted(): AsyncIterable<Buffer> {
    for await (const chunk of archive.chunks()) {
      checkMemberCount(members.length);
      yield chunk;
    }
  }
  try {
    await pipeline(counted, entries);
  } catch (error) {
    throw error instanceof OlimError ? error : damaged("tar file", messageOf(error).split(". ")[0]);
  }
  checkMemberCount(members.length);
  return members;
}
