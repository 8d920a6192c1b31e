import { type Casing, interpolate, isUnconfirmed, type Reading } from "../text/reading.js";
import { MAX_WORD_LENGTH, oneLetterEdits } from "./edits.js";
import type { Normaliser } from "./normaliser.js";
import { search } from "./search.js";
import { trieOf } from "./trie.js";

/** A plain form, with what a corpus shows of it and the readings that it has on its own. */
export interface Attested {
  word: string;
  count: number;
  casing: Casing;
  readings: Reading[];
}

/** A word that no dictionary has is a word all the same if it recurs this often. */
export const CONFIRMING_COUNT = 3;
/** A form that occurs once may be a slip for one that occurs this often. */
export const FREQUENT_COUNT = 5;
/** Shorter words have too many real neighbours. */
const SHORTEST_SLIP = 6;

export function casingOf({
  count,
  inLowerCase,
  asName,
}: {
  count: number;
  inLowerCase: number;
  asName: number;
}): Casing {
  // Verse and headings give most common words a capital now and then.
  if (inLowerCase * 2 > count) return "lower";
  return inLowerCase === 0 && asName > 0 ? "name" : "capital";
}

const fromCorpus = (reading: Reading, why: string): Reading => ({ ...reading, origin: "corpus", why });

/** Readings as other words that the lexicon lacks but the corpus has more often: Bantame as Bantam. */
function confirmedWords(normaliser: Normaliser, unread: Attested[]): (form: Attested) => Reading[] {
  const words = new Map<string, { count: number; reading: Reading }>();
  for (const { count, readings } of unread) {
    const own = readings.find(isUnconfirmed) as Reading;
    words.set(own.modern, { count: count + (words.get(own.modern)?.count ?? 0), reading: own });
  }
  const confirmed = trieOf([...words].filter(([, { count }]) => count >= CONFIRMING_COUNT).map(([word]) => word));
  const limits = { cutoff: normaliser.pack.settings.ranking.nameCutoff, beam: 1, results: 3 };
  return ({ word, count }) =>
    normaliser.proposer.reach(word, confirmed, limits).flatMap((found) => {
      const target = words.get(found.word);
      if (!target || target.count <= count) return [];
      const why = `the texts have “${found.word}” ${target.count} times`;
      return [fromCorpus({ ...target.reading, p: Math.exp(-found.cost) }, why)];
    });
}

/** Readings as the frequent form that a form seen once differs from by a letter. */
function slipsOfFrequentForms(normaliser: Normaliser, frequent: Attested[]): (form: Attested) => Reading[] {
  const byWord = new Map(frequent.map((form) => [form.word, form]));
  const words = trieOf(byWord.keys());
  const model = oneLetterEdits(normaliser.pack.settings.alphabet);
  return ({ word, count, casing }) => {
    if (count > 1 || casing === "name" || word.length < SHORTEST_SLIP) return [];
    const [nearest] = search(word, model(word), words, {
      cutoff: 1,
      beam: 1,
      results: 20,
    })
      .flatMap((found) => byWord.get(found.word) ?? [])
      .sort((a, b) => b.count - a.count);
    return nearest ? [fromCorpus(nearest.readings[0], `may be a slip for “${nearest.word}”`)] : [];
  };
}

/** What the rest of a corpus adds to the readings of its `unread` forms. It never takes a reading away. */
export function corpusEvidence(
  normaliser: Normaliser,
  unread: Attested[],
  frequent: Attested[],
): (form: Attested) => Reading[] {
  const confirmed = confirmedWords(normaliser, unread);
  const slips = slipsOfFrequentForms(normaliser, frequent);
  return (form) => {
    if (form.word.length > MAX_WORD_LENGTH) return form.readings;
    const withConfirmed = interpolate(form.readings, confirmed(form), 0.45);
    return withConfirmed.every(isUnconfirmed) ? interpolate(withConfirmed, slips(form), 0.3) : withConfirmed;
  };
}
