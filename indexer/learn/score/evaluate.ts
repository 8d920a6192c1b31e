import { OlimError } from "../../errors.js";
import type { Normaliser } from "../../spelling/normaliser.js";
import type { Notify } from "../../spelling/pack.js";
import { type AlignedRow, alignRows } from "../aligned-rows.js";
import { dropMisaligned, refuseSwapped } from "../check-pairs.js";
import { type PairFile, readPairFile } from "../pair-file.js";
import { chrF, symmetrisedAccuracy } from "./metrics.js";
import { asLines, type Outcome, type Outcomes, sentenceOutcomes, unchanged, wordOutcomes } from "./outcomes.js";
import { calibration, changeScores, errorsOf, isRight, searchScores, shareOf } from "./scores.js";
import { type SearchGold, searchGold } from "./search-gold.js";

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
export type WordScores = ReturnType<typeof scoreWords>;

/** Reads a file of right answers. `words` has the scores of reading it word by word, unless it has only lemmas. */
export async function evaluate(
  normaliser: Normaliser,
  path: string,
  notify: Notify,
): Promise<{ words?: WordScores; gold: SearchGold }> {
  const { settings } = normaliser.pack;
  const file = await readPairFile(path, notify, settings.alphabet);
  const rows = dropMisaligned(file, alignRows(file, settings), notify);
  refuseSwapped(file, rows, (word) => normaliser.proposer.vocabulary.entries(word).length > 0);
  const gold = searchGold(file, rows);
  return { words: gold.match === "form" ? scoreWords(normaliser, file, rows) : undefined, gold };
}

/** Each score stands beside that of leaving the text as it is. */
function scoreWords(normaliser: Normaliser, { path, unit }: PairFile, rows: AlignedRow[]) {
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
