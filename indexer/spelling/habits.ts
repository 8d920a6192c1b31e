import { memoize } from "../memoize.js";
import type { DateRange } from "../text/document.js";
import { plain } from "../text/fold.js";
import type { Edit } from "./edit.js";
import { editsOf, fits, MAX_WORD_LENGTH } from "./edits.js";
import type { Normaliser } from "./normaliser.js";
import { rank } from "./rank.js";

/** A rule or an exception that has a period. */
export interface Habit {
  text: string;
  period: DateRange;
}

/** What one form tells of its time. */
export interface HabitMarks {
  /** The habits that it shows. */
  old: Habit[];
  /** Those that it could have shown, and does not. */
  modern: Habit[];
}

const NO_MARKS: HabitMarks = { old: [], modern: [] };
/** A reading that is less likely than this is no evidence. */
const MIN_PROBABILITY = 0.6;
/** Shorter forms are as often abbreviations, initials and scraps of words. */
const MIN_FORM_LENGTH = 3;
const MAX_CACHED_FORMS = 200_000;

/** Whether the word has the edit's modern letters at a place where its old ones could stand. */
function couldShow(word: string, edit: Edit): boolean {
  const { old, modern } = edit;
  for (let at = word.indexOf(modern); at >= 0; at = at < word.length ? word.indexOf(modern, at + 1) : -1) {
    const aged = word.slice(0, at) + old + word.slice(at + modern.length);
    if (fits(edit, aged, at)) return true;
  }
  return false;
}

export interface PeriodMarker {
  habits: Habit[];
  marksOf(form: string): HabitMarks;
}

export function periodMarker({ pack, proposer }: Normaliser): PeriodMarker {
  const rules = pack.rules.rules.filter(({ period, kind }) => period && kind !== "slip");
  const editsByRule = rules.map((rule) => ({ habit: rule as Habit, edits: editsOf([rule]) }));
  const oldWords = new Map<string, Habit>();
  const modernWords = new Map<string, Habit[]>();
  for (const [old, { period, readings }] of pack.rules.exceptions) {
    // A word that is still written so would count for every age.
    if (!period || old.includes(" ") || readings.some(({ modern }) => modern === old)) continue;
    const habit = { text: `word ${old} = ${readings[0].modern}`, period };
    oldWords.set(old, habit);
    modernWords.set(readings[0].modern, [...(modernWords.get(readings[0].modern) ?? []), habit]);
  }

  function examine(word: string): HabitMarks {
    const listed = oldWords.get(word);
    if (listed) return { old: [listed], modern: [] };
    const wordHabits = modernWords.get(word) ?? [];
    const usable = word.length >= MIN_FORM_LENGTH && word.length <= MAX_WORD_LENGTH && !pack.rules.exceptions.has(word);
    if (!usable) return { old: [], modern: wordHabits };
    const [best] = rank(proposer.candidates(word, "lower"), "lower", pack.settings.ranking);
    if (!best.known || best.name || best.p < MIN_PROBABILITY) return NO_MARKS;
    const shows = (habit: Habit): boolean => best.edits.some(({ rule }) => rule === habit);
    const possible = editsByRule.filter(
      ({ habit, edits }) => !shows(habit) && edits.some((edit) => couldShow(word, edit)),
    );
    return { old: (rules as Habit[]).filter(shows), modern: [...wordHabits, ...possible.map(({ habit }) => habit)] };
  }

  return {
    habits: [...(rules as Habit[]), ...oldWords.values()],
    marksOf: memoize(MAX_CACHED_FORMS, (form: string) => examine(plain(form))),
  };
}
