import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../paths.js";
import { builtInLanguages } from "../spelling/pack.js";
import type { Part } from "../text/document.js";
import { formOf, plain } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";

const SAMPLE_LENGTH = 30_000;
/** A language's stop words must be MIN_SHARE of the text's words, and MIN_LEAD times as many as the runner-up's. */
const MIN_SHARE = 0.06;
const MIN_LEAD = 1.5;

let markers: Map<string, Set<string>> | undefined;

/** Each pack's markers.txt lists its stop words, in old and new spelling. No lexicon has to be loaded. */
function loadMarkers(): Map<string, Set<string>> {
  const files = builtInLanguages().map((code) => [code, join(PACKAGE_ROOT, "data", code, "markers.txt")]);
  const words = (file: string): string[] => readFileSync(file, "utf8").replace(/#.*/g, "").split(/\s+/);
  return new Map(files.filter(([, file]) => existsSync(file)).map(([code, file]) => [code, new Set(words(file))]));
}

/** The code of the pack whose language the text is clearly in, if any. */
export function detectLanguage(text: string): string | undefined {
  markers ??= loadMarkers();
  const words = wordsIn(text, { elision: true })
    .filter((word) => /\p{L}/u.test(word))
    .map((word) => plain(formOf(word)));
  const [best, second] = [...markers]
    .map(([code, own]) => ({ code, found: words.filter((word) => own.has(word)).length }))
    .sort((a, b) => b.found - a.found);
  const clear = best?.found > MIN_SHARE * words.length && best.found >= MIN_LEAD * (second?.found ?? 0);
  return clear ? best.code : undefined;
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
