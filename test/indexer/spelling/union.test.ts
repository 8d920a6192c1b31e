import fc from "fast-check";
import { expect, test } from "vitest";
import { acceptsWord } from "../../../indexer/lexicon/lexicon.js";
import { search } from "../../../indexer/spelling/search.js";
import { trieOf } from "../../../indexer/spelling/trie.js";
import { unionWithWords } from "../../../indexer/spelling/union.js";

test("holds the words of both, and no others", () => {
  const words = fc.array(fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 4 }));
  fc.assert(
    fc.property(words, words, words, (known, added, others) => {
      const union = unionWithWords(trieOf(known), added);
      for (const word of [...known, ...added, ...others]) {
        expect(acceptsWord(union, word)).toBe(known.includes(word) || added.includes(word));
      }
    }),
  );
});

test("a split may take a word from each", () => {
  const lattice = Array.from("gdziebym ", () => [{ old: "", modern: " ", cost: 1 }]);
  const found = search("gdziebym", lattice, unionWithWords(trieOf(["gdzie"]), ["bym"]), {
    cutoff: 5,
    beam: 5,
    results: 5,
  });
  expect(found.map(({ word }) => word)).toEqual(["gdzie bym"]);
});
