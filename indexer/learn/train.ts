import { packOfList, withWords } from "../spelling/model/language.js";
import type { Model, Say } from "../spelling/model/model.js";
import type { Notify } from "../spelling/pack.js";
import { ruleNormaliser } from "../spelling/rule-normaliser.js";
import { formOf } from "../text/fold.js";
import type { Reading } from "../text/reading.js";
import { alignLetters } from "./align-letters.js";
import { distinctPairs, pairKey, tally } from "./examples.js";
import { divide, FOLDS, type Fold, type Reader, trialKey, tryOut } from "./folds.js";
import { type AlignedPair, type Background, gather, letterModelOf } from "./gather.js";
import type { Material } from "./material.js";
import { thinned } from "./random.js";
import { selfTeach } from "./self-teach.js";
import { trainContext } from "./train-context.js";
import { trainRankers } from "./train-rankers.js";

const FULL_SAY: Say = { modern: 1, changed: 1, unread: 1, taught: 1 };
const MAX_LIST_WORDS = 60_000;
/** A rarer letter is taken for a stray from another language. */
const MIN_LETTER_SHARE = 0.0002;

function alphabetOf(words: string[]): string {
  const letters = words.flatMap((word) => word.split("").map((letter) => ({ letter })));
  return tally(letters, ({ letter }) => letter)
    .filter(({ letter, count }) => /\p{L}/u.test(letter) && count >= letters.length * MIN_LETTER_SHARE)
    .map(({ letter }) => letter)
    .sort()
    .join("");
}

function readerOf({ list, pack }: Material, alphabet: string): Reader {
  const rules = ruleNormaliser(pack ? withWords(pack, list) : packOfList(list, alphabet));
  const remembered = new Map<string, Reading[]>();
  return {
    vocabulary: rules.proposer.vocabulary,
    ask(token) {
      if (!pack) return { ...token, ruled: [] };
      const ruled = remembered.get(trialKey(token)) ?? rules.read(token.form, token.capital ? "capital" : "lower");
      remembered.set(trialKey(token), ruled);
      return { ...token, ruled };
    },
  };
}

/** Words to learn the look of the modern language from. A pack's lexicon cannot be listed, but can vouch for words. */
function sampleWords({ list, pack, text }: Material): string[] {
  const vouched = [...text.keys()].filter((form) => pack?.lexicon.entries(form).length);
  return thinned([...list.words, ...vouched], MAX_LIST_WORDS).map(formOf);
}

export interface TrainingOptions {
  progress?: Notify;
  /** Leaves out the examples' words, so that the model may go where they may not. */
  weightsOnly?: boolean;
}

export function train(material: Material, { progress = () => {}, weightsOnly }: TrainingOptions = {}): Model {
  const { sentences, text, list, pack } = material;
  progress("Aligning letters");
  const labelled = alignLetters(distinctPairs(sentences));
  const piecesOf = new Map(labelled.map((pair) => [pairKey(pair), pair.pieces]));
  const listed = sampleWords(material);
  const alphabet = pack?.settings.alphabet ?? alphabetOf([...listed, ...labelled.map(({ modern }) => modern)]);
  const background: Background = { alphabet, listLetters: letterModelOf(listed), text, keepsPairs: !weightsOnly };
  const reader = readerOf(material, alphabet);

  const crossValidate = (guessed: AlignedPair[]): Fold[] =>
    (labelled.length > 0 ? divide(sentences) : []).map((part, at, parts) => {
      progress(`Trying itself on part ${at + 1} of ${FOLDS} of the examples`);
      const others = parts.filter((other) => other !== part).flat();
      const pairs = distinctPairs(others).map((pair) => ({ ...pair, pieces: piecesOf.get(pairKey(pair)) ?? [] }));
      const statistics = gather(pairs, guessed, background);
      return { sentences: part, others, trials: tryOut(part, statistics, reader) };
    });
  const rankersFrom = (folds: Fold[]) => trainRankers(folds.flatMap(({ trials }) => [...trials.values()]));

  const guessed =
    text.size > 0 ? selfTeach({ labelled, background, reader, rankers: rankersFrom(crossValidate([])), progress }) : [];
  const folds = crossValidate(guessed);
  progress("Learning to rank readings");
  const rankers = rankersFrom(folds);
  progress("Learning from all the examples");
  const statistics = gather(labelled, guessed, background);
  progress("Learning from context");
  const context = trainContext(folds, rankers);
  const joins = weightsOnly ? [] : material.joins;
  return { language: pack?.id, say: FULL_SAY, list, joins, statistics, rankers, context };
}
