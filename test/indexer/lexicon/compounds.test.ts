import fc from "fast-check";
import { expect, test } from "vitest";
import { ALONE, ANY_PART, FIRST_PART, LAST_PART, MIDDLE_PART } from "../../../indexer/lexicon/analysis.js";
import { wordTableOf } from "../../../indexer/lexicon/automaton-builder.js";
import { Compounds } from "../../../indexer/lexicon/compounds.js";
import { acceptsWord, walk } from "../../../indexer/lexicon/lexicon.js";
import { WordMap } from "../../../indexer/lexicon/word-map.js";

const letters = (maxLength) => fc.string({ unit: fc.constantFrom("a", "b"), minLength: 1, maxLength });

function compoundsOf(roles, maxParts) {
  const { map, values } = wordTableOf<number>(roles);
  return new Compounds(new WordMap(map), (value) => values[value - 1], maxParts);
}

/** The number of boundaries in every division of the word. */
function divisions(roles, word, boundaries = 0) {
  const found = roles.get(word) & (boundaries === 0 ? ALONE : LAST_PART) ? [boundaries] : [];
  for (let cut = 1; cut < word.length; cut++) {
    if (roles.get(word.slice(0, cut)) & (boundaries === 0 ? FIRST_PART : MIDDLE_PART)) {
      found.push(...divisions(roles, word.slice(cut), boundaries + 1));
    }
  }
  return found;
}

test("the automaton and the divisions agree with trying every cut", () => {
  const parts = fc.array(fc.tuple(letters(3), fc.integer({ min: 1, max: ALONE | ANY_PART })), { maxLength: 10 });
  fc.assert(
    fc.property(parts, fc.array(letters(8), { minLength: 20 }), fc.integer({ min: 1, max: 5 }), (list, words, most) => {
      const roles = new Map(list);
      const compounds = compoundsOf(roles, most);
      for (const word of words) {
        const allowed = divisions(roles, word).filter((boundaries) => boundaries < most);
        expect(acceptsWord(compounds, word)).toBe(allowed.length > 0);
        expect(compounds.segmentations(word)[0]?.boundaries).toBe(
          allowed.length > 0 ? Math.min(...allowed) : undefined,
        );
        if (allowed.length === 0) continue;
        expect(compounds.boundaries(walk(compounds, compounds.start, word))).toBeLessThanOrEqual(Math.min(...allowed));
      }
    }),
    { numRuns: 60 },
  );
});

test("it answers rightly after its ring has gone round", () => {
  const compounds = compoundsOf(new Map(["a", "aa", "aab"].map((word) => [word, ALONE | ANY_PART])), 4);
  let right = 0;
  for (let i = 0; i < 400_000; i++)
    right += Number(acceptsWord(compounds, "aaaab") && !acceptsWord(compounds, "aaabb"));
  expect(right).toBe(400_000);
  expect(compounds.segmentations("a".repeat(10_000))).toEqual([]);
});
