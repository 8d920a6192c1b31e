import { decodeHTMLStrict } from "entities/decode";
import type { Metadata } from "../../text/document.js";
import { decodeLines } from "../decode.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { metadataFrom } from "../table/columns.js";
import { TextBuilder } from "../text-builder.js";
import { annotation, hasSeveralDocuments, lemmaOf } from "./token-lines.js";

const COLUMN_NAMES = /^<!--\s*(?:#vrt\s+)?positional[- ]attributes:(.*?)-->/i;
const TAG = /^<(\/?)([\p{L}_][\p{L}\d_.:-]*)(\s.*|\/)?>$/u;
const ATTRIBUTE = /\s([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const TEXT_START = /^\s*<(text|doc)[ >]/;
const SENTENCE = /^(s|sentence|l|line|lb)$/;
const PARAGRAPH = /^(p|paragraph|head|div|chapter|speaker|sp|u|lg)$/;
const CLOSING = /^[.,;:!?)\]}…”]+$/;
const OPENING = /^[([{„]$|\p{L}['’]$/u;

interface Columns {
  word: number;
  lemma?: number;
  modern?: number;
  spaces?: number;
}

function namedColumns(list: string): Columns {
  const names = list
    .trim()
    .toLowerCase()
    .replaceAll("/", "")
    .split(/[\s,]+/);
  const find = (...wanted: string[]) => wanted.map((name) => names.indexOf(name)).find((column) => column >= 0);
  return {
    word: find("orig", "original", "word_orig", "dipl", "word") ?? 0,
    lemma: find("lemma", "baseform", "lemmacomp"),
    modern: find("modern", "norm", "normalized", "normalised", "reg"),
    spaces: find("spaces", "misc"),
  };
}

/** The lemma column mostly shares its first letter with the word. Of two such columns, it equals the word less often. */
function guessedColumns(lines: string[], options: ReadOptions): Columns {
  const rows = lines.filter((line) => /^\p{L}/u.test(line)).map((line) => line.toLowerCase().split("\t"));
  const count = (test: (cells: string[]) => boolean) => rows.filter(test).length;
  const alike = [...(rows[0] ?? []).keys()]
    .slice(1, 20)
    .filter((column) => count((cells) => cells[column]?.replace("|", "")[0] === cells[0][0]) * 2 > rows.length);
  const same = (column: number) => count((cells) => cells[column] === cells[0]);
  const [lemma] = alike.sort((a, b) => same(a) - same(b));
  if (lemma) options.warn(`The columns are not named, so column ${lemma + 1} is taken for the lemma.`);
  return { word: 0, lemma };
}

function attributesOf(source: string): [string, string][] {
  return [...source.matchAll(ATTRIBUTE)].map(([, name, double, single]) => [name, decodeHTMLStrict(double ?? single)]);
}

/** Korp writes a span as YYYYMMDD at each end, and has attributes for its own use. */
function describe(attributes: [string, string][]): Metadata {
  const shown = attributes.filter(([name]) => !/^time(from|to)$|^_/.test(name));
  return metadataFrom(shown.map(([name, value]) => [name, /^date(from|to)$/.test(name) ? value.slice(0, 4) : value]));
}

/** The vertical format of the Corpus Workbench, Korp and Sketch Engine. It is not XML: its tags may overlap. */
export async function* readVrt(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const several = await hasSeveralDocuments(input, options, TEXT_START);
  let columns: Columns | undefined;
  /** The attributes of the first tag, which describe a file that has no `text`. */
  let outermost: [string, string][] | undefined;
  let texts = 0;

  function begin(attributes: [string, string][]): void {
    const named = new Map(attributes);
    texts++;
    const member = several ? named.get("id") || named.get("filename") || String(texts) : undefined;
    out.document({ member, metadata: describe(attributes) });
  }

  function tag(line: string, closes: boolean, name: string, source: string): void {
    if (TEXT_START.test(line) && (several || texts === 0)) begin(attributesOf(source));
    else if (name === "g") out.join();
    else if (SENTENCE.test(name)) out.line();
    else if (PARAGRAPH.test(name)) out.paragraph();
    else if (!closes && (name === "page" || name === "pb")) {
      const named = new Map(attributesOf(source));
      if (texts === 0) begin(outermost ?? []);
      out.page(named.get("n") ?? named.get("number") ?? named.get("id") ?? "", named.get("facs") ?? named.get("image"));
    }
    outermost ??= SENTENCE.test(name) || PARAGRAPH.test(name) ? [] : attributesOf(source);
  }

  function token(line: string, { word, lemma, modern, spaces }: Columns): void {
    const cells = (line.includes("&") ? decodeHTMLStrict(line) : line).split("\t");
    const cell = (column: number | undefined) => (column === undefined ? undefined : cells[column]?.trim());
    const text = cell(word) || cell(0) || "";
    if (texts === 0) begin(outermost ?? []);
    if (spaces === undefined && CLOSING.test(text)) out.join();
    out.edited(text, annotation(text, cell(modern)), lemmaOf(text, cell(lemma)));
    const touchesNext =
      spaces === undefined ? OPENING.test(text) && text.length < 4 : cell(spaces)?.includes("SpaceAfter=No");
    if (!touchesNext) out.space();
  }

  for await (const lines of decodeLines(input, options)) {
    for (const line of lines) {
      const trimmed = line.trim();
      const markup = trimmed.startsWith("<") && !trimmed.includes("\t") ? TAG.exec(trimmed) : null;
      if (markup) tag(trimmed, markup[1] === "/", markup[2], markup[3] ?? "");
      else if (/^<[!?]/.test(trimmed)) {
        const names = COLUMN_NAMES.exec(trimmed)?.[1];
        if (names) columns = namedColumns(names);
      } else if (!trimmed) out.line();
      else {
        columns ??= guessedColumns(lines, options);
        token(line, columns);
      }
    }
    yield out.drain();
  }
}
