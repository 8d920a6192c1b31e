import { formOf, plain, withCaseOf } from "../text/fold.js";

const APOSTROPHE = /['’ʼ‘´`]/;
const INNER_APOSTROPHE = /(?<=\p{L})['’ʼ´`](?=\p{L})/u;
const SEPARATOR = /([\s-]+)/;

export const isApostrophe = (character = ""): boolean => APOSTROPHE.test(character);
export const isAllCapitals = (word = ""): boolean => /\p{Lu}.*\p{Lu}/u.test(word) && !/[^\P{Ll}ſ]/u.test(word);

/** The apostrophe that a text writes inside its words. */
export function apostropheOf(text: string): string {
  return INNER_APOSTROPHE.exec(text)?.[0] ?? "'";
}

/** Word by word where the words pair off, so that Sea-Coaste makes Sea-Coast. */
export function withCapitalsOf(printed: string, modern: string): string {
  const [olds, moderns] = [printed.split(SEPARATOR), modern.split(SEPARATOR)];
  if (olds.length !== moderns.length) return withCaseOf(printed, modern);
  return moderns.map((word, at) => (at % 2 === 0 ? withCaseOf(olds[at], word) : word)).join("");
}

/** A reading as the text would print it: with the word's capitals, and its apostrophe or else the text's. */
export function asPrinted(printed: string, modern: string, apostrophe: string): string {
  if (printed === modern) return printed;
  const written = withCapitalsOf(printed, modern).replaceAll("'", APOSTROPHE.exec(printed)?.[0] ?? apostrophe);
  return written === printed.normalize("NFC") ? printed : written;
}

/** Whether the reading restores letters at the word's start, which an apostrophe stood for: 'tis, 'gainst. */
export function restoresStart(printed: string, modern: string): boolean {
  const form = plain(formOf(printed));
  return form[0] !== modern[0] && modern.replaceAll(" ", "").indexOf(form.slice(0, 2)) > 0;
}

/** The same at its end: th', tho'. */
export function restoresEnd(printed: string, modern: string): boolean {
  const form = plain(formOf(printed));
  const letters = modern.replaceAll(" ", "");
  return letters.length > form.length && !letters.endsWith(form.slice(-1));
}
