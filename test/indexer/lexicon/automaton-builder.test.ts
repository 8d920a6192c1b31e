import fc from "fast-check";
import { expect, test } from "vitest";
import { AutomatonBuilder, wordTableOf } from "../../../indexer/lexicon/automaton-builder.js";
import { WordMap } from "../../../indexer/lexicon/word-map.js";

const word = fc.string({ unit: fc.constantFrom(..."abõ"), maxLength: 4 });
const paradigm = fc.array(fc.tuple(word, fc.integer({ min: 1, max: 3 })), { maxLength: 5 });

function listed(map, limit?) {
  const found = [];
  map.forEach((key, value) => {
    found.push([key, value]);
  }, limit);
  return found;
}

test("heads and shared endings make the minimal automaton of the words that they spell", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(word, paradigm), { maxLength: 8 }), (stems) => {
      const builder = new AutomatonBuilder(Math.max);
      const parts = new Map();
      const expected = new Map();
      for (const [head, endings] of stems) {
        const tails = new Map();
        for (const [ending, value] of endings) {
          builder.addPart(tails, ending, builder.leaf(value));
          expected.set(head + ending, Math.max(value, expected.get(head + ending) ?? 0));
        }
        builder.addPart(parts, head, builder.join(tails));
      }
      // Settling drops the words with the value 3.
      const kept = [...expected].filter(([, value]) => value !== 3).sort(([a], [b]) => (a < b ? -1 : 1));
      const map = new WordMap(builder.finish(builder.join(parts), (value) => value % 3));
      expect(listed(map)).toEqual(kept);
      for (const [key, value] of expected) expect(map.get(key)).toBe(value % 3);

      const prefixes = kept.flatMap(([key]) => Array.from({ length: key.length + 1 }, (_, n) => key.slice(0, n)));
      const futureOf = (prefix) =>
        String(kept.filter(([key]) => key.startsWith(prefix)).map(([key, value]) => key.slice(prefix.length) + value));
      const deadState = 1;
      expect(map.values.length).toBe(new Set(prefixes.map(futureOf)).size + deadState);
    }),
  );
});

test("a sample is spread evenly over the words", () => {
  const { map } = wordTableOf(Array.from({ length: 1000 }, (_, n) => [String(1000 + n), true]));
  expect(listed(new WordMap(map), 4).map(([key]) => key)).toEqual(["1000", "1250", "1500", "1750"]);
});
