import { withCapacity } from "../../indexer/store/codec.js";
import { sql } from "../../indexer/store/database.js";
import type { Mapping, MappingEntry } from "../../indexer/store/mapping.js";
import { inverseKey } from "../../indexer/store/readings.js";
import type { IndexState } from "./state.js";

/** A word counts under one lemma: the first of its likeliest reading. */
export const lemmaOf = ({ readings }: MappingEntry): string =>
  readings[0].lemmas.map((choices) => choices[0]).join(" ");

/** Maps form ids to lemma ids, which count from 1. It is filled lazily. */
export class LemmaTable {
  readonly names = [""];
  private readonly ids = new Map<string, number>();
  private readonly forms = new Map<number, { id: number; count: number }[]>();
  private byForm: Uint32Array = new Uint32Array(1024);
  private readonly state: IndexState;
  private readonly corrected: Set<number>;

  constructor(state: IndexState) {
    this.state = state;
    this.corrected = new Set(state.mapping.corrected);
  }

  idOf(lemma: string): number {
    if (!this.ids.has(lemma)) this.ids.set(lemma, this.names.push(lemma) - 1);
    return this.ids.get(lemma) as number;
  }

  ofForm(form: number): number {
    return (form < this.byForm.length && this.byForm[form]) || this.lookUp(form);
  }

  /** The single words that count under a lemma. */
  formsOf(lemma: number): { id: number; count: number }[] {
    if (!this.forms.has(lemma)) {
      const { db, mapping } = this.state;
      const members = [...new Set(mapping.formsWithKey(inverseKey(this.names[lemma].split(" ")[0])))].filter(
        (form) => this.ofForm(form) === lemma,
      );
      const select = sql<{ id: number; count: number }>(db, "SELECT id, count FROM forms WHERE id = ? AND width = 1");
      this.forms.set(
        lemma,
        members.flatMap((form) => select.get(form) ?? []),
      );
    }
    return this.forms.get(lemma) ?? [];
  }

  private lookUp(form: number): number {
    const { db, mapping } = this.state;
    const select =
      "SELECT group_concat(lemma, ' ' ORDER BY word) AS lemma FROM lemmas WHERE form = ? AND rank = 0 AND choice = 0";
    const stored = (): string => sql<{ lemma: string | null }>(db, select).get(form)?.lemma ?? "";
    const entry = this.corrected.has(form) ? mapping.entry(form) : undefined;
    this.byForm = withCapacity(this.byForm, form + 1);
    this.byForm[form] = this.idOf(entry?.readings.length ? lemmaOf(entry) : stored());
    return this.byForm[form];
  }
}

const tables = new WeakMap<Mapping, LemmaTable>();

export function lemmaTableOf(state: IndexState): LemmaTable {
  if (!tables.has(state.mapping)) tables.set(state.mapping, new LemmaTable(state));
  return tables.get(state.mapping) as LemmaTable;
}
