import { NO_STATE } from "../lexicon/lexicon.js";
import { ANY_SPELLING, backwardNormaliser } from "../spelling/backward.js";
import { describeEdits, MAX_WORD_LENGTH } from "../spelling/edits.js";
import { joinedReadings } from "../spelling/joins.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { formOf, plain } from "../text/fold.js";
import { formatDecimal, formatFileLine, table } from "./wording.js";

export interface OldSpelling {
  form: string;
  cost: number;
  why: string;
}

/** A rule for a sign outside the alphabet is cheap because it is certain, not because the sign is common. */
const RARE_SIGN_COST = 2.5;

function fromExceptions({ pack }: Normaliser, word: string): OldSpelling[] {
  return [...pack.rules.exceptions].flatMap(([form, { readings, place }]) => {
    const weight = readings.find(({ modern }) => modern === word)?.weight;
    const total = readings.reduce((sum, reading) => sum + reading.weight, 0);
    return weight && form !== word
      ? { form, cost: Math.log(total / weight), why: `exception, ${formatFileLine(place)}` }
      : [];
  });
}

/** The word cut in two, wherever a join would put it together again. */
function fromJoins(normaliser: Normaliser, word: string): OldSpelling[] {
  return [...word].slice(1).flatMap((_, at) => {
    const forms = [word.slice(0, at + 1), word.slice(at + 1)];
    if (forms.some((form) => normaliser.proposer.vocabulary.entries(form).length === 0)) return [];
    const parts = forms.map((form) => ({ form, readings: [{ modern: form }] }));
    const joined = joinedReadings(normaliser, parts, "lower").find(({ modern }) => modern === word);
    return joined ? { form: forms.join(" "), cost: -Math.log(joined.p), why: "join" } : [];
  });
}

/** The spellings that a pack would take for a modern word, the cheapest first, but those with rare signs later. */
export function oldSpellings(normaliser: Normaliser, modern: string, limit: number): OldSpelling[] {
  const word = plain(formOf(modern.trim()));
  if (word === "" || word.length > MAX_WORD_LENGTH) return [];
  const { alphabet, ranking } = normaliser.pack.settings;
  const isUsual = (letter: string): boolean => letter <= "z" || (alphabet + word).includes(letter);
  const usualSpelling = {
    ...ANY_SPELLING,
    step: (_: number, code: number) => (isUsual(String.fromCharCode(code)) ? 0 : NO_STATE),
  };
  const backward = backwardNormaliser(normaliser);
  const byRules = [usualSpelling, ANY_SPELLING]
    .flatMap((forms) => backward(word, forms, { cutoff: ranking.cutoff, beam: ranking.cutoff, results: 2 * limit }))
    // An exception has its own readings and no others.
    .filter((found) => !normaliser.pack.rules.exceptions.has(found.word))
    .map(({ word: form, cost, edits }) => ({ form, cost, why: describeEdits(edits) }));
  const all = [...fromExceptions(normaliser, word), ...fromJoins(normaliser, word), ...byRules];
  const order = ({ form, cost }: OldSpelling): number =>
    cost + RARE_SIGN_COST * [...form].filter((letter) => !isUsual(letter)).length;
  return all
    .filter(({ form }, at) => all.findIndex((other) => other.form === form) === at)
    .sort((a, b) => order(a) - order(b))
    .slice(0, limit);
}

export function describeSpellings(spellings: OldSpelling[]): string[] {
  return table(spellings.map(({ form, cost, why }) => [form, formatDecimal(cost), why]));
}
