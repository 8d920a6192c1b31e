import { stat } from "node:fs/promises";
import { basename, dirname, posix, resolve } from "node:path";
import { OlimError } from "../errors.js";
import type { Scan } from "./formats/scans.js";
import { type Input, readError, readHead } from "./input.js";
import { checkSize, LIMITS } from "./limits.js";
import { fileSource, isScan, scansSource } from "./readers.js";
import { type Format, recognise, recogniseZip } from "./recognise.js";
import { type Refusal, skipped } from "./signatures.js";
import type { Source, SourceList } from "./source.js";
import { columnOfTexts, tablesOf } from "./table/table.js";
import { excluding, isHidden, naturalOrder, walk } from "./walk.js";
import type { InflationBudget } from "./zip.js";

export interface ListOptions {
  /** Absolute paths to leave out. */
  exclude?: string[];
  /** Makes each folder of ALTO, PAGE or hOCR pages one document. */
  folderAsDocument?: boolean;
}

interface ReadableFile {
  input: Input;
  format: Format;
}

type ListEntry = ReadableFile | ({ name: string } & Refusal);

/** Where a file was found: given by the user, in a folder, or so many zips deep. */
interface Nesting {
  given?: boolean;
  zipDepth: number;
  allowance?: InflationBudget;
}

const SHEET = skipped('A table with no column called "text". If it describes your files, pass it with --meta.');
/** Transkribus and OCR-D keep a book's pages in a folder that is named after their format. */
const FORMAT_FOLDER = /^(page|pagexml|alto|hocr|xml|ocr)$/i;

async function holdsTexts(input: Input): Promise<boolean> {
  for await (const table of tablesOf(input, { warn() {} })) if (columnOfTexts(table) !== undefined) return true;
  return false;
}

async function* zipEntries(zip: Input, members: Input[], nesting: Nesting): AsyncIterable<ListEntry> {
  if (nesting.zipDepth >= LIMITS.zipDepth) {
    throw new OlimError("over_limit", `Zips nest past the limit of ${LIMITS.zipDepth} levels. Unpack them first.`);
  }
  const inner = { zipDepth: nesting.zipDepth + 1, allowance: nesting.allowance };
  // A member that was added again replaces its earlier self, as it does when the zip is unpacked.
  const latest = new Map(members.filter(({ name }) => !isHidden(name)).map((member) => [member.name, member]));
  if (latest.size === 0) yield { name: zip.name, ...skipped("The zip is empty.") };
  for (const member of [...latest.values()].sort((a, b) => naturalOrder(a.name, b.name))) {
    yield* entriesOf(nesting.given ? member : { ...member, name: `${zip.name}/${member.name}` }, inner);
  }
}

async function* entriesOf(input: Input, nesting: Nesting): AsyncIterable<ListEntry> {
  try {
    let kind: Format | "zip" | "folder" | Refusal = await recognise(input, await readHead(input));
    if (typeof kind === "string") checkSize(input.bytes, kind === "pdf" ? LIMITS.wholeFileBytes : LIMITS.fileBytes);
    if (kind === "zip") {
      const { budgetFor: allowanceFor, membersOf } = await import("./zip.js");
      const allowance = nesting.allowance ?? allowanceFor(input);
      const members = await membersOf(input, allowance);
      kind = recogniseZip(members.map(({ name }) => name));
      if (kind === "folder") return yield* zipEntries(input, members, { ...nesting, allowance });
    }
    if (kind === "table" && !(await holdsTexts(input))) kind = SHEET;
    yield typeof kind === "string" ? { input, format: kind } : { name: input.name, ...kind };
  } catch (error) {
    yield { name: input.name, list: "failed", message: readError(error, input.path).message };
  }
}

/** The sources for `files`, with the pages of each folder as one, in the place of its first page. */
function withFoldersJoined(files: ReadableFile[]): Source[] {
  const folders = new Map<string, Scan[]>();
  for (const { input, format } of files) {
    if (!isScan(format)) continue;
    const folder = dirname(input.path);
    if (!folders.has(folder)) folders.set(folder, []);
    folders.get(folder)?.push({ input, format });
  }
  const parents = [...folders.keys()].map((folder) => dirname(folder));
  return files.flatMap(({ input, format }) => {
    if (!isScan(format)) return [fileSource(input, format)];
    const path = dirname(input.path);
    const scans = folders.get(path) ?? [];
    if (scans[0].input !== input) return [];
    const parent = dirname(path);
    const isBook =
      FORMAT_FOLDER.test(basename(path)) &&
      !folders.has(parent) &&
      parents.indexOf(parent) === parents.lastIndexOf(parent);
    const name = posix.dirname(isBook ? posix.dirname(input.name) : input.name);
    const pages = scans.toSorted((a, b) => naturalOrder(a.input.path, b.input.path));
    return [scansSource(name === "." ? basename(isBook ? parent : path) : name, path, pages)];
  });
}

/** Everything that can be read in the given files, folders and zips, and the reason for each file that cannot. */
export async function listSources(paths: string[], options: ListOptions = {}): Promise<SourceList> {
  for (const path of paths) await stat(path).catch((error) => Promise.reject(readError(error, path)));
  const list: SourceList = { sources: [], failed: [], skipped: [] };
  const seen = await excluding(options.exclude ?? []);
  const files: ReadableFile[] = [];
  for (const path of paths.map((given) => resolve(given))) {
    for await (const found of walk(path, seen)) {
      for await (const entry of "list" in found
        ? [found]
        : entriesOf(found, { given: found.path === path, zipDepth: 0 })) {
        if ("list" in entry) list[entry.list].push({ name: entry.name, message: entry.message });
        else files.push(entry);
      }
    }
  }
  list.sources = options.folderAsDocument
    ? withFoldersJoined(files)
    : files.map(({ input, format }) => fileSource(input, format));
  return list;
}
