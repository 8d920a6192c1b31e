import { allMarkers } from "../spelling/markers.js";
import { OTHER } from "../spelling/pack.js";
import { DEFAULT_SETTINGS } from "../spelling/settings.js";
import type { Part } from "../text/document.js";
import { formOf, isCapitalised, plain } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";

const SAMPLE_LENGTH = 30_000;
/** A language's markers must be this share of the words. */
const MIN_SHARE = 0.1;
/** Of the words that tell two languages apart, the one must have so many times as many as the other, and so many more. */
const MIN_LEAD = { times: 1.5, more: 2 };
/** A few words of any language are markers by chance, so the longer the text, the more different ones it must have. */
const minDistinct = (words: number): number => Math.min(14, Math.max(2, Math.sqrt(words) * 0.6));
/** That holds most for words of one or two letters, which count for less. */
const distinct = (found: string[]): number => found.reduce((sum, { length }) => sum + (length > 2 ? 1 : 0.5), 0);
/** Texts in the other languages quote this one at length, and are read with their passages in it. */
const QUOTED = DEFAULT_SETTINGS.passages;
/** No one word counts for more than this share of the text. */
const MAX_WORD_SHARE = 0.03;

/** As against a few words, or a list of names: it would show its little words, if they were known. */
function isRunningText(printed: string[]): boolean {
  return printed.length >= 150 && printed.filter(isCapitalised).length < printed.length / 3;
}

function isInAnotherScript(words: string[]): boolean {
  return words.filter((word) => !/\p{Script=Latin}/u.test(word)).length > words.length / 2;
}

/**
 * The code of the pack whose language the text is clearly in; OTHER if it is clearly in a language that has none;
 * undefined if it does not show its language.
 */
export function detectLanguage(text: string): string | undefined {
  const printed = wordsIn(text, { elision: true }).filter((word) => /\p{L}/u.test(word));
  const words = printed.map((word) => plain(formOf(word)));
  if (isInAnotherScript(words)) return OTHER;
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, Math.min((counts.get(word) ?? 0) + 1, 1 + MAX_WORD_SHARE * words.length));
  const total = (some: string[]): number => some.reduce((sum, word) => sum + (counts.get(word) ?? 0), 0);

  const candidates = allMarkers()
    .map(({ pack, words: markers }) => ({ pack, markers, found: [...markers].filter((word) => counts.has(word)) }))
    .sort((a, b) => total(b.found) - total(a.found));
  type Candidate = (typeof candidates)[number];
  const isEnough = (found: string[], part = 1): boolean =>
    total(found) >= part * MIN_SHARE * words.length && distinct(found) >= part * minDistinct(words.length);
  if (isRunningText(printed) && !candidates.some(({ pack, found }) => pack !== OTHER && isEnough(found, 0.7)))
    return OTHER;
  const apart = (one: Candidate, other: Candidate): string[] => one.found.filter((word) => !other.markers.has(word));
  const leads = (one: Candidate, other: Candidate): boolean => {
    const [own, its] = [total(apart(one, other)), total(apart(other, one))];
    return own >= MIN_LEAD.times * its && own >= its + MIN_LEAD.more;
  };
  const leader = ([best, ...rivals]: Candidate[]): Candidate | undefined =>
    isEnough(best.found) && rivals.every((rival) => rival.pack === best.pack || leads(best, rival)) ? best : undefined;

  const quoted = candidates.find(({ pack }) => pack === QUOTED);
  const host = quoted && leader(candidates.filter((one) => one !== quoted));
  return (host && isEnough(apart(host, quoted)) ? host : leader(candidates))?.pack;
}

/** Reads the opening of a text without consuming it: `parts` starts again from the beginning. */
export async function peek(parts: AsyncIterable<Part>): Promise<{ opening: string; parts: AsyncIterable<Part> }> {
  const iterator = parts[Symbol.asyncIterator]();
  const first: Part[] = [];
  let opening = "";
  while (opening.length < SAMPLE_LENGTH) {
    const next = await iterator.next();
    if (next.done) break;
    first.push(next.value);
    if ("text" in next.value) opening += next.value.text;
  }
  async function* replay(): AsyncGenerator<Part> {
    try {
      yield* first;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { opening: opening.slice(0, SAMPLE_LENGTH), parts: replay() };
}
