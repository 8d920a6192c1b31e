import { BARRIER } from "../../indexer/store/codec.js";
import { sql } from "../../indexer/store/database.js";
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

const STORED: Record<HeadwordKind, string> = {
  form: "plain",
  modern: "(SELECT modern FROM readings WHERE readings.form = forms.id AND rank = 0)",
  lemma:
    "(SELECT group_concat(lemma, ' ' ORDER BY word) FROM lemmas WHERE lemmas.form = forms.id AND rank = 0 AND choice = 0)",
};

function headwordOf(entry: MappingEntry, kind: HeadwordKind): string {
  if (kind === "form" || entry.readings.length === 0) return entry.form.plain;
  return kind === "lemma" ? lemmaOf(entry) : entry.readings[0].modern;
}

function readHeadwords({ db, mapping }: IndexState, kind: HeadwordKind): Headwords {
  const size = (sql<number | null>(db, "SELECT max(id) FROM forms").pluck().get() ?? BARRIER) + 1;
  const [names, ids, ofForm, counts] = [[""], new Map<string, number>(), new Uint32Array(size), new Uint32Array(size)];
  const corrected = new Set(mapping.corrected);
  const select = `SELECT id, count, coalesce(nullif(${STORED[kind]}, ''), plain) FROM forms NOT INDEXED WHERE width = 1`;
  for (const [form, count, stored] of sql<[number, number, string]>(db, select).raw().iterate()) {
    const name = corrected.has(form) ? headwordOf(mapping.entry(form), kind) : stored;
    if (!ids.has(name)) ids.set(name, names.push(name) - 1);
    ofForm[form] = ids.get(name) as number;
    counts[ofForm[form]] += count;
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
