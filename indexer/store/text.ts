import { memoize } from "../memoize.js";
import type { Span } from "../span.js";
import { SKETCHED_LENGTH } from "../text/sketch.js";
import {
  BARRIER,
  BLOCK,
  CAPITALISED,
  capitalise,
  decodeForms,
  decodeLayout,
  FIRST_STRING,
  type Layout,
} from "./codec.js";
import { type Db, sql } from "./database.js";

const CACHED_BLOCKS = 4096;
const CACHED_STRINGS = 500_000;

/** The running text, read by position. */
export interface Text {
  formAt(position: number): number;
  /** The spelling of a form, by its id. */
  spelling(form: number): string;
  /** The word as printed; nothing at a barrier. */
  wordAt(position: number): string;
  gapBefore(position: number): string;
  /** The original characters from the start of one word to the end of the word before `end`. */
  between(start: number, end: number): string;
  /** How far one can go from `position`, by up to `words` steps in either direction, before a barrier. */
  reach(position: number, words: number): number;
}

/** The ids that are stored for each position: see codec.ts. */
export interface TokenColumns {
  form(position: number): number;
  print(position: number): number;
  gap(position: number): number;
}

/** What those ids stand for. */
export interface StringTable {
  spelling(form: number): string;
  gap(id: number): string;
  /** A form as printed. `print` is without its lowest bit. */
  printed(form: number, print: number): string;
}

function valueById<Value>(db: Db, table: string, column: string, id: number): Value | undefined {
  return sql<{ value: Value }>(db, `SELECT ${column} AS value FROM ${table} WHERE id = ?`).get(id)?.value;
}

export function columnsOf(db: Db, cachedBlocks = CACHED_BLOCKS): TokenColumns {
  const blob = (column: string, block: number): Uint8Array =>
    valueById(db, "blocks", column, block) ?? new Uint8Array();
  const forms = memoize(cachedBlocks, (block) => decodeForms(blob("forms", block)));
  const layout = memoize(cachedBlocks, (block): Layout => decodeLayout(blob("layout", block)));
  const blockOf = (position: number): number => Math.floor(position / BLOCK);
  return {
    form: (position) => (position < 0 ? BARRIER : (forms(blockOf(position))[position % BLOCK] ?? BARRIER)),
    print: (position) => layout(blockOf(position)).prints[position % BLOCK] ?? 0,
    gap: (position) => layout(blockOf(position)).gaps[position % BLOCK] ?? 0,
  };
}

export function stringTableOf(db: Db): StringTable {
  const spelling = memoize(CACHED_STRINGS, (id) => valueById<string>(db, "forms", "form", id) ?? "");
  const string = memoize(CACHED_STRINGS, (id) => valueById<string>(db, "strings", "text", id) ?? "");
  const printed = (form: number, print: number): string => {
    if (print >= FIRST_STRING) return string(print - FIRST_STRING);
    return print === CAPITALISED ? capitalise(spelling(form)) : spelling(form);
  };
  return { spelling, gap: string, printed };
}

/** The text in the file itself. It caches what it has read, so make a new one when the index changes. */
export function textOf(db: Db): Text {
  return textFrom(columnsOf(db), stringTableOf(db));
}

export function textFrom({ form: formAt, print, gap }: TokenColumns, strings: StringTable): Text {
  const gapBefore = (position: number): string => strings.gap(gap(position));
  const wordAt = (position: number): string => strings.printed(formAt(position), print(position) >>> 1);

  const between = (start: number, end: number): string => {
    let text = "";
    for (let at = start; at < end; at++) text += at > start ? gapBefore(at) + wordAt(at) : wordAt(at);
    return text;
  };

  const reach = (position: number, words: number): number => {
    const step = Math.sign(words);
    let at = position;
    while (at !== position + words && formAt(at + step) !== BARRIER) at += step;
    return at;
  };

  return { formAt, spelling: strings.spelling, wordAt, gapBefore, between, reach };
}

/** A document's first words, up to about `length` characters. Nothing if its text is in another engine. */
export function openingOf(text: Text, { start, end }: Span, length = SKETCHED_LENGTH): string {
  let opening = "";
  for (let at = start; at < Math.min(end, start + length) && opening.length < length; at++)
    opening += text.gapBefore(at) + text.wordAt(at);
  return opening;
}
