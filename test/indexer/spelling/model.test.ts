import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ANY_SPELLING } from "../../../indexer/spelling/backward.js";
import { loadNormaliser } from "../../../indexer/spelling/load.js";
import { decode, forcedPath, wordOf } from "../../../indexer/spelling/model/beam-search.js";
import { decodeContainer, encodeContainer } from "../../../indexer/spelling/model/container.js";
import { HashedCounts } from "../../../indexer/spelling/model/counts.js";
import { MAX_FEATURES, windowFeatures } from "../../../indexer/spelling/model/letter-features.js";
import { classify, MAX_PIECES, rowOf } from "../../../indexer/spelling/model/letters.js";
import { countNgrams, NgramModel } from "../../../indexer/spelling/model/ngrams.js";
import { sentenceReader } from "../../../indexer/spelling/sentence.js";
import { trieOf } from "../../../indexer/spelling/trie.js";

const word = (maxLength) => fc.string({ unit: fc.constantFrom(..."abc"), minLength: 1, maxLength });

test("counts agree with a Map, also after being stored", () => {
  const key = fc.oneof(fc.integer({ min: 2 }), fc.integer({ min: -20, max: -1 }), fc.integer({ max: -1 }));
  fc.assert(
    fc.property(fc.array(fc.tuple(key, fc.nat(99)), { maxLength: 900, size: "max" }), (added) => {
      const [counts, plain] = [new HashedCounts(), new Map()];
      for (const [at, amount] of added) {
        counts.add(at, amount);
        plain.set(at, (plain.get(at) ?? 0) + amount);
      }
      const stored = new HashedCounts(decodeContainer(encodeContainer(counts.toData()), "").content);
      expect([...plain.keys()].map((at) => stored.get(at))).toEqual([...plain.values()]);
    }),
    { numRuns: 20 },
  );
});

test("after any history, the probabilities of the next symbol sum to 1", () => {
  const sequence = fc.array(fc.integer({ min: 1, max: 4 }), { maxLength: 8 });
  fc.assert(
    fc.property(fc.array(sequence), sequence, fc.integer({ min: 2, max: 6 }), (corpus, history, order) => {
      const ngrams = new NgramModel(countNgrams(corpus, order));
      let state = ngrams.start;
      for (const symbol of history) {
        ngrams.step(state, symbol);
        state = ngrams.reached;
      }
      const chances = Array.from({ length: 200 }, (_, symbol) => Math.exp(-ngrams.step(state, symbol)));
      expect(chances.reduce((sum, chance) => sum + chance)).toBeCloseTo(1, 4);
    }),
  );
});

test("a letter's probabilities are the softmax of its features' weights", () => {
  const weights = new Float32Array(256 + MAX_PIECES).map((_, at) => Math.sin(at) / 4);
  fc.assert(
    fc.property(word(6), (form) => {
      const features = windowFeatures(form);
      const at = form.length - 1;
      const hashes = [...features.hashes.slice(at * MAX_FEATURES, at * MAX_FEATURES + features.used)];
      const score = (piece) => hashes.reduce((sum, hash) => sum + weights[rowOf(hash, weights) + piece], 0);
      const chances = new Float64Array(MAX_PIECES);
      classify(weights, features, at, 2, chances);
      expect(chances[0]).toBeCloseTo(1 / (1 + Math.exp(score(1) - score(0))));
    }),
  );
});

const lattices = fc.array(
  fc
    .uniqueArray(fc.tuple(fc.constantFrom("", "a", "b", "ab", "c"), fc.nat(9)), {
      minLength: 1,
      selector: ([piece]) => piece,
    })
    .map((options) => options.map(([piece, cost]) => ({ piece, cost, symbol: 1 })).sort((a, b) => a.cost - b.cost)),
  { minLength: 1, maxLength: 3 },
);
const costOf = (path) => path.reduce((sum, { cost }) => sum + cost, 0);

function cheapestByWord(lattice) {
  const paths = lattice.reduce(
    (heads, options) => heads.flatMap((head) => options.map((last) => [...head, last])),
    [[]],
  );
  return new Map(paths.sort((a, b) => costOf(b) - costOf(a)).map((path) => [wordOf(path), costOf(path)]));
}

test("a wide beam finds every word of the automaton at its least cost", () => {
  const [ngrams, beam] = [new NgramModel(countNgrams([], 2)), { width: 200, margin: 99, results: 200 }];
  const costs = (found) => new Map([...found].map(([reached, path]) => [reached, costOf(path)]));
  fc.assert(
    fc.property(lattices, fc.array(word(3)), (lattice, words) => {
      const all = cheapestByWord(lattice);
      expect(costs(decode(lattice, ngrams, ANY_SPELLING, beam))).toEqual(all);
      const listed = new Map([...all].filter(([reached]) => words.includes(reached)));
      expect(costs(decode(lattice, ngrams, trieOf(words), beam))).toEqual(listed);
    }),
  );
});

test("any word has a path, and no dearer than the lattice's own", () => {
  fc.assert(
    fc.property(lattices, word(5), (lattice, wanted) => {
      const path = forcedPath("x".repeat(lattice.length), lattice, wanted);
      expect(wordOf(path)).toBe(wanted);
      expect(costOf(path)).toBeLessThanOrEqual(cheapestByWord(lattice).get(wanted) ?? Number.POSITIVE_INFINITY);
    }),
  );
});

test("a model of format 1 reads as it did when it was written", async () => {
  const normaliser = await loadNormaliser({ model: join(import.meta.dirname, "../learn/fixtures/format-1.olim") });
  const read = sentenceReader(normaliser)(["Wackory", "na", "ho", "tis", "bowẽ"]);
  expect(
    read.map((readings) => readings.map(({ modern, p }) => `${modern} ${p.toFixed(3)}`).join(", ")),
  ).toMatchInlineSnapshot(`
    [
      "vakori 0.451",
      "na 0.999",
      "hó 0.940, ho 0.055",
      "it is 0.992",
      "bove 0.305, bovi 0.109, bova 0.097, bovẽ 0.072, bovo 0.062",
    ]
  `);
});
