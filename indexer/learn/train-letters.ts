import { HashedCounts } from "../spelling/model/counts.js";
import { hashText } from "../spelling/model/hash.js";
import { MAX_FEATURES, windowFeatures } from "../spelling/model/letter-features.js";
import { MAX_PIECE_LENGTH } from "../spelling/model/letter-prior.js";
import { classify, type Inventory, type LetterClassifier, MAX_PIECES, rowOf } from "../spelling/model/letters.js";
import { countPieces, type Pieces } from "./align-pieces.js";
import { seededRandom, shuffle } from "./random.js";

const EPOCHS = 4;
const LEARNING_RATE = 0.08;
/** Smaller errors are not corrected, which saves most of the time and keeps most weights at zero. */
const MIN_ERROR = 0.004;
/** A letter with less error than this is skipped in later epochs. */
const CONVERGED_ERROR = 0.01;
const MAX_TABLE_BITS = 22;

interface AlignedForm {
  form: string;
  pieces: Pieces;
}

/** How often each string that could be a piece stands in the modern words. */
function occurrenceCounter(examples: AlignedForm[]): (piece: string) => number {
  const counts = new HashedCounts();
  for (const { pieces } of examples) {
    const modern = pieces.join("");
    for (let from = 0; from <= modern.length; from++) {
      const last = Math.min(modern.length, from + MAX_PIECE_LENGTH);
      for (let to = from; to <= last; to++) counts.add(hashText(modern, from, to));
    }
  }
  return (piece) => counts.get(hashText(piece));
}

function inventoriesOf(examples: AlignedForm[]): Inventory[] {
  const occurrencesOf = occurrenceCounter(examples);
  return Array.from(countPieces(examples), ([letter, counts]) => {
    const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_PIECES);
    const pieces = commonest.map(([piece]) => piece);
    return { letter, pieces, counts: commonest.map(([, count]) => count), occurrences: pieces.map(occurrencesOf) };
  });
}

/** Trains the letter classifiers by stochastic gradient descent. */
export function trainLetters(examples: AlignedForm[], alphabet: string): LetterClassifier {
  const inventories = inventoriesOf(examples);
  const byLetter = new Map(inventories.map((inventory) => [inventory.letter, inventory]));
  const bits = Math.min(MAX_TABLE_BITS, Math.ceil(Math.log2(examples.length + 1)) + 8);
  const weights = new Float32Array(2 ** bits + MAX_PIECES);
  const probabilities = new Float64Array(MAX_PIECES);

  // Each letter starts from its pieces' frequencies, on the feature that is the letter alone.
  for (const { letter, counts } of inventories) {
    const row = rowOf(windowFeatures(letter).hashes[0], weights);
    for (const [place, count] of counts.entries()) weights[row + place] += Math.log(count / counts[0]);
  }

  const learn = ({ form, pieces, settled }: AlignedForm & { settled: boolean[] }, rate: number): void => {
    if (!settled.includes(false)) return;
    const features = windowFeatures(form);
    for (let at = 0; at < form.length; at++) {
      if (settled[at]) continue;
      const known = (byLetter.get(form[at]) as Inventory).pieces;
      const right = known.indexOf(pieces[at]);
      settled[at] = right < 0 || known.length === 1;
      if (settled[at]) continue;
      classify(weights, features, at, known.length, probabilities);
      probabilities[right] -= 1;
      settled[at] = -probabilities[right] < CONVERGED_ERROR;
      for (let place = 0; place < known.length; place++) {
        if (Math.abs(probabilities[place]) < MIN_ERROR) continue;
        const change = rate * probabilities[place];
        for (let feature = at * MAX_FEATURES, end = feature + features.used; feature < end; feature++) {
          weights[rowOf(features.hashes[feature], weights) + place] -= change;
        }
      }
    }
  };

  const random = seededRandom(1);
  const order = examples.map(({ form, pieces }) => ({ form, pieces, settled: pieces.map(() => false) }));
  let left = EPOCHS * examples.length;
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const example of shuffle(order, random)) learn(example, (LEARNING_RATE * left--) / (EPOCHS * examples.length));
  }
  return { inventories, alphabet, weights };
}
