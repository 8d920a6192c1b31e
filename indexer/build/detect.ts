import { allMarkers } from "../spelling/markers.js";
import { OTHER } from "../spelling/pack.js";
import type { Part } from "../text/document.js";
import { formOf, plain } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";

const SAMPLE_LENGTH = 30_000;
/** A language's markers must be this share of the words. */
const MIN_SHARE = 0.1;
/** Of the words that tell two languages apart, the one must have so many times as many as the other, and so many more. */
const MIN_LEAD = { times: 1.5, more: 2 };
/** One or two words of another language may be markers by chance, so the longer the text, the more different ones it must have. */
const minDistinct = (words: number): number => Math.min(14, Math.max(2, Math.sqrt(words) * 0.6));
/** No one word counts for more than this share of the text. */
const MAX_WORD_SHARE = 0.03;

function isInAnotherScript(words: string[]): boolean {
  return words.filter((word) => !/\p{Script=Latin}/u.test(word)).length > words.length / 2;
}

/**
 * The code of the pack whose language the text is clearly in; OTHER if it is clearly in a language that has none;
 * undefined if it does not show its language.
 */
export function detectLanguage(text: string): string | undefined {
  const words = wordsIn(text, { elision: true })
    .filter((word) => /\p{L}/u.test(word))
    .map((word) => plain(formOf(word)));
  if (isInAnotherScript(words)) return OTHER;
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, Math.min((counts.get(word) ?? 0) + 1, 1 + MAX_WORD_SHARE * words.length));
  const total = (some: string[]): number => some.reduce((sum, word) => sum + (counts.get(word) ?? 0), 0);

  const [best, ...rivals] = allMarkers()
    .map(({ pack, words: markers }) => ({ pack, markers, found: [...markers].filter((word) => counts.has(word)) }))
    .sort((a, b) => total(b.found) - total(a.found));
  if (total(best.found) < MIN_SHARE * words.length || best.found.length < minDistinct(words.length)) return undefined;
  const leads = (rival: typeof best): boolean => {
    const own = total(best.found.filter((word) => !rival.markers.has(word)));
    const its = total(rival.found.filter((word) => !best.markers.has(word)));
    return own >= MIN_LEAD.times * its && own >= its + MIN_LEAD.more;
  };
  return rivals.every((rival) => rival.pack === best.pack || leads(rival)) ? best.pack : undefined;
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
