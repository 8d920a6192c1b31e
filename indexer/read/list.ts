import { stat } from "node:fs/promises";
import { basename, dirname, posix, resolve } from "node:path";
import { budgetFor, checkNesting, type InflationBudget } from "./archive/inflation.js";
import { FORMAT_FOLDER, findCopies } from "./duplicates.js";
import { type Input, readError, readHead } from "./input.js";
import { checkSize, LIMITS } from "./limits.js";
import { describer, type Mets, readMets } from "./mets.js";
import { fileSource, isScan, type ReadableFile, sourceOf } from "./readers.js";
import { DESCRIPTION, type Format, recognise, recogniseCompoundFile, recogniseZip } from "./recognise.js";
import { type Refusal, skipped } from "./signatures.js";
import type { Source, SourceList } from "./source.js";
import { columnOfTexts, tablesOf } from "./table/table.js";
import { excluding, isHidden, naturalOrder, walk } from "./walk.js";

export interface ListOptions {
  /** Absolute paths to leave out. */
  exclude?: string[];
  /** Makes each folder of scanned pages one document. */
  folderAsDocument?: boolean;
  /** Lists a page once for each format that it was exported in. */
  keepAll?: boolean;
}

type ListEntry = ReadableFile | Mets | ({ name: string } & Refusal);

/** Where a file was found: given by the user, in a folder, or so many archives deep. */
interface Nesting {
  given?: boolean;
  depth: number;
  budget?: InflationBudget;
  /** It is the content of a gzip file. A .tar.gz is one level, not two. */
  gunzipped?: boolean;
}

const SHEET = skipped('A table with no column called "text". If it describes your files, pass it with --meta.');

async function holdsTexts(input: Input): Promise<boolean> {
  for await (const table of tablesOf(input, { warn() {} })) if (columnOfTexts(table) !== undefined) return true;
  return false;
}

async function* archiveEntries(
  archive: Input,
  members: Input[],
  { given, depth, budget }: Nesting,
): AsyncIterable<ListEntry> {
  checkNesting(depth);
  // A member that was added again replaces its earlier self, as it does when the archive is unpacked.
  const latest = new Map(members.filter(({ name }) => !isHidden(name)).map((member) => [member.name, member]));
  if (latest.size === 0) yield { name: archive.name, ...skipped("The archive is empty.") };
  for (const member of [...latest.values()].sort((a, b) => naturalOrder(a.name, b.name))) {
    yield* entriesOf(given ? member : { ...member, name: `${archive.name}/${member.name}` }, {
      depth: depth + 1,
      budget,
    });
  }
}

async function* entriesOf(input: Input, around: Nesting): AsyncIterable<ListEntry> {
  try {
    const found = await recognise(input, await readHead(input));
    if (typeof found === "string") checkSize(input.bytes, found === "pdf" ? LIMITS.wholeFileBytes : LIMITS.fileBytes);
    const budget = around.budget ?? budgetFor(input);
    const nesting = { ...around, budget };
    let kind: Format | Refusal;
    if (found === "gzip") {
      const depth = nesting.depth + Number(Boolean(nesting.gunzipped));
      if (nesting.gunzipped) checkNesting(depth);
      const content = await (await import("./archive/gzip.js")).gunzipped(input, budget);
      return yield* entriesOf(content, { ...nesting, depth, gunzipped: true });
    }
    if (found === "tar")
      return yield* archiveEntries(input, await (await import("./archive/tar.js")).tarMembers(input), nesting);
    if (found === "zip") {
      const members = await (await import("./archive/zip.js")).membersOf(input, budget);
      const zip = await recogniseZip(members);
      if (zip === "folder") return yield* archiveEntries(input, members, nesting);
      kind = zip;
    } else if (found === "compound") {
      kind = recogniseCompoundFile(await (await import("./office/compound-file.js")).streamsOf(input));
    } else if (found === "mets") {
      yield await readMets(input);
      kind = DESCRIPTION;
    } else kind = found;
    if (kind === "table" && !(await holdsTexts(input))) kind = SHEET;
    yield typeof kind === "string" ? { input, format: kind } : { name: input.name, ...kind };
  } catch (error) {
    yield { name: input.name, list: "failed", message: readError(error, input.path).message };
  }
}

/** The sources for `files`, with the pages of each folder as one, in the place of its first page. */
function withFoldersJoined(files: ReadableFile[]): Source[] {
  const folders = new Map<string, ReadableFile[]>();
  for (const file of files.filter(({ format }) => isScan(format))) {
    const folder = dirname(file.input.path);
    if (!folders.has(folder)) folders.set(folder, []);
    folders.get(folder)?.push(file);
  }
  const parents = [...folders.keys()].map((folder) => dirname(folder));
  return files.flatMap((file) => {
    const { input, format } = file;
    if (!isScan(format)) return [fileSource(file)];
    const path = dirname(input.path);
    const scans = folders.get(path) ?? [];
    if (scans[0].input !== input) return [];
    const parent = dirname(path);
    // Transkribus and OCR-D keep a book's pages in a folder that is named after their format.
    const isBook =
      FORMAT_FOLDER.test(basename(path)) &&
      !folders.has(parent) &&
      parents.indexOf(parent) === parents.lastIndexOf(parent);
    const name = posix.dirname(isBook ? posix.dirname(input.name) : input.name);
    const pages = scans.toSorted((a, b) => naturalOrder(a.input.path, b.input.path));
    return [sourceOf(name === "." ? basename(isBook ? parent : path) : name, path, pages)];
  });
}

/** Everything that can be read in the given files, folders and archives, and the reason for each file that cannot. */
export async function listSources(paths: string[], options: ListOptions = {}): Promise<SourceList> {
  for (const path of paths) await stat(path).catch((error) => Promise.reject(readError(error, path)));
  const list: SourceList = { sources: [], failed: [], skipped: [], copies: [] };
  const seen = await excluding(options.exclude ?? []);
  const files: ReadableFile[] = [];
  const allMets: Mets[] = [];
  for (const path of paths.map((given) => resolve(given))) {
    for await (const found of walk(path, seen)) {
      for await (const entry of "list" in found
        ? [found]
        : entriesOf(found, { given: found.path === path, depth: 0 })) {
        if ("list" in entry) list[entry.list].push({ name: entry.name, message: entry.message });
        else if ("files" in entry) allMets.push(entry);
        else files.push(entry);
      }
    }
  }
  const describe = describer(allMets);
  for (const file of files) file.description = describe(file.input.path);
  const copies = options.keepAll ? new Map<ReadableFile, ReadableFile[]>() : await findCopies(files);
  for (const [{ input }, [original, ...more]] of copies) {
    original.copies = [...(original.copies ?? []), input.path];
    const repeated = more.length > 0 ? `the pages from ${original.input.name} on` : original.input.name;
    list.copies.push({ name: input.name, path: input.path, message: `the same as ${repeated}` });
  }
  const kept = files.filter((file) => !copies.has(file));
  list.sources = options.folderAsDocument ? withFoldersJoined(kept) : kept.map(fileSource);
  return list;
}
