import fc from "fast-check";
import { expect, test } from "vitest";
import { alignPair, alignPieces } from "../../../indexer/learn/align-pieces.js";
import { alignSentence } from "../../../indexer/learn/aligned-rows.js";
import { learnJoins } from "../../../indexer/learn/learn-joins.js";
import { MAX_PIECE_LENGTH, priorCost } from "../../../indexer/spelling/model/letter-prior.js";

const word = (maxLength) => fc.string({ unit: fc.constantFrom(..."aeéuvst"), minLength: 1, maxLength });
const FRENCH = { elision: true };

function leastCost(form, modern) {
  if (form === "") return modern === "" ? 0 : Number.POSITIVE_INFINITY;
  const lengths = Array.from({ length: Math.min(modern.length, MAX_PIECE_LENGTH) + 1 }, (_, length) => length);
  return Math.min(
    ...lengths.map((n) => priorCost(form[0], modern.slice(0, n)) + leastCost(form.slice(1), modern.slice(n))),
  );
}

test("letters are aligned at the least cost", () => {
  fc.assert(
    fc.property(word(4), word(4), (form, modern) => {
      const pieces = alignPair({ form, modern }, priorCost);
      expect(pieces.join("")).toBe(modern);
      expect(pieces.reduce((sum, piece, at) => sum + priorCost(form[at], piece), 0)).toBeCloseTo(
        leastCost(form, modern),
      );
    }),
  );
});

test("a letter may stand for none or several, but not for a whole phrase", () => {
  const pairs = [
    ["estre", "être"],
    ["tẽps", "temps"],
    ["q", "quelque chose"],
  ].map(([form, modern]) => ({ form, modern }));
  expect(alignPieces(pairs).map(({ pieces }) => pieces.join("|"))).toEqual(["ê||t|r|e", "t|em|p|s", ""]);
});

test("words are aligned across joins, splits, signs and omissions", () => {
  const units = alignSentence(
    "Puis que le Roy, & dequoy il eſt ſi long-temps",
    "Puisque le roi et de quoi est si longtemps",
    FRENCH,
  );
  expect(units.map(({ old, modern }) => `${old}=${modern}`).join(", ")).toBe(
    "puis que=puisque, le=le, roy=roi, &=et, dequoy=de quoi, il=undefined, est=est, si=si, long-temps=longtemps",
  );
});

test("every old word is in one link, in order", () => {
  const sentence = fc.array(word(5), { maxLength: 25 });
  fc.assert(
    fc.property(sentence, sentence, (old, modern) => {
      expect(alignSentence(old.join(" "), modern.join(" "), FRENCH).flatMap(({ forms }) => forms)).toEqual(old);
    }),
  );
});

test("a join knows how often its words stood apart", () => {
  const rows = [
    ["il va par tout", "il va partout"],
    ["par tout le monde", "par tout le monde"],
    ["d'avantage", "davantage"],
    ["luy mesme", "lui-même"],
  ].map(([old, modern]) => ({ units: alignSentence(old, modern, FRENCH) }));
  expect(learnJoins(rows, FRENCH)).toEqual([
    { old: "par tout", modern: "partout", share: 1 / 2.5 },
    { old: "d' avantage", modern: "davantage", share: 1 / 1.5 },
    { old: "luy mesme", modern: "lui-même", share: 1 / 1.5 },
  ]);
});
