import { type Origin, type Reading, roundProbability } from "../../indexer/text/reading.js";
import type { TagCount } from "../engines/engine.js";
import type { Expansion } from "../query/expand.js";
import type { Match } from "../query/matches.js";
import { ANY_WORD } from "../query/plan.js";
import type { SearchResult } from "../search/context.js";
import type { Spelling } from "./schemas.js";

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
  damage: "damaged by recognition",
  guess: "not in the dictionary; guessed by the rules",
  unchanged: "not in the dictionary; left as it is",
};

export const ADDED = "added by you";

export function reasonFor({ origin, why }: { origin: Origin; why: string }): string {
  return why ? `${REASONS[origin]}: ${why}` : REASONS[origin];
}

function explainSpelling(match: Match): string {
  const [reading] = match.fitting;
  const other = match.readings.find((candidate) => !match.fitting.includes(candidate));
  if (reading?.origin === "unchanged" && !other && match.form.plain === match.word)
    return "the spelling that you typed";
  if (reading) return reasonFor(reading) + (other && other.p >= 0.1 ? `; may also be “${other.modern}”` : "");
  if (match.by === "rules") return `by the spelling rules, run backwards: ${match.why}`;
  if (match.by === "habit") return `differs only in habits of writing: ${match.why}`;
  if (match.by === "sound") return `by its sound${match.why && `: ${match.why}`}`;
  if (match.by === "compound") return "a compound that holds the word, added by you";
  return match.by === "choice" ? ADDED : match.olderName ? "spelt as listed" : "the spelling that you typed";
}

function explain(match: Match): string {
  if (match.apart) return `a part of the word written apart, “${match.apart}”; ${explainSpelling(match)}`;
  return (match.olderName ? `an older name, ${match.olderName}; ` : "") + explainSpelling(match);
}

/** One spelling of one query word, which may have several rows: broken at line ends, or edited. */
interface Tally {
  match: Match;
  searched: number;
  all: number;
}

/** A spelling is shown by its commonest row, and as damaged only if all its rows are. */
function represents(match: Match, other: Match): boolean {
  const damaged = Number(match.restored !== undefined) - Number(other.restored !== undefined);
  return damaged === 0 ? match.form.count >= other.form.count : damaged < 0;
}

/** The tallies grouped by query word, and indexed by tag. */
function talliesOf({ words, matches }: Expansion): { byWord: Tally[][]; byTag: Tally[] } {
  const byWord = new Map(words.map((word) => [word, new Map<string, Tally>()]));
  const byTag = matches.map((match) => {
    const byForm = byWord.get(match.word) as Map<string, Tally>;
    const tally = byForm.get(match.form.form) ?? { match, searched: 0, all: 0 };
    if (tally.match === match) byForm.set(match.form.form, tally);
    else if (represents(match, tally.match)) tally.match = match;
    return tally;
  });
  return { byWord: [...byWord.values()].map((byForm) => [...byForm.values()]), byTag };
}

function addCounts(byTag: Tally[], counts: TagCount[], to: "searched" | "all"): void {
  for (const { tags, hits } of counts) {
    for (let at = 0; at < tags.length; at++) {
      if (tags[at] === ANY_WORD) continue;
      const tally = byTag[tags[at]];
      const isRepeat = at > 0 && tags.some((tag, other) => other < at && tag !== ANY_WORD && byTag[tag] === tally);
      if (!isRepeat) tally[to] += hits;
    }
  }
}

function lemmaOf(match: Match, { lemmas }: Reading): string {
  const choose = (choices: string[]): string => (choices.length > 1 && choices.find(match.matchesLemma)) || choices[0];
  return lemmas.length === 1 ? choose(lemmas[0]) : lemmas.map(choose).join(" ");
}

/** The spellings that the hits have, by query word and then the commonest first. */
export function spellingsOf({ expansion, snapshot, hits, fullCounts }: SearchResult): Spelling[] {
  const { byWord, byTag } = talliesOf(expansion);
  addCounts(byTag, hits.countByTags(), "searched");
  if (fullCounts) addCounts(byTag, fullCounts, "all");
  const codes = new Map(snapshot.languages.map(({ id, code }) => [id, code]));
  const countOf = ({ match, searched, all }: Tally): number => (match.unticked ? all : searched);
  const describe = (tally: Tally): Spelling => {
    const { match } = tally;
    const reading: Reading | undefined = match.takenFor ?? match.fitting[0] ?? match.readings[0];
    return {
      word: match.word,
      form: match.form.form,
      count: countOf(tally),
      p: roundProbability(match.weight * match.p),
      modern: reading?.modern ?? match.form.form,
      lemma: reading ? lemmaOf(match, reading) : "",
      language: codes.get(match.form.language) ?? "",
      why: explain(match),
      searched: !match.unticked,
      restored: match.restored,
      olderName: match.olderName,
    };
  };
  return ([] as Spelling[]).concat(
    ...byWord.map((tallies) =>
      tallies
        .filter((tally) => countOf(tally) > 0)
        .map(describe)
        .sort((a, b) => b.count - a.count || (a.form < b.form ? -1 : 1)),
    ),
  );
}

/** The spellings that were searched and found. */
export function formsOf(result: SearchResult): Omit<Spelling, "searched">[] {
  return spellingsOf(result)
    .filter(({ searched }) => searched)
    .map(({ searched: _, form, count, p, ...rest }) => ({ form, count, p, ...rest }));
}
