import { seededRandom } from "../../indexer/learn/random.js";

export const USUAL = { h: "b", e: "c", m: "rn", i: "1", s: "f" };

const SENTENCES = [
  "the king and the queen have come to the kingdome.",
  "they loue the same good friend.",
  "his fame will come to heauen.",
  "we see them in the same voyage.",
  "she hath his fame for our good.",
  "the men of the coast saue him.",
];

/** Each of the `confusions`, from true letters to seen ones, strikes at this rate. */
export function damaged(text, confusions, rate = 0.15) {
  const random = seededRandom(1);
  return text.replace(/[a-z]/g, (letter) => (confusions[letter] && random() < rate ? confusions[letter] : letter));
}

export function prose(sentences, confusions = {}, rate = undefined) {
  return damaged(
    Array.from({ length: sentences }, (_, at) => SENTENCES[at % SENTENCES.length]).join("\n"),
    confusions,
    rate,
  );
}
