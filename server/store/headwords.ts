import { BARRIER } from "../../indexer/store/codec.js";
import { type Db, sql } from "../../indexer/store/database.js";
import type { Mapping, MappingEntry } from "../../indexer/store/mapping.js";
import { lemmaOf } from "./lemma-table.js";
import type { IndexState } from "./state.js";

export const HEADWORD_KINDS = ["lemma", "modern", "form"] as const;
export type HeadwordKind = (typeof HEADWORD_KINDS)[number];

/** What a word list counts each running word under: its spelling, or the modern form or lemma of its likeliest reading. */
export interface Headwords {
  /** By headword id. Id 0 stands for whatever is no running word: a barrier, or a wide form. */
  names: string[];
  /** A headword's id, by form id. */
  ofForm: Uint32Array;
  /** In the whole index, by headword id. */
  counts: Uint32Array;
}

/** Forms with their headwords. A lemma of several words comes a word at a time, in the order of the table's key. */
const STORED: Record<HeadwordKind, string> = {
  form: "SELECT json_group_array(id), json_group_array(plain) FROM forms NOT INDEXED",
  modern: "SELECT json_group_array(form), json_group_array(modern) FROM readings WHERE rank = 0",
  lemma: "SELECT json_group_array(form), json_group_array(lemma) FROM lemmas WHERE rank = 0 AND choice = 0",
};

/** Whole columns as JSON come several times faster than a million rows do. */
function columnsOf<Columns extends unknown[][]>(db: Db, select: string): Columns {
  return (sql<string[]>(db, select).raw().get() as string[]).map((column) => JSON.parse(column)) as Columns;
}

/** By form id; empty for a form that has none. */
function storedNames(db: Db, kind: HeadwordKind, size: number): string[] {
  const names = new Array<string>(size).fill("");
  const [forms, words] = columnsOf<[number[], string[]]>(db, STORED[kind]);
  for (let at = 0; at < forms.length; at++)
    names[forms[at]] = names[forms[at]] ? `${names[forms[at]]} ${words[at]}` : words[at];
  return names;
}

function headwordOf(entry: MappingEntry, kind: HeadwordKind): string {
  if (kind === "form" || entry.readings.length === 0) return entry.form.plain;
  return kind === "lemma" ? lemmaOf(entry) : entry.readings[0].modern;
}

function readHeadwords({ db, mapping }: IndexState, kind: HeadwordKind): Headwords {
  const size = (sql<number | null>(db, "SELECT max(id) FROM forms").pluck().get() ?? BARRIER) + 1;
  const [names, ids, ofForm, counts] = [[""], new Map<string, number>(), new Uint32Array(size), new Uint32Array(size)];
  const stored = storedNames(db, kind, size);
  for (const form of mapping.corrected) stored[form] = headwordOf(mapping.entry(form), kind);
  const select = "SELECT json_group_array(id), json_group_array(count) FROM forms NOT INDEXED WHERE width = 1";
  const [forms, occurrences] = columnsOf<[number[], number[]]>(db, select);
  for (let at = 0; at < forms.length; at++) {
    const name = stored[forms[at]] || mapping.entry(forms[at]).form.plain;
    let id = ids.get(name);
    if (id === undefined) {
      id = names.push(name) - 1;
      ids.set(name, id);
    }
    ofForm[forms[at]] = id;
    counts[id] += occurrences[at];
  }
  return { names, ofForm, counts: counts.slice(0, names.length) };
}

/** One kind for each revision, as a large index's takes tens of megabytes in every thread. */
const latest = new WeakMap<Mapping, { kind: HeadwordKind; headwords: Headwords }>();

export function headwordsOf(state: IndexState, kind: HeadwordKind): Headwords {
  const kept = latest.get(state.mapping);
  const headwords = kept?.kind === kind ? kept.headwords : readHeadwords(state, kind);
  latest.set(state.mapping, { kind, headwords });
  return headwords;
}

/** The ids of the forms that count under a headword. */
export function formsUnder({ names, ofForm }: Headwords, name: string): number[] {
  const [id, forms] = [names.indexOf(name, 1), [] as number[]];
  for (let form = ofForm.indexOf(id); id > 0 && form >= 0; form = ofForm.indexOf(id, form + 1)) forms.push(form);
  return forms;
}
