import { OlimError } from "../../errors.js";
import type { Normaliser } from "../../spelling/normaliser.js";
import type { Notify } from "../../spelling/pack.js";
import { alignRows } from "../aligned-rows.js";
import { dropMisaligned, refuseSwapped } from "../check-pairs.js";
import { type PairFile, readPairFile } from "../pair-file.js";
import { chrF, symmetrisedAccuracy } from "./metrics.js";
import { asLines, type Outcome, type Outcomes, sentenceOutcomes, unchanged, wordOutcomes } from "./outcomes.js";
import { calibration, changeScores, errorsOf, isRight, searchScores, shareOf } from "./scores.js";

function scoresOf({ words, lines }: Outcomes, unit: PairFile["unit"], isUnseen: (word: Outcome) => boolean) {
  return {
    accuracy: unit === "sentences" ? symmetrisedAccuracy(lines) : shareOf(words, isRight),
    unseenAccuracy: shareOf(words.filter(isUnseen), isRight),
    ...changeScores(words),
    chrF: chrF(lines),
    ...searchScores(words),
  };
}

export type Scores = ReturnType<typeof scoresOf>;
export type Evaluation = Awaited<ReturnType<typeof evaluate>>;

/** Scores a normaliser against a file of right answers, beside leaving the text as it is. */
export async function evaluate(normaliser: Normaliser, path: string, notify: Notify) {
  const { settings } = normaliser.pack;
  const file = await readPairFile(path, notify, settings.alphabet);
  const { unit } = file;
  const rows = dropMisaligned(file, alignRows(file, settings), notify);
  refuseSwapped(file, rows, (word) => normaliser.proposer.vocabulary.entries(word).length > 0);

  const outcomes = unit === "words" ? wordOutcomes(normaliser, rows) : sentenceOutcomes(normaliser, rows);
  const { words } = outcomes;
  if (words.length === 0)
    throw new OlimError("bad_pairs", `${path} has no modern spellings. Put them in its second column.`);
  const kept = words.map(unchanged);
  const keptLines = unit === "words" ? asLines(kept) : rows.map(({ old, modern }) => ({ wanted: modern, given: old }));
  // Rules alone have seen no examples.
  const isUnseen = ({ form }: Outcome): boolean => !normaliser.isSeen?.(form);
  return {
    unit,
    lines: rows.length,
    words: words.length,
    unseenWords: words.filter(isUnseen).length,
    scores: scoresOf(outcomes, unit, isUnseen),
    baseline: scoresOf({ words: kept, lines: keptLines }, unit, isUnseen),
    calibration: calibration(words),
    errors: errorsOf(words),
  };
}
