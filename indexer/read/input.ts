import { createHash } from "node:crypto";
import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { stat } from "node:fs/promises";
import { basename, posix, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { messageOf, OlimError, systemCode } from "../errors.js";
import { checkSize, LIMITS } from "./limits.js";

/** Bytes that can be read any number of times: a file, or a member of an archive. */
export interface Input {
  name: string;
  path: string;
  bytes: number;
  /** Where it is on disk, if it is a file of its own. A Buffer keeps a name that is not UTF-8. */
  file?: string | Buffer;
  chunks(): AsyncIterable<Buffer>;
}

export const CHUNK_BYTES = 1 << 16;
/** So that a long file does not hold up the event loop. */
const CHUNKS_PER_TICK = 16;

export function readError(error: unknown, path: string): OlimError {
  if (error instanceof OlimError) return error;
  switch (systemCode(error)) {
    case "ENOENT":
    case "ENOTDIR":
      return new OlimError("not_found", `There is no file or folder ${path}. Check the path.`);
    case "EACCES":
    case "EPERM":
      return new OlimError("bad_file", `You may not read ${path}. Check its permissions.`);
    case "EISDIR":
      return new OlimError("bad_file", `${path} is a folder. Name a file in it.`);
    default:
      return new OlimError("bad_file", `Cannot read ${path} (${messageOf(error)}). Check the file.`, { cause: error });
  }
}

/** Synchronous reads are several times quicker than a trip to the thread pool for each chunk. */
export function fileInput(name: string, path: string, bytes: number, file: string | Buffer = path): Input {
  async function* chunks(): AsyncIterable<Buffer> {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file, "r");
      for (let count = 1; ; count++) {
        const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
        const length = readSync(descriptor, chunk);
        if (length === 0) break;
        yield chunk.subarray(0, length);
        if (count % CHUNKS_PER_TICK === 0) await setImmediate();
      }
    } catch (error) {
      throw readError(error, path);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
  return { name, path, bytes, file, chunks };
}

export function bufferInput(name: string, content: Buffer): Input {
  async function* chunks(): AsyncIterable<Buffer> {
    for (let at = 0; at < content.length; at += CHUNK_BYTES) yield content.subarray(at, at + CHUNK_BYTES);
  }
  return { name, path: name, bytes: content.length, chunks };
}

/** A pipe can be read only once, so its bytes are kept. */
export async function openInput(path: string): Promise<Input> {
  const found = await stat(path).catch((error) => Promise.reject(readError(error, path)));
  const input = fileInput(basename(path), resolve(path), found.size);
  if (found.isFile()) return input;
  const content = await readWhole({ ...input, chunks: () => createReadStream(path) }).catch((error) =>
    Promise.reject(readError(error, path)),
  );
  return { ...bufferInput(input.name, content), path: input.path };
}

export async function readWhole(input: Input): Promise<Buffer> {
  checkSize(input.bytes, LIMITS.wholeFileBytes);
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of input.chunks()) {
    bytes += chunk.length;
    checkSize(bytes, LIMITS.wholeFileBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** At least the first `CHUNK_BYTES`, if there are as many. */
export async function readHead(input: Input): Promise<Buffer> {
  let head: Buffer = Buffer.alloc(0);
  for await (const chunk of input.chunks()) {
    head = head.length === 0 ? chunk : Buffer.concat([head, chunk]);
    if (head.length >= CHUNK_BYTES) break;
  }
  return head;
}

export async function fingerprintOf(inputs: Input[]): Promise<string> {
  const hash = createHash("sha256");
  for (const input of inputs) {
    // A page's name is its label, so it is part of a folder's content.
    if (inputs.length > 1) hash.update(`${basename(input.name)}\0${input.bytes}\0`);
    for await (const chunk of input.chunks()) hash.update(chunk);
  }
  return hash.digest("base64url");
}

/** The extension in lower case, without its dot. That of `a.txt.gz` is `txt`. */
export function extensionOf(name: string): string {
  return /\.([a-z0-9]{1,8})(?:\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? "";
}

/** The path that a URL reference in a file of `folder` points to. */
export function resolveReference(folder: string, reference = ""): string {
  const path = reference
    .replace(/#.*/, "")
    .replace(/^file:\/*/i, "")
    .replaceAll("\\", "/");
  const decoded = path.replace(/(%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll("%", ""), "hex").toString(),
  );
  return posix.join(folder, decoded).normalize("NFC");
}
