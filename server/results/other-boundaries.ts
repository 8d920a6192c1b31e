import type { Search } from "../query/request.js";
import type { SearchResult } from "../search/context.js";
import { runSearch } from "../search/pipeline.js";
import type { Advice } from "./advice.js";

/** Shorter parts are found in too many words that are not made of them. */
const MIN_PART_LENGTH = 3;
const MAX_COMPOUND_LENGTH = 40;
const MAX_TRIED = 3;

/** The query as a hyphenated word, in each way that makes it two words of the dictionary. */
function hyphenations({ expansion, search }: SearchResult): string[] {
  const q = search.q.trim();
  if (q.length > MAX_COMPOUND_LENGTH || !/^\p{L}+(?: \p{L}+)?$/u.test(q)) return [];
  if (q.includes(" ")) return [q.replace(" ", "-")];
  const normalisers = expansion.indexes.flatMap(({ normaliser }) => normaliser ?? []);
  const ways: string[] = [];
  for (let cut = MIN_PART_LENGTH; cut <= q.length - MIN_PART_LENGTH; cut++) {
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
export async function otherBoundaries(result: SearchResult): Promise<Advice[]> {
  const { snapshot, search, hits, signal } = result;
  // A remote engine would be asked several times over.
  if (
    !snapshot.engine.capabilities.inProcess ||
    search.match === "exact" ||
    search.listed ||
    search.without.length > 0 ||
    search.sample !== undefined
  )
    return [];
  const advice: Advice[] = [];
  for (const q of hyphenations(result)) {
    const other: Search = { ...search, q };
    const { total } = (await runSearch(snapshot, other, signal)).hits;
    if (total > hits.total) advice.push({ label: q, search: other, total });
  }
  return advice;
}
