import type { Document } from "../../indexer/store/documents.js";
import { requireCapability } from "../engines/capabilities.js";
import type { PageRange } from "../engines/engine.js";
import { filterDocuments } from "../query/filter.js";
import type { Search } from "../query/request.js";
import type { Snapshot } from "../search/corpus.js";
import { damageNotices } from "../search/quality.js";
import { type HeadwordKind, type Headwords, headwordsOf } from "../store/headwords.js";
import { perMillion } from "./rates.js";
import type { WordList } from "./schemas.js";

/** By headword id. */
export interface Frequencies {
  counts: Uint32Array;
  /** How many of the documents have it. */
  spread: Uint32Array;
}

export function frequenciesIn({ engine }: Snapshot, { names, ofForm }: Headwords, documents: Document[]): Frequencies {
  requireCapability(engine, "collocates", "count the words of some texts only");
  const [counts, spread, lastSeenIn] = [0, 1, 2].map(() => new Uint32Array(names.length));
  for (const [at, document] of documents.entries()) {
    for (const forms of engine.formsIn?.(document) ?? []) {
      for (let i = 0; i < forms.length; i++) {
        const word = ofForm[forms[i]];
        counts[word]++;
        if (lastSeenIn[word] <= at) {
          lastSeenIn[word] = at + 1;
          spread[word]++;
        }
      }
    }
  }
  counts[0] = 0;
  return { counts, spread };
}

export const sumOf = (counts: Uint32Array): number => counts.reduce((sum, count) => sum + count, 0);

/** The ids of a page of the words with a positive score, the highest first, and how many have one. */
export function ranked(
  scores: Uint32Array | Float64Array,
  names: string[],
  { offset, limit }: PageRange,
): { total: number; page: number[] } {
  // Sorting the bare numbers is quick, and leaves few words to sort by name.
  const sorted = scores.filter((score) => score > 0).sort();
  const lowest = sorted[Math.max(0, sorted.length - offset - limit)] ?? Infinity;
  const ids: number[] = [];
  for (let id = 0; id < scores.length; id++) if (scores[id] >= lowest) ids.push(id);
  ids.sort((a, b) => scores[b] - scores[a] || (names[a] < names[b] ? -1 : 1));
  return { total: sorted.length, page: ids.slice(offset, offset + limit) };
}

/** The words of the texts that a search's filters choose, the commonest first. */
export function wordListOf(snapshot: Snapshot, filters: Search, by: HeadwordKind, range: PageRange): WordList {
  const notices: string[] = [];
  const documents = filterDocuments(snapshot.catalogue, filters, notices);
  notices.push(...damageNotices(documents ?? snapshot.catalogue.documents));
  const headwords = headwordsOf(snapshot, by);
  const { counts } = documents ? frequenciesIn(snapshot, headwords, documents) : headwords;
  const runningWords = sumOf(counts);
  const { total, page } = ranked(counts, headwords.names, range);
  const words = page.map((id) => ({
    word: headwords.names[id],
    count: counts[id],
    perMillion: perMillion(counts[id], runningWords),
  }));
  return { total, runningWords, words, notices };
}
