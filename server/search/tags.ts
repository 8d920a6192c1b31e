import { formOf } from "../../indexer/text/fold.js";
import type { Reading } from "../../indexer/text/reading.js";
import { ANY_WORD, type Plan } from "../engines/engine.js";
import { type Expansion, listsSpelling, type Match } from "../query/expand.js";
import { splitSpelling } from "../query/request.js";
import type { SearchContext } from "../results/results.js";

/** Below this, in its context, a form more likely is another word. */
const DOUBT = 0.5;

/** The matches of a hit, each with its position. A word that no query word names has no match. */
export function* matchesOf(
  { matches }: Expansion,
  start: number,
  tags: number[],
): Generator<{ match?: Match; position: number }> {
  let position = start;
  for (const tag of tags) {
    const match = tag === ANY_WORD ? undefined : matches[tag];
    yield { match, position };
    position += match?.form.width ?? 1;
  }
}

function isUnlikely(match: Match, readings: Reading[]): boolean {
  const fitting = readings.filter(({ modern }) => match.fitting.some((own) => own.modern === modern));
  return (match.fitting.length > 0 ? fitting.reduce((sum, { p }) => sum + p, 0) : match.p) < DOUBT;
}

export function isDoubtful(
  { expansion, reader }: Pick<SearchContext, "expansion" | "reader">,
  start: number,
  tags: number[],
): boolean {
  for (const { match, position } of matchesOf(expansion, start, tags)) {
    if (match && !match.certain && isUnlikely(match, reader.inContext(match, position))) return true;
  }
  return false;
}

export function doubtfulOutOfContext({ matches }: Expansion, tags: number[]): boolean {
  return tags.some(
    (tag) => tag !== ANY_WORD && !matches[tag].certain && isUnlikely(matches[tag], matches[tag].readings),
  );
}

/** The spelling of a whole hit: its query words' forms, with … for other words between them. */
export function spellingOf({ matches }: Expansion, tags: number[]): string {
  const forms = tags.map((tag) => (tag === ANY_WORD ? "…" : matches[tag].form.form));
  return forms.filter((form, at) => form !== "…" || forms[at - 1] !== "…").join(" ");
}

export function hasSpelling(expansion: Expansion, spelling: string): (tags: number[]) => boolean {
  const known = new Map<number[], boolean>();
  const test = (tags: number[]): boolean => {
    if (splitSpelling(spelling).word === undefined) return spellingOf(expansion, tags) === formOf(spelling);
    return tags.some(
      (tag) =>
        tag !== ANY_WORD && listsSpelling([spelling], expansion.matches[tag].word, expansion.matches[tag].form.form),
    );
  };
  return (tags) => {
    if (!known.has(tags)) known.set(tags, test(tags));
    return known.get(tags) as boolean;
  };
}

export function ticked({ plans, matches }: Expansion): Plan[] {
  return plans.map((plan) => ({
    ...plan,
    phrases: plan.phrases.map((phrase) => ({
      ...phrase,
      steps: phrase.transitions.map((step) => ({
        ...step,
        terms: step.terms?.filter(({ tag }) => !matches[tag].unticked),
      })),
    })),
  }));
}
