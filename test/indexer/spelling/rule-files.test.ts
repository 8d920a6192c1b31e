import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OlimError } from "../../../indexer/errors.js";
import { ANY_SPELLING, backwardNormaliser } from "../../../indexer/spelling/backward.js";
import { editModel } from "../../../indexer/spelling/edits.js";
import { parseRules } from "../../../indexer/spelling/rules/parse.js";
import { search } from "../../../indexer/spelling/search.js";
import { trieOf } from "../../../indexer/spelling/trie.js";
import { readWhole } from "../../../indexer/spelling/whole-word.js";
import { smallNormaliser } from "../../support/pack.js";

const read = (rules, words, form, casing = "lower") =>
  readWhole(smallNormaliser(rules, words), form, casing).map(({ modern }) => modern);

describe("rules", () => {
  test.each([
    ["a context", "set V = a e o\nu -> v / _ V", "love ovr", { loue: "love", our: "our" }],
    ["word edges", "e -> 0 / _ $", "sin sn", { sine: "sin", sen: "sen" }],
    ["a negated context", "y -> i / !a _", "bi ai", { by: "bi", ay: "ay" }],
    ["one member throughout", "set C = n r\nC C -> C", "sin sir", { sinn: "sin", sinr: "sinr" }],
    ["obligatory rules, in order", "w => v\nv => f", "other", { wine: "fine" }],
    ["modern words, which are exempt", "w => v", "wine vine", { wine: "wine" }],
    ["archaic words, which are not", "yj -> ji\narchaic *cyj", "racyj racji", { racyj: "racji" }],
    ["a sure rule", "i -> j / ^ _; sure\ne -> 0 / _ $", "other", { iaspe: "jaspe" }],
    ["a split", "nie -> nie + / ^ _", "nie ma", { niema: "nie ma", niemo: "niemo" }],
    ["a stem", "stem bisquet = biscuit", "biscuit biscuits", { bisquets: "biscuits" }],
    [
      "a join, in any spelling",
      "e -> 0\njoin my + self",
      "my self myself",
      { "my selfe": "myself", "my-self": "myself" },
    ],
    ["an entry for several words", "word to morow = tomorrow", "to", { "to morow": "tomorrow" }],
    ["an added word", "e -> 0\nmodern cog", "other", { coge: "cog" }],
    ["an illegible letter", "", "voyage", { "vo•age": "voyage" }],
    ["Roman numerals", "", "other", { xiij: "xiii" }],
  ])("%s", (_name, rules, words, expected) => {
    expect(Object.fromEntries(Object.keys(expected).map((form) => [form, read(rules, words, form)[0]]))).toEqual(
      expected,
    );
  });

  test("the cheaper rule's reading comes first, and a slip never takes the form's own away", () => {
    expect(read("y -> i; cost 2\ny -> e; cost 1", "bid bed", "byd")).toEqual(["bed", "bid"]);
    expect(read("slip f -> s", "such", "fuch").sort()).toEqual(["fuch", "such"]);
  });

  test("hyphenated words are closed up, but not made into a third word", () => {
    expect(read("e -> 0", "sea coast seacoast", "sea-coaste")).toEqual(["sea-coast", "seacoast"]);
    expect(read("0 -> s", "dit il distil", "dit-il")).toEqual(["dit-il"]);
  });

  test("neither a huge word nor rules that feed themselves can hang it", () => {
    const rules = `0 -> a; cost 0\na -> a a; cost 0\na -> 0; cost 0\n${"a => a a\n".repeat(40)}`;
    expect(read(rules, "b", "a".repeat(10_000))).toEqual(["a".repeat(10_000)]);
    expect(read(rules, `${"a".repeat(60)}b`, "a".repeat(30))[0]).toMatch(/^a+$/);
  });

  test("run backwards, rules give the old spellings whose contexts hold", () => {
    const backward = backwardNormaliser(smallNormaliser("u -> v / _ e\ne -> 0 / _ $", "love"));
    const olds = backward("love", ANY_SPELLING, { cutoff: 2, beam: 2, results: 20 }).map(({ word }) => word);
    expect(olds.sort()).toEqual(["loue", "louee", "lovee"]);
  });
});

describe("a faulty rule file", () => {
  test.each([
    ["u -> v / _ V", /no set called V/],
    ["u -> v / e", /one _/],
    ["u -> v; cost much", /not a cost/],
    ["u -> v; period 1700-1600", /not a period/],
    ["u -> u", /changes nothing/],
    ["u => v|w", /leaves no choice/],
    ["u -> v / $ _", /start of the word/],
    ["u -> v e.g. loue", /not an example/],
    ["word hath", /word old = modern/],
    ["join my", /2 to 4 parts/],
    ["love", /expected a rule/],
  ])("%s names its file, line and cause", (line, cause) => {
    expect(() => parseRules(`# first\n${line}`, "my.rules")).toThrow(
      new RegExp(`^my.rules, line 2: .*${cause.source}`),
    );
  });

  test("any line is either understood or refused in the user's terms", () => {
    const pieces = [
      ..."ab0V.^$_/|!*+?()[]=;,\\ ",
      " ",
      "->",
      "=>",
      "set ",
      "word ",
      "join ",
      "stem ",
      "modern ",
      "archaic ",
      "cost 1",
      "e.g.",
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 14 }), (line) => {
        try {
          expect(read(`set V = a b\n${line.join("")}`, "a b ab", "aba").length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(OlimError);
        }
      }),
      { numRuns: 1500 },
    );
  });
});

test("the guided search finds what trying every rewrite finds, at the same cost", () => {
  const letters = (minLength, maxLength) => fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength, maxLength });
  const edit = fc.record({ old: letters(0, 2), modern: letters(0, 2), cost: fc.integer({ min: 1, max: 3 }) });
  const CUTOFF = 4;
  fc.assert(
    fc.property(
      fc.array(edit, { maxLength: 5 }),
      fc.array(letters(1, 4), { maxLength: 30 }),
      letters(1, 4),
      (edits, words, word) => {
        const cheapest = {};
        const tryAll = (at, output, cost, inserted) => {
          if (cost > CUTOFF) return;
          if (at === word.length && words.includes(output)) cheapest[output] = Math.min(cost, cheapest[output] ?? cost);
          if (at < word.length) tryAll(at + 1, output + word[at], cost, false);
          for (const { old, modern, cost: own } of edits) {
            if (word.startsWith(old, at) && !(inserted && old === ""))
              tryAll(at + old.length, output + modern, cost + own, old === "");
          }
        };
        tryAll(0, "", 0, false);
        const found = search(word, editModel(edits)(word), trieOf(words), {
          cutoff: CUTOFF,
          beam: CUTOFF,
          results: 100,
        });
        expect(Object.fromEntries(found.map((own) => [own.word, own.cost]))).toEqual(cheapest);
      },
    ),
    { numRuns: 1000 },
  );
});
