import { isUtf8 } from "node:buffer";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join, sep } from "node:path";
import { fileInput, type Input, openInput, readError } from "./input.js";
import { failed, type Refusal, skipped } from "./signatures.js";

export type WalkEntry = Input | ({ name: string } & Refusal);

const collator = new Intl.Collator("en", { numeric: true });

/** Page 2 before page 10, folder by folder. */
export function naturalOrder(a: string, b: string): number {
  const [ours, theirs] = [a.split("/"), b.split("/")];
  const at = ours.findIndex((step, place) => step !== theirs[place]);
  if (at < 0 || at >= theirs.length) return ours.length - theirs.length;
  return collator.compare(ours[at], theirs[at]) || (ours[at] < theirs[at] ? -1 : 1);
}

export function isHidden(name: string): boolean {
  return name.split("/").some((step) => step.startsWith(".") || step === "__MACOSX");
}

/** The real paths that a walk has passed, as bytes, with the name under which each was found. */
export type VisitedPaths = Map<string, string | undefined>;

/** Marks `paths` to be passed over in silence, with the files that SQLite keeps beside an index. */
export async function excluding(paths: string[]): Promise<VisitedPaths> {
  const seen: VisitedPaths = new Map();
  for (const path of paths) {
    const real = await realpath(path, "latin1").catch(() => Buffer.from(path).toString("latin1"));
    for (const suffix of ["", "-wal", "-shm", "-journal"]) seen.set(real + suffix, undefined);
  }
  return seen;
}

/** `file` is the path as bytes: a name from an old disk may not be UTF-8. */
async function* visit(file: Buffer, path: string, name: string, seen: VisitedPaths): AsyncIterable<WalkEntry> {
  const shown = name || basename(path);
  try {
    const found = await stat(file);
    const real = await realpath(file, "latin1");
    if (seen.has(real)) {
      const first = seen.get(real);
      if (first !== undefined) yield { name: shown, ...skipped(`The same as ${first}, which is read once.`) };
      return;
    }
    seen.set(real, shown);
    if (found.isFile()) yield fileInput(shown, path, found.size, file);
    else if (found.isDirectory()) yield* visitFolder(file, path, name, seen);
    else yield { name: shown, ...skipped("Not a file or a folder.") };
  } catch (error) {
    const { code, message } = readError(error, path);
    yield {
      name: shown,
      ...failed(code === "not_found" ? "It is a link to nothing. Mend or remove the link." : message),
    };
  }
}

async function* visitFolder(folder: Buffer, path: string, name: string, seen: VisitedPaths): AsyncIterable<WalkEntry> {
  const entries = (await readdir(folder, "buffer")).map((bytes) => ({
    bytes,
    entry: bytes.toString(isUtf8(bytes) ? "utf8" : "latin1"),
  }));
  const prefix = name ? `${name}/` : "";
  for (const { bytes, entry } of entries.sort((a, b) => naturalOrder(a.entry, b.entry))) {
    const inCloud = /^\.(.+)\.icloud$/.exec(entry)?.[1];
    if (inCloud) yield { name: prefix + inCloud, ...failed("It is only in iCloud. Download it first.") };
    if (isHidden(entry)) continue;
    yield* visit(Buffer.concat([folder, Buffer.from(sep), bytes]), join(path, entry), prefix + entry, seen);
  }
}

/** Every file at or under the absolute `path`, in natural order. Links are followed, and nothing comes twice. */
export async function* walk(path: string, seen: VisitedPaths): AsyncIterable<WalkEntry> {
  const found = await stat(path);
  if (found.isFIFO()) yield await openInput(path);
  else yield* visit(Buffer.from(path), path, "", seen);
}
