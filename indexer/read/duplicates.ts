/** Transkribus, eScriptorium and OCR-D export each page in several formats at once. Only the richest is read. */

import { basename, dirname } from "node:path";
import { formOf } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";
import { fileSource, isScan, type ReadableFile } from "./readers.js";
import type { Format } from "./recognise.js";

/** The richest first. */
const PREFERENCE: Format[] = ["page", "alto", "hocr", "abbyy", "plain"];
const FORMAT_NAME = "page|pagexml|page-xml|alto|hocr|abbyy|xml|ocr|txt|text|plain|plaintext|fulltext|djvu";
export const FORMAT_FOLDER: RegExp = new RegExp(`^(${FORMAT_NAME})$`, "i");
const FORMAT_ENDINGS = new RegExp(`([._-](${FORMAT_NAME}|html?|gz))+$`, "i");
/** A copy may have a few words of its own, since formats differ in their hyphens and their furniture. */
const MIN_SHARED = 0.9;
const MAX_BYTES_COMPARED = 1 << 28;

/** The path without what only names a format. */
function formatlessPath(path: string): string {
  const folders = dirname(path)
    .split(/[\\/]/)
    .filter((step) => !FORMAT_FOLDER.test(step))
    .map((step) => step.replace(FORMAT_ENDINGS, ""));
  return [...folders, basename(path).replace(FORMAT_ENDINGS, "")].join("/");
}

async function formsOf(files: ReadableFile[]): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  for (const file of files) {
    for await (const { parts } of fileSource(file).documents({ warn() {}, keepAll: true })) {
      let [text, notes] = ["", ""];
      for await (const part of parts) {
        if (part.kind === "note")
          notes += `\n\n${part.parts.map((inner) => ("text" in inner ? inner.text : "")).join("")}`;
        else if ("text" in part) text += part.text;
      }
      // Formats differ in whether they mark a break inside a word, so the halves are compared.
      for (const form of wordsIn((text + notes).replace(/[-‐¬=⸗\u00ad]/g, " "), { elision: false }).map(formOf)) {
        counts.set(form, (counts.get(form) ?? 0) + 1);
      }
    }
  }
  return counts;
}

/** Names alone prove nothing: the words of a copy must be in its originals. A file that cannot be read is no copy. */
async function isCopyOf(copy: ReadableFile, originals: ReadableFile[]): Promise<boolean> {
  if (originals.length === 0 || [copy, ...originals].some(({ input }) => input.bytes > MAX_BYTES_COMPARED))
    return false;
  try {
    const [own, theirs] = [await formsOf([copy]), await formsOf(originals)];
    let [total, shared] = [0, 0];
    for (const [form, count] of own) [total, shared] = [total + count, shared + Math.min(count, theirs.get(form) ?? 0)];
    return shared >= MIN_SHARED * total;
  } catch {
    return false;
  }
}

function groupBy(files: ReadableFile[], keyOf: (file: ReadableFile) => string): Map<string, ReadableFile[]> {
  const groups = new Map<string, ReadableFile[]>();
  for (const file of files) {
    const key = keyOf(file);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(file);
  }
  return groups;
}

/** For each file that only repeats others, the files that it repeats. */
export async function findCopies(files: ReadableFile[]): Promise<Map<ReadableFile, ReadableFile[]>> {
  const copies = new Map<ReadableFile, ReadableFile[]>();
  if (!files.some(({ format }) => isScan(format))) return copies;
  const ranked = PREFERENCE.flatMap((wanted) => files.filter(({ format }) => format === wanted));
  const keptOf = (group: ReadableFile[]) => group.filter((file) => isScan(file.format) && !copies.has(file));
  const pathOf = ({ input }: ReadableFile) => formatlessPath(input.path);

  for (const keyOf of [pathOf, (file: ReadableFile) => file.description?.page ?? file.input.path]) {
    for (const group of groupBy(ranked, keyOf).values()) {
      for (const [at, file] of group.entries()) {
        const originals = keptOf(group.slice(0, at)).slice(0, 1);
        if (!copies.has(file) && (await isCopyOf(file, originals))) copies.set(file, originals);
      }
    }
  }
  // The text of a whole book is named after the folder of its pages, and lies beside it or in it.
  const books = groupBy(keptOf(ranked), (file) => dirname(pathOf(file)));
  for (const file of ranked.filter((own) => own.format === "plain" && !copies.has(own))) {
    const path = pathOf(file);
    const pages = books.get(path) ?? (basename(path) === basename(dirname(path)) ? books.get(dirname(path)) : []) ?? [];
    if (await isCopyOf(file, pages)) copies.set(file, pages);
  }
  return copies;
}
