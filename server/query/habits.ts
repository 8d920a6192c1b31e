/** In a language with no rules of its own, a query finds the spellings that differ only in habits that most writers shared. */
import { SoundDistance } from "../../indexer/spelling/names/sound-distance.js";
import { nameTablesOf } from "../../indexer/spelling/names/tables.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { modernKey, withoutAccents } from "../../indexer/text/fold.js";
import { bareLetters, keysNear, soundKey } from "../../indexer/text/sound-key.js";
import { entriesSpelt, type LanguageIndex } from "./meanings.js";

export interface HabitMatch {
  entry: MappingEntry;
  p: number;
  why: string;
}

/** Less than any change costs that the table does not name. */
const MAX_COST = 1.9;
const MAX_LETTERS = 64;
/** What a difference in accents or other marks adds to the cost, for the probability alone. */
const MARKS_COST = 0.2;

const unmarked = (word: string): string => withoutAccents(modernKey(word)).replaceAll("'", "");

export function habitMatches(index: LanguageIndex, word: string): HabitMatch[] {
  const habits = index.normaliser && nameTablesOf(index.normaliser.pack).habits;
  const letters = unmarked(word);
  if (!habits?.size || letters.length > MAX_LETTERS || !/^\p{L}+$/u.test(letters)) return [];
  const measure = new SoundDistance(habits, letters);
  // A mark may be a character of its own, and a letter may be doubled.
  const spellings = index.mapping.sounds(index.language.id)(
    keysNear(soundKey(word), false),
    Math.floor(letters.length / 2),
    2 * bareLetters(word).length + 2,
  );
  return spellings.flatMap((plain) => {
    const likeness = plain === word ? undefined : measure.to(unmarked(plain), MAX_COST);
    if (!likeness) return [];
    const hasMarks = likeness.changes.length === 0 || plain !== unmarked(plain) || word !== letters;
    const why = [...likeness.changes, ...(hasMarks ? ["accents or marks"] : [])].join(", ");
    // The shorter the word, the likelier it is that a small change makes another.
    const p = 1 / (1 + ((likeness.cost + (hasMarks ? MARKS_COST : 0)) * 4) / letters.length);
    return entriesSpelt(index, plain)
      .filter(({ form }) => form.width === 1 && !index.mapping.corrected.includes(form.id))
      .map((entry) => ({ entry, p, why }));
  });
}
