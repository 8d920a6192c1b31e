import { createWriteStream } from "node:fs";
import { realpath, rename, rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { messageOf, OlimError, systemCode } from "../indexer/errors.js";
import { print } from "./io.js";

type Pieces = Iterable<string> | AsyncIterable<string>;

/** Writes aside and renames, so that a failure leaves the old file, and the input may be the output. */
async function writeFile(pieces: Pieces, path: string): Promise<void> {
  const found = await stat(path).catch(() => undefined);
  if (found && !found.isFile()) return pipeline(pieces, createWriteStream(path));
  const file = found ? await realpath(path) : path;
  const draft = `${file}.${process.pid}.part`;
  try {
    await pipeline(pieces, createWriteStream(draft, { mode: found?.mode }));
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Sends a result to the file that `--out` names, or else to standard output. */
export async function writeOutput(pieces: Pieces, path: string | undefined): Promise<void> {
  if (path === undefined) {
    for await (const piece of pieces) await print(piece);
    return;
  }
  try {
    await writeFile(pieces, path);
  } catch (error) {
    if (error instanceof OlimError || !/^E[A-Z]+$/.test(systemCode(error))) throw error;
    const cause = messageOf(error).replace(/,.*/, "");
    throw new OlimError(
      "cannot_write",
      `Cannot write ${path} (${cause}). Name a file in a folder that you may write to.`,
    );
  }
}

export function printLines(lines: string[]): Promise<void> {
  return print(lines.map((line) => `${line}\n`).join(""));
}

/** A slip of the hand in `--out` must not put an export in the place of the index. */
export async function refuseToOverwrite(kept: string, out: string | undefined): Promise<void> {
  const [first, second] = await Promise.all([kept, out ?? ""].map((path) => stat(path).catch(() => undefined)));
  if (first && second && first.dev === second.dev && first.ino === second.ino) {
    throw new OlimError("bad_option", `--out would overwrite ${kept}. Name another file.`);
  }
}
