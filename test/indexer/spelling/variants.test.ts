import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRules } from "../../../indexer/spelling/rules/parse.js";
import { runExamples } from "../../../indexer/tools/examples.js";
import { smallNormaliser } from "../../support/pack.js";

const RULES = "variant or -> our / hon|col _\nvariant is -> iz / . . . _ e";
const WORDS = `honor honour honors:honor honours:honour for four color colour colorise colourise colorize colourize rise rize`;
const { vocabulary } = smallNormaliser(RULES, WORDS).proposer;

test("variants hold both ways, in their contexts, and only between words of the lexicon", () => {
  expect(["honor", "honours", "for", "rise", "honorly"].map(vocabulary.variants)).toEqual([
    ["honour"],
    ["honors"],
    [],
    [],
    [],
  ]);
});

test("several rules combine, and all the spellings share the lemma on the right", () => {
  expect(vocabulary.variants("colourise").sort()).toEqual(["colorise", "colorize", "colourize"]);
  expect(["colorise", "colorize", "honors"].flatMap(vocabulary.lemmas)).toEqual(["colourize", "colourize", "honour"]);
});

test("neither spelling is changed", () => {
  expect(smallNormaliser(RULES, WORDS).read("honor", "lower")).toMatchObject([{ modern: "honor", p: 1 }]);
});

test("being a variant is symmetric", () => {
  const words = fc.uniqueArray(fc.stringMatching(/^[ab]{1,3}$/), { minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(words, (list) => {
      const { variants } = smallNormaliser("variant a -> b / _ a\nvariant 0 -> b / _ $", list.join(" ")).proposer
        .vocabulary;
      for (const word of list) for (const other of variants(word)) expect(variants(other)).toContain(word);
    }),
  );
});

test("a variant's examples are run as pairs of spellings", () => {
  const { total, failures } = runExamples(
    smallNormaliser("variant or -> our / hon _  e.g. honor = honour, for = four", WORDS),
  );
  expect([total, failures.map(({ example }) => example.old)]).toEqual([2, ["for"]]);
});

test.each(["variant a => b", "variant a -> b; cost 1", "variant a -> a + b"])("%s is refused", (line) => {
  expect(() => parseRules(line, "x.rules")).toThrow(/line 1: a variant has ->/);
});
