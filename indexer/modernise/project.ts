import { alignLetters } from "../text/align-letters.js";
import { formOf, plain } from "../text/fold.js";

/** Where a line end breaks a word, with its hyphen and its white space. */
const WORD_BREAK =
  /(?:[-‐‑=⸗][\s\u0085]*?[\n\r\f\v\u0085\u2028\u2029¬\u00AD]|[¬\u00AD∣¦])(?:[-‐‑=⸗¬\u00AD∣¦\s\u0085"“”„«»‘'‚]|,,)*/g;
const LINE_END = /[\n\r\f\v\u0085\u2028\u2029]/;
const LAYOUT = /[\n\r\f\v\u0085\u2028\u2029¬\u00AD∣¦]/;
const HYPHEN = /[-‐‑=⸗¬]/;

const hasLineEnd = (text: string): boolean => LINE_END.test(text);
export const hasLayout = (text: string): boolean => LAYOUT.test(text);
export const dehyphenate = (text: string): string => text.replace(WORD_BREAK, "");

function distance(old: string, modern: string): number {
  if (old === modern) return 0;
  if (old === "" || modern === "") return 1;
  if (plain(formOf(old)) === formOf(modern)) return 0;
  // A space is dropped or added, but never turned into a letter: words stay on their side of the markup.
  return /\s/.test(old) === /\s/.test(modern) ? 1 : 3;
}

/** An added letter goes with the letter before it. */
function projectLetters(old: string, modern: string): string[] {
  const outputs: string[] = [];
  let leading = "";
  for (const [from, to] of alignLetters(old, modern, distance).columns) {
    if (from) outputs.push(outputs.length === 0 ? leading + to : to);
    else if (outputs.length === 0) leading += to;
    else outputs[outputs.length - 1] += to;
  }
  return outputs;
}

/** Adjusts the letters around the break before `outputs[at]`, and returns the break's new characters. */
function adjustBreak(outputs: string[], at: number, written: string[]): string[] {
  const last = outputs.slice(0, at).findLastIndex(Boolean);
  if (last < 0 || at === outputs.length) return written;
  const ending = outputs[last].slice(-1);
  if (!written.includes("\u00AD") && (ending === " " || ending === "-")) {
    outputs[last] = outputs[last].slice(0, -1);
    // The line end now parts two words, or the printer's hyphen is the word's own.
    return ending === " " ? written.map((character) => character.replace(HYPHEN, "")) : written;
  }
  // A break with no letter after it would tie the word to the next one.
  if (ending === " " || !outputs.slice(at).some(Boolean)) {
    outputs[last] = outputs[last].slice(0, -1);
    outputs[at] = ending + outputs[at];
  }
  return written;
}

function projectOverBreaks(old: string, modern: string): string[] {
  const outputs = projectLetters(dehyphenate(old), modern);
  let passed = 0;
  const breaks = [...old.matchAll(WORD_BREAK)].map(({ 0: written, index }) => {
    const at = index - passed;
    passed += written.length;
    return { at, written: adjustBreak(outputs, at, written.split("")) };
  });
  for (const { at, written } of breaks.reverse()) outputs.splice(at, 0, ...written);
  return outputs;
}

/** How many of the modern `words` belong before a line end. */
function wordsBefore(before: string, after: string, words: string[]): number {
  const cost = (old: string, modern: string[]): number =>
    alignLetters(dehyphenate(old), modern.join(" "), distance).cost;
  const costs = [...words, ""].map((_, at) => cost(before, words.slice(0, at)) + cost(after, words.slice(at)));
  // With no word after the line end, the punctuation that follows would begin the line.
  costs[words.length] += 2;
  return costs.indexOf(Math.min(...costs));
}

/**
 * Projects a modern text onto the old one by letter alignment: for each old character, what stands in its place.
 * Line ends and the breaks inside words stay, as near as can be to where they were.
 */
export function project(old: string, modern: string): string[] {
  const masked = old.replace(WORD_BREAK, (written) => "_".repeat(written.length));
  const gap = [...masked.matchAll(/[\s\u0085]+/g)].find(([space]) => hasLineEnd(space));
  if (!gap) return projectOverBreaks(old, modern);
  const [before, after] = [old.slice(0, gap.index), old.slice(gap.index + gap[0].length)];
  const words = modern.split(" ");
  const count = wordsBefore(before, after, words);
  return [
    ...projectOverBreaks(before, words.slice(0, count).join(" ")),
    ...gap[0].split(""),
    ...project(after, words.slice(count).join(" ")),
  ];
}

/** The modern text with the old one's line ends. */
export function withLayoutOf(old: string, modern: string): string {
  return hasLayout(old) ? project(old, modern).join("") : modern;
}
