// The queries, chosen from the corpus by rule. A choice never looks at a time, nor at a peer's count.
import { FIRST_YEAR, YEARS } from "./corpus/generate.js";
import { commonGroups, commonPrefixes, meetOnlyInPairs, rankedWords } from "./corpus/statistics.js";
import { WINDOW } from "./corpus/tokens.js";
import { sum } from "./measure.js";
import { spellingsOf } from "./spellings.js";

export const LINES = 25;
export const CONTEXT = 10;
/** Years to a bar of the timeline. */
export const PERIOD = 10;

const PAGE = 1000;
const SPELLINGS = 30;
const RARE_COUNT = 20;
/** The words before this rank are mostly grammar's. One at this rank is about a thousandth of the text. */
const FREQUENT_RANK = 100;
const MAX_TRIED = 400;

export const phrase = (...words) => ({ words, parameters: { q: words.join(" ") } });
const nearby = (words) => ({ words, near: true, parameters: { q: words.join(` NEAR/${WINDOW} `) } });
const alone = (words) => words.slice(0, MAX_TRIED).map(({ form }) => phrase(form));
const withParameters = (query, parameters) => ({ ...query, parameters: { ...query.parameters, ...parameters } });

/** The first candidate that the peers can be asked, and whose lists of forms pass `fits`. */
async function first(server, candidates, fits = () => true) {
  for (const query of candidates.slice(0, MAX_TRIED)) {
    const spellings = await spellingsOf(server, query);
    if (spellings && fits(spellings)) return query;
  }
  const tried = candidates.slice(0, 3).map(({ parameters }) => parameters.q);
  throw new Error(`No query like "${tried.join('", "')}" suits all engines. Try more words, or another seed.`);
}

/** The commonest word with about SPELLINGS spellings; in a corpus that has none, the nearest to that. */
async function manySpellings(server, candidates) {
  let best = { off: Number.POSITIVE_INFINITY };
  for (const query of candidates) {
    const off = Math.abs(((await spellingsOf(server, query))?.[0].length ?? Number.NaN) - SPELLINGS);
    if (off < best.off) best = { query, off };
    if (off <= SPELLINGS / 10) break;
  }
  return best.query;
}

export async function chooseQueries(server, tokens) {
  const ranked = rankedWords(tokens);
  const content = ranked.slice(FREQUENT_RANK).filter(({ form }) => form.length >= 4);
  const groups = (...distances) => commonGroups(tokens, distances, content).slice(0, MAX_TRIED);
  const phrases = (...distances) => groups(...distances).map((words) => phrase(...words));
  const counts = new Map(tokens.forms.map((form, id) => [form, tokens.counts[id]]));
  const hitsOf = (forms) => sum(forms.map((form) => counts.get(form)));

  const rare = alone(content.filter(({ count }) => count <= RARE_COUNT));
  const spread = alone(content.filter((_, rank) => rank < MAX_TRIED / 2 || rank % 20 === 0));
  const prefixes = commonPrefixes(content.slice(0, MAX_TRIED), ranked).map((prefix) => phrase(`${prefix}*`));
  const commonest = ["lemma", "form", "exact"].map((match) => withParameters(phrase(ranked[0].form), { match }));
  const frequent = await first(server, alone(content));
  // A small corpus has no page 1,000, and shows the commonest word's last.
  const page = Math.max(1, Math.min(PAGE, Math.floor(ranked[0].count / LINES)));
  const longEnough = ranked.slice(0, FREQUENT_RANK).filter(({ count }) => count >= page * LINES);
  const paged = await first(server, [...alone(longEnough.toReversed()), ...commonest]);
  const from = FIRST_YEAR + (YEARS * 2) / 5;

  return {
    "rare word": await first(server, rare, ([forms]) => hitsOf(forms) <= RARE_COUNT * 5),
    "many spellings": await manySpellings(server, spread),
    "commonest word": await first(server, commonest),
    "phrase of two": await first(server, phrases(1)),
    "phrase of three": await first(server, phrases(1, 2)),
    NEAR: await first(server, groups(3).map(nearby), (lists) => meetOnlyInPairs(tokens, lists)),
    prefix: await first(server, prefixes),
    "date filter": withParameters(frequent, { from, to: from + YEARS / 5 - 1 }),
    [`page ${page.toLocaleString("en")}`]: withParameters(paged, { offset: (page - 1) * LINES }),
    "sort by right context": withParameters(frequent, { sort: "right" }),
    timeline: { ...withParameters(frequent, { step: PERIOD }), endpoint: "timeline" },
    collocates: { ...withParameters(frequent, { window: WINDOW }), endpoint: "collocates" },
  };
}

const EXPORTED = 1_000_000;

/** Two exports, of a million hits or as many as there are, and of a tenth of that; each of a word with few more. */
export function chooseExports(tokens) {
  const ranked = rankedWords(tokens);
  const most = Math.min(EXPORTED, ranked[0].count);
  return [most, Math.ceil(most / 10)].map((limit) => ({
    q: ranked.findLast(({ count }) => count >= limit).form,
    limit,
  }));
}
