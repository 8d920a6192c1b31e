import { BARRIER } from "../../../indexer/store/codec.js";
import type { Document } from "../../../indexer/store/documents.js";
import type { Text } from "../../../indexer/store/text.js";
import { plain } from "../../../indexer/text/fold.js";
import type { Order } from "../engine.js";
import { rangeIn } from "./combine.js";
import type { HitList } from "./list.js";

/** Lines that agree in this many words stay in text order. */
export const SORTED_WORDS = 5;

/** The places of a list's hits, document after document. */
function byDocument(list: HitList, documents: Document[]): Uint32Array {
  const order = new Uint32Array(list.length);
  let length = 0;
  for (const document of documents) {
    const { start, end } = rangeIn(list, document);
    for (let at = start; at < end; at++) order[length++] = at;
  }
  return order;
}

/** Mulberry32: the same numbers from the same seed, on every machine and in every release. */
function randomNumbers(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

function shuffled(order: Uint32Array, seed: number): Uint32Array {
  const random = randomNumbers(seed);
  for (let at = 0; at < order.length; at++) {
    const other = at + Math.floor(random() * (order.length - at));
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order;
}

/** For each word of the sort key, each hit's form there. The key stops at a barrier or at the hit's end. */
function keyForms(list: HitList, sort: Order["sort"], text: Text): Uint32Array[] {
  const columns = Array.from({ length: SORTED_WORDS }, () => new Uint32Array(list.length));
  for (let at = 0; at < list.length; at++) {
    const [start, end] = [list.starts[at], list.ends[at]];
    const depth = sort === "hit" ? Math.min(SORTED_WORDS, end - start) : SORTED_WORDS;
    for (let word = 0; word < depth; word++) {
      const form = text.formAt(sort === "left" ? start - 1 - word : (sort === "right" ? end : start) + word);
      if (form === BARRIER) break;
      columns[word][at] = form;
    }
  }
  return columns;
}

/** Each form's place in the alphabet, by its id, from 1; forms that collate alike share one. */
function alphabeticalRanks(columns: Uint32Array[], text: Text, collator: Intl.Collator): Uint32Array {
  const ranks = new Uint32Array(1 + columns.reduce((most, column) => column.reduce((a, b) => Math.max(a, b), most), 0));
  for (const column of columns) for (const form of column) ranks[form] = 1;
  ranks[BARRIER] = 0;
  const forms: { form: number; word: string }[] = [];
  for (const [form, used] of ranks.entries()) if (used) forms.push({ form, word: plain(text.spelling(form)) });
  forms.sort((a, b) => collator.compare(a.word, b.word));
  for (const [at, { form, word }] of forms.entries()) {
    ranks[form] = at > 0 && collator.compare(forms[at - 1].word, word) === 0 ? ranks[forms[at - 1].form] : at + 1;
  }
  return ranks;
}

/** A stable counting sort of `order` by one word. */
function sortedByWord(order: Uint32Array, column: Uint32Array, ranks: Uint32Array): Uint32Array {
  const next = new Uint32Array(ranks.length + 2);
  for (const form of column) next[ranks[form] + 1]++;
  for (let rank = 1; rank < next.length; rank++) next[rank] += next[rank - 1];
  const sorted = new Uint32Array(order.length);
  for (const at of order) sorted[next[ranks[column[at]]]++] = at;
  return sorted;
}

export function byDate(a: Document, b: Document): number {
  const undated = Number.MAX_SAFE_INTEGER;
  return (a.yearFrom ?? undated) - (b.yearFrom ?? undated) || (a.yearTo ?? 0) - (b.yearTo ?? 0);
}

/** The places of a list's hits in the order asked for. `documents` are in text order, which settles ties. */
export function ordered(
  list: HitList,
  { sort, seed, collator }: Order,
  documents: Document[],
  text: Text,
): Uint32Array {
  const order = byDocument(list, sort === "date" ? documents.toSorted(byDate) : documents);
  if (sort === "text" || sort === "date") return order;
  if (sort === "random") return shuffled(order, seed);
  const columns = keyForms(list, sort, text);
  const ranks = alphabeticalRanks(columns, text, collator);
  return columns.reduceRight((sorted, column) => sortedByWord(sorted, column, ranks), order);
}

/** Drawn in text order, so that a sample does not depend on the order in which files were indexed. */
export function sampled(list: HitList, size: number, seed: number, documents: Document[]): HitList {
  const chosen = new Uint8Array(list.length);
  for (const at of shuffled(byDocument(list, documents), seed).subarray(0, size)) chosen[at] = 1;
  return list.filter((at) => chosen[at] === 1);
}
