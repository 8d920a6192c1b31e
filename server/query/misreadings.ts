/** The indexer takes a misreading that is very common for a word of its own. It can still be offered, for its shape. */
import { shapesOf } from "../../indexer/spelling/damage/shapes.js";
import { spellingsAmong } from "../../indexer/store/forms.js";
import type { LanguageIndex } from "./meanings.js";

export interface Misreading {
  plain: string;
  change: string;
}

/** Shorter words are one look-alike from too many others. */
const MIN_LETTERS = 5;
const MAX_LETTERS = 30;

/** The index's spellings that are one of these, but for one letter that recognition often confuses. */
export function misreadingsOf({ db, language, normaliser }: LanguageIndex, spellings: string[]): Misreading[] {
  const changes = new Map<string, string>();
  for (const spelling of spellings.filter(({ length }) => length >= MIN_LETTERS && length <= MAX_LETTERS)) {
    for (const [truth, seen] of shapesOf(normaliser?.pack).lookalikes) {
      for (let at = spelling.indexOf(truth); at >= 0; at = spelling.indexOf(truth, at + 1)) {
        const misread = spelling.slice(0, at) + seen.toLowerCase() + spelling.slice(at + truth.length);
        if (!changes.has(misread)) changes.set(misread, `“${seen}” for “${truth}” in ${spelling}`);
      }
    }
  }
  return spellingsAmong(db, language.id, [...changes.keys()]).map((plain) => ({
    plain,
    change: changes.get(plain) as string,
  }));
}
