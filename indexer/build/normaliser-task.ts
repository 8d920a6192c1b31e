import { furtherReader } from "../spelling/corpus/further-readings.js";
import { looseReader } from "../spelling/corpus/loose-readings.js";
import type { CorpusProfile } from "../spelling/corpus/profile.js";
import { type Attested, corpusEvidence } from "../spelling/evidence.js";
import { type JoinPart, joinedReadings } from "../spelling/joins.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { readByRules } from "../spelling/rule-normaliser.js";
import { readHyphenated } from "../spelling/whole-word.js";
import { isUnresolved, type Reading } from "../text/reading.js";

/** Corpus evidence: the commonest unread forms, the frequent forms, and how the corpus spells. */
export interface Evidence {
  unread: Attested[];
  frequent: Attested[];
  profile: CorpusProfile;
}

/**
 * A form, which is normalised unless it comes with readings; the parts of a hyphenated word; or neighbours that a
 * rule may join. What is probably damaged gets only the rules, since a model is slowest on what is no word.
 */
export type NormaliserInput =
  { form: Attested; isDamaged?: boolean } | { hyphenated: string[]; isDamaged?: boolean } | { neighbours: JoinPart[] };

const PART_CACHE_SIZE = 50_000;

/** Memoizes `read`, since the same few thousand words are the parts of most joins. */
function withReadCache(normaliser: Normaliser): Normaliser {
  const known = new Map<string, Reading[]>();
  const read: Normaliser["read"] = (form, casing) => {
    const key = `${casing} ${form}`;
    if (known.size >= PART_CACHE_SIZE) known.clear();
    if (!known.has(key)) known.set(key, normaliser.read(form, casing));
    return known.get(key) as Reading[];
  };
  return { ...normaliser, read };
}

/** The work of one thread. */
export class NormaliserTask {
  private readonly normaliser: Normaliser;
  private readonly forJoins: Normaliser;
  private readonly byRules: Normaliser;
  private withEvidence?: (form: Attested) => Reading[];

  constructor(normaliser: Normaliser) {
    this.normaliser = normaliser;
    this.forJoins = withReadCache(normaliser);
    this.byRules = withReadCache({ ...normaliser, read: (form, casing) => readByRules(normaliser, form, casing) });
  }

  /** Applies the evidence to all forms read from now on. */
  setEvidence({ unread, frequent, profile }: Evidence): void {
    const ofOpenForm = corpusEvidence(this.normaliser, unread, frequent);
    const withFurther = furtherReader(this.normaliser, profile);
    const readLoosely = looseReader(this.normaliser, profile);
    this.withEvidence = (given) => {
      const form = readLoosely ? { ...given, readings: readLoosely(given) } : given;
      return withFurther(form, isUnresolved(form.readings) ? ofOpenForm(form) : form.readings);
    };
  }

  read(item: NormaliserInput): Reading[] {
    if ("hyphenated" in item)
      return readHyphenated(item.isDamaged ? this.byRules : this.forJoins, item.hyphenated, "capital");
    if ("neighbours" in item) return joinedReadings(this.forJoins, item.neighbours, "capital");
    const { word, count, casing, readings: given } = item.form;
    if (item.isDamaged) return readByRules(this.normaliser, word, casing);
    const readings = given.length > 0 ? given : this.normaliser.read(word, casing);
    return this.withEvidence?.({ word, count, casing, readings }) ?? readings;
  }
}
