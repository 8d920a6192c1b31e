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
import { type Db, sql } from "./open.js";

const REMEMBERED_BLOCKS = 4096;
const REMEMBERED_STRINGS = 500_000;

/** A function of a number that remembers up to `most` of its answers. */
export function remembering<Value>(most: number, compute: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  let lastKey = -1;
  let lastValue: Value;
  return (key) => {
    if (key === lastKey) return lastValue;
    let value = known.get(key);
    if (value === undefined) {
      if (known.size >= most) known.clear();
      value = compute(key);
      known.set(key, value);
    }
    lastKey = key;
    lastValue = value;
    return value;
  };
}

/** Reads the running text by position. It remembers what it has read, so make a new one when the index changes. */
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

export function textOf(db: Db): Text {
  const one = <Value>(column: string, table: string, id: number): Value | undefined =>
    sql<{ value: Value }>(db, `SELECT ${column} AS value FROM ${table} WHERE id = ?`).get(id)?.value;
  const blob = (column: string, block: number): Uint8Array => one(column, "blocks", block) ?? new Uint8Array();

  const forms = remembering(REMEMBERED_BLOCKS, (block) => decodeForms(blob("forms", block)));
  const layout = remembering(REMEMBERED_BLOCKS, (block): Layout => decodeLayout(blob("layout", block)));
  const spelling = remembering(REMEMBERED_STRINGS, (id) => one<string>("form", "forms", id) ?? "");
  const string = remembering(REMEMBERED_STRINGS, (id) => one<string>("text", "strings", id) ?? "");

  const blockOf = (position: number): number => Math.floor(position / BLOCK);
  const formAt = (position: number): number =>
    position < 0 ? BARRIER : (forms(blockOf(position))[position % BLOCK] ?? BARRIER);
  const gapBefore = (position: number): string => string(layout(blockOf(position)).gaps[position % BLOCK] ?? 0);

  const wordAt = (position: number): string => {
    const print = layout(blockOf(position)).prints[position % BLOCK] >>> 1;
    if (print >= FIRST_STRING) return string(print - FIRST_STRING);
    const form = spelling(formAt(position));
    return print === CAPITALISED ? capitalise(form) : form;
  };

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

  return { formAt, spelling, wordAt, gapBefore, between, reach };
}
