import { isRemote } from "../engines/remote.js";
import { languageIndexes } from "../query/expand.js";
import type { Search } from "../query/request.js";
import { runSearch, type SearchResult } from "../search/pipeline.js";
import type { Advice } from "./advice.js";

/** Shorter parts are found in too many words that are not made of them. */
const SHORTEST_PART = 3;
const LONGEST_COMPOUND = 40;
const MAX_TRIED = 3;

/** The query as a hyphenated word, in each way that makes it two words of the dictionary. */
async function hyphenations({ snapshot, search }: SearchResult): Promise<string[]> {
  const q = search.q.trim();
  if (q.length > LONGEST_COMPOUND || !/^\p{L}+(?: \p{L}+)?$/u.test(q)) return [];
  if (q.includes(" ")) return [q.replace(" ", "-")];
  const normalisers = (await languageIndexes(snapshot, true)).flatMap(({ normaliser }) => normaliser ?? []);
  const ways: string[] = [];
  for (let cut = SHORTEST_PART; cut <= q.length - SHORTEST_PART; cut++) {
    const parts = [q.slice(0, cut), q.slice(cut)];
    const areWords = normalisers.some(({ proposer }) =>
      parts.every((part) => proposer.vocabulary.entries(part.toLowerCase()).some(({ name }) => !name)),
    );
    if (areWords) ways.push(parts.join("-"));
  }
  return ways.slice(0, MAX_TRIED);
}

/**
 * "gunpowder" does not find "gun powder", since "a part" is not "apart" either and no pack lists every compound.
 * The hyphenated query finds both, so it is offered if it has more hits.
 */
export async function otherBoundaries(found: SearchResult): Promise<Advice[]> {
  const { snapshot, search, hits, signal } = found;
  // A remote engine would be asked several times over.
  if (isRemote(snapshot.engine) || search.match === "exact" || search.without.length > 0 || search.sample !== undefined)
    return [];
  const advice: Advice[] = [];
  for (const q of await hyphenations(found)) {
    const other: Search = { ...search, q };
    const { total } = (await runSearch(snapshot, other, signal)).hits;
    if (total > hits.total) advice.push({ label: q, search: other, total });
  }
  return advice;
}
