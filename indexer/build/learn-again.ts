import { OlimError } from "../errors.js";
import { OTHER } from "../spelling/pack.js";
import { closeIndex, openIndex, storeError } from "../store/database.js";
import { dictionaryState } from "../store/dictionaries.js";
import { refuseIfConnected } from "../store/engine.js";
import { languagesOf } from "../store/languages.js";
import { type Summary, summaryOf } from "../store/summary.js";
import { finishIndex, NO_CHANGES } from "./finish.js";
import { RunLanguages } from "./languages.js";
import { learnSpelling, openDictionary, useDictionary } from "./learn-spelling.js";
import type { Reporter } from "./progress.js";

/** Learns the spelling of an index's texts in another language again, with its corrections and perhaps a new dictionary. */
export async function learnAgain(file: string, lexicon: string | undefined, reporter: Reporter): Promise<Summary> {
  const db = openIndex(file, "write");
  try {
    const opened = lexicon === undefined ? undefined : await openDictionary(lexicon, reporter.notify);
    db.exec("BEGIN IMMEDIATE");
    refuseIfConnected(db);
    const language = languagesOf(db).find(({ pack }) => pack === OTHER);
    if (!language) {
      const cause = "Every text here is in a language that has its own pack, where corrections hold as they are";
      throw new OlimError("bad_option", `${cause}. Only texts indexed as another language are learned from.`);
    }
    if (opened) useDictionary(db, language, opened.dictionary);
    if (!dictionaryState(db, OTHER))
      throw new OlimError("bad_option", "Old text alone cannot show what is modern. Add a word list with --lexicon.");
    await learnSpelling(db, reporter, true);
    await finishIndex(db, new RunLanguages(db, undefined, reporter.notify), NO_CHANGES, reporter);
    const summary = summaryOf(db);
    db.exec("COMMIT");
    return summary;
  } catch (error) {
    throw storeError(error, file);
  } finally {
    closeIndex(db);
  }
}
