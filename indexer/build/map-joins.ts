import { type JoinPart, joinedReadings, joinMask } from "../spelling/joins.js";
import type { Reading } from "../spelling/reading.js";
import { MOST_JOINED } from "../spelling/rules/types.js";
import type { Speller } from "../spelling/speller.js";
import { readHyphenated } from "../spelling/whole-word.js";
import { BARRIER } from "../store/codec.js";
import { formById, formId, IS_JOIN, simpleForm } from "../store/forms.js";
import { type Db, sql } from "../store/open.js";
import { addPositions, type Stretch, segmentsOf } from "../store/postings.js";
import { writeReadings } from "../store/readings.js";
import { textOf } from "../store/text.js";
import { isBlank, isHyphen } from "../text/tokenise.js";
import { beginnings } from "./join-scan.js";

/** A longer chain of hyphens is a rule or a stammer, not a word. */
const MOST_HYPHENATED = 6;
const REMEMBERED_FORMS = 1_000_000;
const POSITIONS_HELD = 2_000_000;
const NO_JOIN = 0;

export function forgetJoins(db: Db, language: number): void {
  sql(db, `DELETE FROM postings WHERE form IN (SELECT id FROM forms WHERE language = ? AND ${IS_JOIN})`).run(language);
  sql(db, `UPDATE forms SET count = 0 WHERE language = ? AND ${IS_JOIN}`).run(language);
}

/**
 * Finds the neighbours in these texts that are one word today, whether a hyphen or a space parts them, and
 * stores each such run as a form of its own, with readings and positions.
 */
export function mapJoins(db: Db, language: number, speller: Speller, texts: Stretch[]): void {
  const text = textOf(db);
  const segments = segmentsOf(db);
  const part = (form: number): JoinPart => ({
    form: text.spelling(form),
    readings: sql<{ modern: string }>(db, "SELECT modern FROM readings WHERE form = ? ORDER BY rank").all(form),
  });
  const widths = new Set(speller.pack.rules.joins.map(({ parts }) => parts.length));
  const known = new Map<string, number>();
  const found = new Map<number, number[]>();
  let held = 0;

  const flush = (): void => {
    for (const [form, positions] of found) addPositions(db, form, positions, segments);
    found.clear();
    held = 0;
  };

  const store = (spelling: string, width: number, readings: Reading[]): number => {
    if (readings.length === 0) return NO_JOIN;
    const id = formId(db, simpleForm(language, spelling, width));
    writeReadings(db, formById(db, id), readings, "capital");
    return id;
  };

  const consider = (start: number, width: number, between: "-" | " "): void => {
    const forms = Array.from({ length: width }, (_, i) => text.formAt(start + i));
    const words = forms.map(text.spelling);
    const spelling = words.join(between).replaceAll("' ", "'");
    if (!known.has(spelling)) {
      if (known.size >= REMEMBERED_FORMS) known.clear();
      const readings =
        between === "-"
          ? readHyphenated(speller, words, "capital")
          : joinedReadings(speller, forms.map(part), "capital");
      known.set(spelling, store(spelling, width, readings));
    }
    const id = known.get(spelling) as number;
    if (id === NO_JOIN) return;
    if (!found.has(id)) found.set(id, []);
    found.get(id)?.push(start);
    if (++held >= POSITIONS_HELD) flush();
  };

  /** How many words from `start` have such a gap between them. */
  const runOf = (start: number, gapFits: (gap: string) => boolean, most: number): number => {
    let width = 1;
    while (width < most && text.formAt(start + width) !== BARRIER && gapFits(text.gapBefore(start + width))) width++;
    return width;
  };

  for (const { at, hyphen } of beginnings(db, texts, (form, place) => joinMask(speller, part(form), place))) {
    const run = hyphen ? runOf(at, isHyphen, MOST_HYPHENATED) : runOf(at, isBlank, MOST_JOINED);
    for (let width = 2; width <= run; width++) if (hyphen || widths.has(width)) consider(at, width, hyphen ? "-" : " ");
  }
  flush();
}
