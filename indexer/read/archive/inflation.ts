/** What zip, gzip and tar share: the limits on unpacking, and access to a range of an archive's bytes. */

import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { OlimError } from "../../errors.js";
import { CHUNK_BYTES, type Input, readWhole } from "../input.js";
import { LIMITS } from "../limits.js";

/** How many more bytes a file may unpack to. The archives inside it draw on the same budget. */
export interface InflationBudget {
  bytes: number;
}

export function budgetFor(input: Input): InflationBudget {
  return { bytes: Math.max(LIMITS.zipRatioFrom, input.bytes * LIMITS.zipRatio) };
}

export function spend(budget: InflationBudget, bytes: number): void {
  budget.bytes -= bytes;
  if (budget.bytes >= 0) return;
  const cause = `The file unpacks to more than the limit of ${LIMITS.zipRatio} times its size`;
  throw new OlimError("over_limit", `${cause}. If you trust it, unpack it and index the result.`);
}

export function checkMemberCount(count: number): void {
  if (count <= LIMITS.zipMembers) return;
  throw new OlimError("over_limit", `The archive is over the limit of ${LIMITS.zipMembers} files. Split it.`);
}

export function checkNesting(depth: number): void {
  if (depth < LIMITS.zipDepth) return;
  throw new OlimError("over_limit", `Archives nest past the limit of ${LIMITS.zipDepth} levels. Unpack them first.`);
}

/** `what` names the kind of file, as in "zip". */
export function damaged(what: string, cause: string): OlimError {
  return new OlimError("bad_file", `The ${what} is damaged (${cause.replace(/\.$/, "")}). Copy or download it again.`);
}

export function memberName(written: string): string {
  return written.replaceAll("\\", "/").replace(/^(\.{0,2}\/)+/, "");
}

const KEEP_MILLISECONDS = 10_000;
const unpacked = new WeakMap<Input, WeakRef<Buffer>>();
/** A strong reference to the latest, since its members are read in turn and unpacking it for each would be quadratic. */
const latest: { content?: Buffer; timer?: NodeJS.Timeout } = {};

/** An archive that is itself packed has no random access, so it is unpacked into memory. */
export async function contentOf(archive: Input): Promise<Buffer> {
  const content = unpacked.get(archive)?.deref() ?? (await readWhole(archive));
  unpacked.set(archive, new WeakRef(content));
  clearTimeout(latest.timer);
  latest.content = content;
  latest.timer = setTimeout(() => Object.assign(latest, { content: undefined }), KEEP_MILLISECONDS).unref();
  return content;
}

export async function byteRange(archive: Input, start: number, length: number): Promise<Readable> {
  if (length === 0) return Readable.from([]);
  if (archive.file) return createReadStream(archive.file, { start, end: start + length - 1 });
  const bytes = (await contentOf(archive)).subarray(start, start + length);
  const chunk = (_: unknown, at: number) => bytes.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES);
  return Readable.from(Array.from({ length: Math.ceil(length / CHUNK_BYTES) }, chunk));
}
