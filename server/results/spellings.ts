import { type Origin, rounded } from "../../indexer/spelling/reading.js";
import { ANY_WORD } from "../engines/engine.js";
import type { Expansion, Match } from "../query/expand.js";
import type { Found } from "./find.js";
import type { TagCount } from "./results.js";

/** One spelling of one query word. */
export interface Spelling {
  word: string;
  form: string;
  /** The hits that have it; for one that is not searched, the hits that it would have. */
  count: number;
  /** How likely it is, out of context, to be the word that was asked for. */
  p: number;
  modern: string;
  lemma: string;
  language: string;
  why: string;
  searched: boolean;
}

const REASONS: Record<Origin, string> = {
  correction: "your correction",
  editor: "the editor’s reading",
  exception: "a known old form",
  modern: "spelt as today",
  rules: "by the spelling rules",
  model: "learned from examples",
  join: "written as one word today",
  parts: "read by its parts",
  numeral: "a number",
  corpus: "from the texts themselves",
  slip: "perhaps a slip of the printer or the scanner",
  guess: "not in the dictionary; guessed by the rules",
  unchanged: "not in the dictionary; left as it is",
};

export function reasonFor({ origin, why }: { origin: Origin; why: string }): string {
  return why ? `${REASONS[origin]}: ${why}` : REASONS[origin];
}

function explain(match: Match): string {
  const [reading] = match.fitting;
  const other = match.readings.find((own) => !match.fitting.includes(own));
  if (reading) return reasonFor(reading) + (other && other.p >= 0.1 ? `; may also be “${other.modern}”` : "");
  if (match.by === "rules") return `by the spelling rules, from the word that you typed: ${match.why}`;
  return match.by === "choice" ? "added by you" : "the spelling that you typed";
}

const keyOf = ({ word, form }: Match): string => `${word}:${form.form}`;

function countsByKey({ matches }: Expansion, byTags: TagCount[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { tags, hits: count } of byTags) {
    for (const key of new Set(tags.filter((tag) => tag !== ANY_WORD).map((tag) => keyOf(matches[tag])))) {
      counts.set(key, (counts.get(key) ?? 0) + count);
    }
  }
  return counts;
}

/** The spellings that the hits have, by query word and then the commonest first. */
export function spellingsOf(found: Found): Spelling[] {
  const { expansion, snapshot } = found;
  const searched = countsByKey(expansion, found.hits.byTags());
  const all = expansion.matches.some(({ off }) => off) ? countsByKey(expansion, found.hits.untickedByTags()) : searched;
  // A spelling that has several rows, broken at line ends or edited, is described by its commonest.
  const commonest = new Map(
    expansion.matches.toSorted((a, b) => a.form.count - b.form.count).map((match) => [keyOf(match), match]),
  );
  return [...commonest]
    .map(([key, match]) => {
      const { modern, lemmas } = match.fitting[0] ?? match.readings[0] ?? { modern: match.form.form, lemmas: [] };
      return {
        word: match.word,
        form: match.form.form,
        count: (match.off ? all : searched).get(key) ?? 0,
        p: rounded(match.p),
        modern,
        lemma: lemmas
          .map((choices) => (choices.length > 1 && choices.find((lemma) => match.asksFor(lemma))) || choices[0])
          .join(" "),
        language: snapshot.languages.find(({ id }) => id === match.form.language)?.code ?? "",
        why: explain(match),
        searched: !match.off,
      };
    })
    .filter(({ count }) => count > 0)
    .sort(
      (a, b) =>
        expansion.words.indexOf(a.word) - expansion.words.indexOf(b.word) ||
        b.count - a.count ||
        (a.form < b.form ? -1 : 1),
    );
}

/** The spellings that were searched and found. */
export function formsOf(found: Found): Omit<Spelling, "searched">[] {
  return spellingsOf(found)
    .filter(({ searched }) => searched)
    .map(({ searched: _, form, count, p, ...rest }) => ({ form, count, p, ...rest }));
}
