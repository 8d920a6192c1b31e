import { once } from "node:events";
import { type BigIntStats, createWriteStream, realpathSync, rmSync, statSync } from "node:fs";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { messageOf, OlimError } from "../indexer/errors.js";
import { replaceFile } from "../indexer/replace-file.js";
import { print } from "./io.js";

export interface Destination {
  /** Standard output, if there is none. */
  out?: string;
  /** The index, which a slip of the hand must not replace. */
  db?: string;
  /** The text that is being read, which may be the only copy in its own spelling. */
  source?: string;
}

/** With big integers, since Windows numbers its files past what a double can tell apart. */
function statIfExists(path: string | undefined): BigIntStats | undefined {
  try {
    return statSync(path ?? "", { bigint: true });
  } catch {
    return undefined;
  }
}

/** Writes to standard output, or to a file that appears only once it is whole. */
export async function withOutput(
  { out, db, source }: Destination,
  write: (output: Writable) => Promise<void>,
): Promise<void> {
  if (!out) return write(process.stdout);
  const existing = statIfExists(out);
  for (const [what, path] of Object.entries({ index: db, source })) {
    const kept = statIfExists(path);
    if (existing?.isFile() && existing.ino === kept?.ino && existing.dev === kept.dev) {
      throw new OlimError("bad_option", `--out would overwrite the ${what} ${path}. Name another file.`);
    }
  }
  const file = existing?.isFile() ? realpathSync(out) : out;
  // A device or a pipe cannot be replaced by renaming.
  const partial = existing && !existing.isFile() ? file : `${file}.${process.pid}.part`;
  const output = createWriteStream(partial, { mode: existing && Number(existing.mode) });
  try {
    await once(output, "open");
    await Promise.all([finished(output), write(output).then(() => output.end())]);
    if (partial !== file) replaceFile(partial, file);
  } catch (error) {
    output.destroy();
    if (partial !== file && statIfExists(partial)) rmSync(partial);
    if (!output.errored) throw error;
    const cause = messageOf(output.errored).replace(/,.*/, "");
    throw new OlimError("cannot_write", `Cannot write ${out} (${cause}). Name a file where you may write.`);
  }
}

export function writeOutput(pieces: Iterable<string> | AsyncIterable<string>, destination: Destination): Promise<void> {
  return withOutput(destination, async (output) => {
    for await (const piece of pieces) if (!output.write(piece)) await once(output, "drain");
  });
}

export function printLines(lines: string[]): Promise<void> {
  return print(lines.map((line) => `${line}\n`).join(""));
}
