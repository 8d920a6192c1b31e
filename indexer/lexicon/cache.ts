import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { deserialize, serialize } from "node:v8";
import { replaceFile } from "../replace-file.js";

/** A cache file is a SHA-1 of the rest, then a value in V8's serialisation. */
const DIGEST_BYTES = 20;

const digestOf = (bytes: Buffer) => createHash("sha1").update(bytes).digest();

/** Undefined if the file is missing, damaged, or from a newer Node. */
export function readCache<Value>(file: string): Value | undefined {
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(DIGEST_BYTES);
    return digestOf(body).equals(bytes.subarray(0, DIGEST_BYTES)) ? deserialize(body) : undefined;
  } catch {
    return undefined;
  }
}

/** Writes aside and renames, so that a reader sees a whole file however many processes race to write it. */
export function writeCache(file: string, value: unknown): void {
  const body = serialize(value);
  const draft = `${file}.${randomUUID()}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(draft, Buffer.concat([digestOf(body), body]));
    replaceFile(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}
