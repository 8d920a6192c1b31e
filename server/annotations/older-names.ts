import { OlimError } from "../../indexer/errors.js";
import { type OlderName, parseOlderNames } from "../../indexer/spelling/names/older-names.js";
import { MAX_JOINED } from "../../indexer/spelling/rules/types.js";
import { wordsIn } from "../../indexer/text/tokenise.js";
import type { Corpus } from "../search/corpus.js";
import { deleteOlderName, saveOlderName } from "../store/older-names.js";

const MAX_LETTERS = 100;
const MAX_OLDER_WORDS = 8;
const MAX_NAMES_AT_ONCE = 200_000;

function checked(given: string, maxWords: number): string {
  const name = given.normalize("NFC").replace(/\s+/g, " ").trim();
  const words = name.length > MAX_LETTERS ? Infinity : wordsIn(name, { elision: false }).length;
  if (words === 0) throw new OlimError("bad_option", "Give both a modern name and an older one.");
  if (words > maxWords || /[*?|]/.test(name)) {
    throw new OlimError(
      "bad_option",
      `"${name.slice(0, 60)}" cannot be a name here: it may have ${maxWords} words and ${MAX_LETTERS} letters, and no *, ? or |.`,
    );
  }
  return name;
}

/** Adds them all, or none if one is wrong. Returns how many were new. */
export function addOlderNames(corpus: Corpus, names: OlderName[]): number {
  if (names.length > MAX_NAMES_AT_ONCE)
    throw new OlimError("over_limit", `A file may have ${MAX_NAMES_AT_ONCE} names. Split it.`);
  const valid = names.map(({ modern, older }) => ({
    modern: checked(modern, MAX_JOINED),
    older: checked(older, MAX_OLDER_WORDS),
  }));
  return corpus.write(({ db }) => valid.filter((name) => saveOlderName(db, name)).length, { changesResults: true });
}

export function importOlderNames(corpus: Corpus, text: string, file: string): number {
  return addOlderNames(corpus, parseOlderNames(text, file));
}

export function removeOlderName(corpus: Corpus, id: number): void {
  if (!corpus.write(({ db }) => deleteOlderName(db, id), { changesResults: true }))
    throw new OlimError("not_found", `There is no older name ${id}. It may be removed already.`);
}
