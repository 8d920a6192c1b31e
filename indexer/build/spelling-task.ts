import { type Attested, corpusEvidence, withPervasiveSlips } from "../spelling/evidence.js";
import { type JoinPart, joinedReadings } from "../spelling/joins.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { readHyphenated } from "../spelling/whole-word.js";
import { isOpen, type Reading } from "../text/reading.js";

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
function rememberingParts(normaliser: Normaliser): Normaliser {
  const known = new Map<string, Reading[]>();
  const read: Normaliser["read"] = (form, casing) => {
    const key = `${casing} ${form}`;
    if (known.size >= REMEMBERED_PARTS) known.clear();
    if (!known.has(key)) known.set(key, normaliser.read(form, casing));
    return known.get(key) as Reading[];
  };
  return { ...normaliser, read };
}

/** The work of one thread. */
export class SpellingTask {
  private readonly normaliser: Normaliser;
  private readonly forJoins: Normaliser;
  private withEvidence?: (form: Attested) => Reading[];

  constructor(normaliser: Normaliser) {
    this.normaliser = normaliser;
    this.forJoins = rememberingParts(normaliser);
  }

  /** From now on, forms' readings have this added to them. */
  learn({ unread, frequent, slips }: Evidence): void {
    const [ofOpenForm, steps] = [corpusEvidence(this.normaliser, unread, frequent), new Set(slips)];
    this.withEvidence = (form) =>
      isOpen(form.readings) ? ofOpenForm(form) : withPervasiveSlips(this.normaliser, form, steps);
  }

  read(item: Item): Reading[] {
    if ("hyphenated" in item) return readHyphenated(this.forJoins, item.hyphenated, "capital");
    if ("neighbours" in item) return joinedReadings(this.forJoins, item.neighbours, "capital");
    const { word, count, casing, readings: given } = item.form;
    const readings = given.length > 0 ? given : this.normaliser.read(word, casing);
    return this.withEvidence?.({ word, count, casing, readings }) ?? readings;
  }
}
