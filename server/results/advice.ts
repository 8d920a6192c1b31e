import { OlimError } from "../../indexer/errors.js";
import { type Search, searchFor } from "../query/request.js";
import type { SearchResult } from "../search/context.js";
import { runSearch } from "../search/pipeline.js";
import type { RankedOffer } from "./offers.js";

/** A search that has hits, to try in place of one that has none. */
export interface Advice {
  label: string;
  search: Search;
  total: number;
}

const MAX_WORDS = 4;
const MAX_RESPELT = 3;

function attempts(search: Search, offers: RankedOffer[]): [string, Search][] {
  const { q, match, matchCase, longS, ignoreAccents } = search;
  const words = q.trim().split(/\s+/);
  const isPlain = words.length <= MAX_WORDS && !/[*?|/=()"]|\b(OR|AND|NOT)\b/.test(q);
  const other = (query: string): [string, Search] => [query, { ...search, q: query }];
  const [word] = words;
  return [
    ["Without the filters", searchFor(q, { match, matchCase, longS, ignoreAccents })],
    ["All forms of the word", { ...search, match: "lemma", q: q.replace(/(^|[\s|])=/g, "$1") }],
    ["Whatever the capitals and accents", { ...search, matchCase: false, longS: false, ignoreAccents: true }],
    // A quotation's question mark is taken for a letter.
    other(q.replace(/\s*\?+(?=\s|$)/g, "")),
    ...offers
      .slice(0, MAX_RESPELT)
      .map((offer) =>
        other(
          words.map((typed) => (typed.toLowerCase() === offer.word ? offer.readAs || offer.form : typed)).join(" "),
        ),
      ),
    ...(isPlain && words.length > 1 ? [words.join(" NEAR/10 "), ...words].map(other) : []),
    ...(isPlain && words.length === 1 && word.length > 4
      ? [other(`${word.slice(0, Math.max(4, word.length - 3))}*`)]
      : []),
  ];
}

export async function adviceFor({ snapshot, search }: SearchResult, offers: RankedOffer[]): Promise<Advice[]> {
  const tried = new Set([JSON.stringify(search)]);
  const advice: Advice[] = [];
  for (const [label, other] of attempts(search, offers)) {
    if (tried.has(JSON.stringify(other))) continue;
    tried.add(JSON.stringify(other));
    try {
      const { total } = (await runSearch(snapshot, other)).hits;
      if (total > 0) advice.push({ label, search: other, total });
    } catch (error) {
      // A looser search may be over a limit, and is then no advice.
      if (!(error instanceof OlimError)) throw error;
    }
  }
  return advice;
}
