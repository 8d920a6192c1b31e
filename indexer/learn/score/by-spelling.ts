import { formOf, plain } from "../../text/fold.js";
import { mean } from "./metrics.js";
import { shareOf } from "./scores.js";
import type { SearchGold } from "./search-gold.js";

/** What scoring needs of an index of the gold's passages. */
export interface Searcher {
  hits(query: string): Promise<{ passage: number; printed: string; doubtful: boolean }[]>;
  /** The spellings that are not searched but offered, best first. */
  offers(query: string): Promise<string[]>;
}

export interface SpellingScores {
  match: SearchGold["match"];
  queries: number;
  /** Distinct pairs of an old spelling and a right answer that is spelt otherwise. */
  spellings: number;
  /** The share of those that a search for the answer finds, and that it finds or offers. */
  recall: number;
  seen: number;
  /** The share of a query's hits that are right, as a mean over the queries; and the same of its sure hits. */
  precision: number;
  sure: number;
  /** The spellings that were neither found nor offered, the commonest first. */
  missed: { form: string; query: string; count: number }[];
}

/** A reader looks at no more offers than this. */
const OFFERS_SEEN = 5;
const QUERY = /^\p{L}{3,}$/u;

/** ß for ss is type rather than spelling, as long s is. */
const sameSpelling = (a: string, b: string): boolean => a.replaceAll("ß", "ss") === b.replaceAll("ß", "ss");

/** For each query, how often each of its old spellings occurs. Abbreviated and hyphenated forms are left out. */
function spellingsByQuery({ passages }: SearchGold): Map<string, Map<string, number>> {
  const spellings = new Map<string, Map<string, number>>();
  for (const { form, answers } of passages.flatMap(({ labels }) => labels)) {
    const [query] = answers;
    if (answers.length !== 1 || !QUERY.test(query) || /[-'.]/.test(form)) continue;
    const counts = spellings.get(query) ?? new Map<string, number>();
    if (!sameSpelling(form, query)) counts.set(form, (counts.get(form) ?? 0) + 1);
    spellings.set(query, counts);
  }
  return spellings;
}

/** Types each right answer as a query. Each distinct spelling counts once, so common ones cannot hide the rest. */
export async function scoreBySpelling(gold: SearchGold, searcher: Searcher): Promise<SpellingScores> {
  const answersAt = new Map<string, string[]>();
  for (const [passage, { labels }] of gold.passages.entries()) {
    for (const { form, answers } of labels.filter((label) => label.answers.length > 0)) {
      const key = `${passage} ${form}`;
      answersAt.set(key, [...(answersAt.get(key) ?? []), ...answers.flatMap((answer) => answer.split(" "))]);
    }
  }
  const queries = spellingsByQuery(gold);
  const [precisions, surePrecisions]: number[][] = [[], []];
  const outcomes: { form: string; query: string; count: number; found: boolean; offered: boolean }[] = [];
  for (const [query, spellings] of queries) {
    // A hit on a word with no label is neither right nor wrong.
    const judged = (await searcher.hits(query)).flatMap(({ passage, printed, doubtful }) => {
      const form = plain(formOf(printed));
      const answers = answersAt.get(`${passage} ${form}`);
      return answers ? { form, doubtful, right: answers.some((answer) => sameSpelling(answer, query)) } : [];
    });
    const sure = judged.filter(({ doubtful }) => !doubtful);
    if (judged.length > 0) precisions.push(shareOf(judged, ({ right }) => right));
    if (sure.length > 0) surePrecisions.push(shareOf(sure, ({ right }) => right));

    const found = new Set(judged.flatMap(({ form, right }) => (right ? form : [])));
    const isComplete = [...spellings.keys()].every((form) => found.has(form));
    const offered = isComplete ? [] : (await searcher.offers(query)).slice(0, OFFERS_SEEN).map(plain);
    for (const [form, count] of spellings) {
      outcomes.push({ form, query, count, found: found.has(form), offered: offered.includes(form) });
    }
  }
  return {
    match: gold.match,
    queries: queries.size,
    spellings: outcomes.length,
    recall: shareOf(outcomes, ({ found }) => found),
    seen: shareOf(outcomes, ({ found, offered }) => found || offered),
    precision: mean(precisions),
    sure: mean(surePrecisions),
    missed: outcomes.filter(({ found, offered }) => !found && !offered).sort((a, b) => b.count - a.count),
  };
}
