import fc from "fast-check";
import { expect, test } from "vitest";
import { beamSearch } from "../../../../indexer/spelling/damage/beam-search.js";
import { Bigrams } from "../../../../indexer/spelling/damage/bigrams.js";
import { Channel, ChannelCounts } from "../../../../indexer/spelling/damage/channel.js";
import { confusionOf, Place, placeOf } from "../../../../indexer/spelling/damage/confusion.js";
import { weightedWords } from "../../../../indexer/spelling/damage/dictionaries.js";
import { forwardBackward } from "../../../../indexer/spelling/damage/forward-backward.js";
import { intactCount } from "../../../../indexer/spelling/damage/intact-count.js";
import { LetterModel } from "../../../../indexer/spelling/damage/letter-model.js";
import { Moves } from "../../../../indexer/spelling/damage/moves.js";
import { Paradigms } from "../../../../indexer/spelling/damage/paradigms.js";
import { describeDamage, withDamage } from "../../../../indexer/spelling/damage/readings.js";
import { Shapes, shapesOf } from "../../../../indexer/spelling/damage/shapes.js";
import { differences, SpellingHabits } from "../../../../indexer/spelling/damage/spelling-habits.js";
import { WeightedTrie } from "../../../../indexer/spelling/damage/weighted-trie.js";
import { trieOf } from "../../../../indexer/spelling/trie.js";
import { decodeDamage, encodeDamage } from "../../../../indexer/text/damage.js";
import { scratch } from "../../../support/files.js";

const ALPHABET = [..."cehmnr"];
const word = fc.string({ unit: fc.constantFrom(...ALPHABET), minLength: 1, maxLength: 5 });

test("an unbounded beam finds the word that a plain edit distance finds", () => {
  const channel = new Channel(ALPHABET, shapesOf());
  const moves = new Moves(channel);
  /** The cheapest way from `at` in the observed string, with no dropped letters. */
  const distance = (observed, truth, at = 0) => {
    if (at === observed.length) return truth === "" ? 0 : Infinity;
    let best = observed[at] === truth[0] ? distance(observed, truth.slice(1), at + 1) : Infinity;
    for (let end = at + 1; end <= Math.min(observed.length, at + 3); end++) {
      const [seen, place] = [observed.slice(at, end), placeOf(at, end, observed.length)];
      for (const letters of channel.truthsOf(seen).filter((own) => truth.startsWith(own))) {
        const rest = distance(observed, truth.slice(letters.length), end);
        best = Math.min(best, channel.cost(confusionOf(letters, seen, place)) + rest);
      }
    }
    return best;
  };
  fc.assert(
    fc.property(word, fc.uniqueArray(word, { minLength: 1, maxLength: 8 }), (observed, all) => {
      const words = all.filter((own) => own !== observed);
      const costs = new Map(words.map((own, at) => [own, at / 2]));
      const lattice = moves.latticeOf(observed).map((set, at) => (at % 4 === 0 ? undefined : set));
      const [path] = beamSearch(
        lattice,
        weightedWords(new WeightedTrie([...costs])),
        { width: 200, size: 500, results: 1, spread: 0 },
        200,
      );
      const least = Math.min(...words.map((own) => distance(observed, own) + costs.get(own)));
      const found = path?.reduce((sum, { cost }) => sum + cost, costs.get(path.map(({ truth }) => truth).join("")));
      expect(found ?? Infinity).toBeCloseTo(least, 3);
    }),
  );
});

test("forward-backward gives the posteriors that listing every path gives", () => {
  const score = fc.double({ min: -6, max: 0, noNaN: true });
  const token = fc.tuple(score, fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), score), { maxLength: 2 }));
  fc.assert(
    fc.property(fc.array(token, { minLength: 1, maxLength: 7 }), (tokens) => {
      const leaving = tokens.map(([own, others], start) =>
        [[1, own], ...others]
          .filter(([width]) => start + width <= tokens.length)
          .map(([width, score]) => ({ width, score, posterior: 1 })),
      );
      const link = (before, after, at) => Math.sin(before.score + 2 * after.score + at);
      const pathsFrom = (at) =>
        at === tokens.length
          ? [[]]
          : leaving[at].flatMap((arc) => pathsFrom(at + arc.width).map((rest) => [arc, ...rest]));
      const weight = (path) =>
        Math.exp(
          path.reduce(
            (sum, arc, at) =>
              sum +
              arc.score +
              (at
                ? link(
                    path[at - 1],
                    arc,
                    leaving.findIndex((own) => own.includes(arc)),
                  )
                : 0),
            0,
          ),
        );
      const total = (paths) => paths.reduce((sum, path) => sum + weight(path), 0);
      forwardBackward(leaving, link);
      const paths = pathsFrom(0);
      for (const arc of leaving.flat())
        expect(arc.posterior).toBeCloseTo(total(paths.filter((path) => path.includes(arc))) / total(paths), 6);
    }),
  );
});

test("after any letters, a letter model's probabilities sum to nearly one, and favour what it has seen", () => {
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), word, (words, prefix) => {
      const model = new LetterModel(ALPHABET, words);
      const state = [...prefix].reduce(
        (from, letter) => model.targets[model.arc(from, letter.charCodeAt(0))],
        model.start,
      );
      const costs = [
        model.endCost(state),
        ...ALPHABET.map((letter) => model.costs[model.arc(state, letter.charCodeAt(0))]),
      ];
      const sum = costs.reduce((total, cost) => total + Math.exp(-cost), 0);
      expect(sum).toBeGreaterThan(0.85);
      expect(sum).toBeLessThan(1.0001);
    }),
  );
  const model = new LetterModel(ALPHABET, ["hence", "hen", "rench"]);
  expect(model.cost("hench")).toBeLessThan(model.cost("hcnch") - 3);
});

test("a confusion is learned from many words, and not from one", () => {
  const costAfter = (words) => {
    const counts = new ChannelCounts();
    counts.addWord("hen", 100);
    counts.addConfusion({ truth: "h", seen: "rc", place: Place.Start }, 20, words);
    return new Channel(ALPHABET, shapesOf(), counts).cost(confusionOf("h", "rc", Place.Start));
  };
  expect(costAfter(1)).toBe(Infinity);
  expect(costAfter(20)).toBeLessThan(3);
});

test("a pack adds its own look-alikes to those that all share", () => {
  const folder = scratch({ "shapes.txt": "\uFEFFþ : p : b  # thorn\r\n" });
  const [common, own] = [shapesOf(), shapesOf({ folders: [folder], fingerprint: folder })];
  expect(own.rate("þ", "p")).toBe(common.rate("h", "b"));
  expect(common.rate("þ", "p")).toBeLessThan(common.rate("h", "b") / 10);
  expect(own.telltales).toEqual([...common.telltales, ["þ", "b"]]);
  for (const line of ["m rn", "m :", "m n : u", "sch : fch"])
    expect(() => new Shapes().add(`\n${line}`, "shapes.txt")).toThrow("shapes.txt:2");
});

test("a form that recurs no more than damage predicts is no word, and one that recurs far more is", () => {
  expect(intactCount(200, 180, 1e-3)).toBeLessThan(2);
  expect(intactCount(200, 2, 1e-3)).toBeGreaterThan(190);
  expect(intactCount(1, 0.3, 0.1)).toBeGreaterThan(0.25);
});

test("a pair of words does not vouch for itself", () => {
  const bigrams = new Bigrams();
  for (let other = 10; other < 40; other++) bigrams.add(other, other + 1);
  bigrams.add(1, 2);
  expect(bigrams.association(1, 2, -1, -1)).toBeGreaterThan(1);
  expect(bigrams.association(1, 2, 1, 2)).toBe(0);
});

test("a weighted trie has its words at their costs, and each prefix at that of its cheapest word", () => {
  // "é" and "i" share a bit.
  const text = fc.string({ unit: fc.constantFrom(..."aié"), minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.dictionary(text, fc.nat(20)), text, (costs, asked) => {
      const trie = new WeightedTrie(Object.entries(costs));
      const node = trie.walk(0, asked);
      const longer = Object.keys(costs).filter((own) => own.startsWith(asked));
      expect(node < 0 ? Infinity : trie.wordCost(node)).toBe(costs[asked] ?? Infinity);
      expect(node < 0 ? Infinity : trie.least(node)).toBe(Math.min(...longer.map((own) => costs[own])));
    }),
  );
});

test("a collection's habits read a new word, and habits that it lacks do not", () => {
  const modern = ["love", "have", "give", "ever", "over", "dog", "cat", "hat", "bag", "log"];
  const old = modern.map((own) => (own.includes("v") ? own.replace("v", "u") : `${own}e`));
  const habits = new SpellingHabits(old.map((own, at) => [own, modern[at]]));
  const lexicon = trieOf(["heaven", "seven", "lemon"]);
  expect(["heauene", "seuen", "lymon"].map((own) => habits.read(own, lexicon))).toEqual(["heaven", "seven", undefined]);
  expect(differences("vvorlde", "world")).toEqual([
    ["vv", "w"],
    ["e", ""],
  ]);
});

test("an ending that many stems take makes a new word likely", () => {
  const stems = ["king", "ship", "ground", "horse", "letter", "town", "road", "field"];
  const paradigms = new Paradigms([...stems, ...stems.map((stem) => `${stem}s`), "wound"]);
  expect(paradigms.probability("wounds")).toBeGreaterThan(0.2);
  expect(paradigms.probability("woundt")).toBe(0);
});

test.each([
  ["tbe", "the", "“b” for “h”"],
  ["frorn", "from", "“rn” for “m”"],
  ["parlia ment", "parliament", "a stray space"],
  ["gover. nment", "government", "a stray “.”"],
  ["havebeen", "have been", "a lost space"],
  ["pri5oer", "prisoner", "“5” for “s”, a lost “n”"],
])("%s for %s is explained", (seen, restored, why) => expect(describeDamage(seen, restored)).toBe(why));

test("a damaged form reads as its restored spelling does, and a real word keeps its own reading", () => {
  const reading = (modern, origin, why = "") => ({ modern, lemmas: [[modern]], p: 1, origin, why });
  const restorations = decodeDamage(encodeDamage([{ restored: "saue", p: 0.95 }]));
  const read = () => [reading("save", "rules", "u → v")];
  const [restored, own] = withDamage("faue", [reading("faue", "modern")], restorations, read, { elision: false });
  expect(restored).toEqual({ ...reading("save", "damage", "“f” for “s”; then u → v"), p: 0.95, restored: "saue" });
  expect(own).toMatchObject({ modern: "faue", p: expect.closeTo(0.05) });
});
