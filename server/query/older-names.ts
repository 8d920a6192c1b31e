import { nameTablesOf } from "../../indexer/spelling/names/tables.js";
import type { Mapping } from "../../indexer/store/mapping.js";
import { bareLetters } from "../../indexer/text/sound-key.js";
import { savedOlderNames } from "../store/older-names.js";
import type { LanguageIndex } from "./meanings.js";

/** A mapping lasts for one revision of the index, and so do the user's names. */
const ownNames = new WeakMap<Mapping, Map<string, string[]>>();

/** The older names of a modern name of one or more words: the user's, and then the pack's. */
export function olderNamesOf({ db, mapping, normaliser }: LanguageIndex, name: string): string[] {
  let own = ownNames.get(mapping);
  if (!own) {
    own = new Map();
    for (const { modern, older } of savedOlderNames(db))
      own.set(bareLetters(modern), [...(own.get(bareLetters(modern)) ?? []), older]);
    ownNames.set(mapping, own);
  }
  const key = bareLetters(name);
  const listed = normaliser && nameTablesOf(normaliser.pack).olderNames.get(key)?.older;
  return [...new Set([...(own.get(key) ?? []), ...(listed ?? [])])];
}
