import fc from "fast-check";
import { expect, test } from "vitest";
import { editModel, editsOf, fits } from "../../../indexer/spelling/edits.js";
import { parseRules } from "../../../indexer/spelling/rules/parse.js";

const context = (edge) => {
  const item = fc.constantFrom("a", "b", "ab", "V", "!a", "!V", "a?", "V*", "b+", ".", `(a|${edge})`, edge);
  return fc.array(item, { maxLength: 3 }).map((items) => items.join(" "));
};
const rule = fc
  .tuple(fc.constantFrom("a", "b", "ab", "abé", "V"), context("^"), context("$"), fc.integer({ min: 1, max: 4 }))
  .map(([old, left, right, cost]) => `${old} -> x / ${left} _ ${right}; cost ${cost}`);

test("the edits at each place are those that fit there, the cheapest first, whatever was asked before", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "é"), maxLength: 6 });
  fc.assert(
    fc.property(fc.array(rule, { maxLength: 8 }), fc.array(word, { minLength: 10, maxLength: 30 }), (rules, words) => {
      const edits = editsOf(parseRules(["set V = a é", ...rules].join("\n"), "test.rules").rules);
      const model = editModel(edits);
      for (const own of words) {
        for (const [at, listed] of model(own).entries()) {
          const expected = edits.filter((edit) => fits(edit, own, at)).sort((a, b) => a.cost - b.cost);
          expect(listed.map((edit) => edits.indexOf(edit)).sort()).toEqual(
            expected.map((edit) => edits.indexOf(edit)).sort(),
          );
          expect(listed.map(({ cost }) => cost)).toEqual(expected.map(({ cost }) => cost));
        }
      }
    }),
  );
});
