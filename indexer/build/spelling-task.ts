import { type Attested, corpusEvidence, withPervasiveSlips } from "../spelling/evidence.js";
import { type JoinPart, joinedReadings } from "../spelling/joins.js";
import { isOpen, type Reading } from "../spelling/reading.js";
import type { Speller } from "../spelling/speller.js";
import { readHyphenated } from "../spelling/whole-word.js";

/** What a corpus as a whole shows. */
export interface Evidence {
  unread: Attested[];
  frequent: Attested[];
  slips: string[];
}

/**
 * Something to be given readings: a form, which is read afresh if it comes with none; the forms that stand with
 * hyphens between them; or neighbours that a rule may join.
 */
export type Item = { form: Attested } | { hyphenated: string[] } | { neighbours: JoinPart[] };

const REMEMBERED_PARTS = 50_000;

/** The same few thousand words are the parts of most joins. */
function rememberingParts(speller: Speller): Speller {
  const known = new Map<string, Reading[]>();
  const read: Speller["read"] = (form, casing) => {
    const key = `${casing} ${form}`;
    if (known.size >= REMEMBERED_PARTS) known.clear();
    if (!known.has(key)) known.set(key, speller.read(form, casing));
    return known.get(key) as Reading[];
  };
  return { ...speller, read };
}

/** The work of one thread. */
export class SpellingTask {
  private readonly speller: Speller;
  private readonly forJoins: Speller;
  private withEvidence?: (form: Attested) => Reading[];

  constructor(speller: Speller) {
    this.speller = speller;
    this.forJoins = rememberingParts(speller);
  }

  /** From now on, forms' readings have this added to them. */
  learn({ unread, frequent, slips }: Evidence): void {
    const [ofOpenForm, steps] = [corpusEvidence(this.speller, unread, frequent), new Set(slips)];
    this.withEvidence = (form) =>
      isOpen(form.readings) ? ofOpenForm(form) : withPervasiveSlips(this.speller, form, steps);
  }

  read(item: Item): Reading[] {
    if ("hyphenated" in item) return readHyphenated(this.forJoins, item.hyphenated, "capital");
    if ("neighbours" in item) return joinedReadings(this.forJoins, item.neighbours, "capital");
    const { word, count, casing, readings: given } = item.form;
    const readings = given.length > 0 ? given : this.speller.read(word, casing);
    return this.withEvidence?.({ word, count, casing, readings }) ?? readings;
  }
}
