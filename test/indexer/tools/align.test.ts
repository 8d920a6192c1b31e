import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseRules } from "../../../indexer/spelling/rules/parse.js";
import { alignLetters } from "../../../indexer/text/align-letters.js";
import { alignmentReport, alignPair, parsePairs, showAlignment, suggestCosts } from "../../../indexer/tools/align.js";
import { costOf, deriveRules } from "../../../indexer/tools/derive-rules.js";
import { phoneticDistance } from "../../../indexer/tools/phonetic-distance.js";
import { smallNormaliser } from "../../support/pack.js";

const pairsOf = (text) => text.split(",").map((pair) => pair.trim().split("="));
const derived = (text, least = 1) =>
  deriveRules(pairsOf(text).map(alignPair), least).map((rule) => `${rule.text}: ${rule.count}/${rule.opportunities}`);

describe("alignment", () => {
  function slowCost(a, b, i = 0, j = 0) {
    const ways = [];
    if (i < a.length && j < b.length) ways.push(phoneticDistance(a[i], b[j]) + slowCost(a, b, i + 1, j + 1));
    if (i < a.length) ways.push(phoneticDistance(a[i], "", a[i - 1]) + slowCost(a, b, i + 1, j));
    if (j < b.length) ways.push(phoneticDistance("", b[j], b[j - 1]) + slowCost(a, b, i, j + 1));
    return ways.length > 0 ? Math.min(...ways) : 0;
  }

  it("is the cheapest of all, and spells both words", () => {
    const words = fc.string({ unit: fc.constantFrom(..."aäeuvkcsж'"), maxLength: 5 });
    fc.assert(
      fc.property(words, words, (a, b) => {
        const { columns, cost } = alignLetters(a, b, phoneticDistance);
        expect(cost).toBeCloseTo(slowCost(a, b));
        expect([0, 1].map((side) => columns.map((column) => column[side]).join(""))).toEqual([a, b]);
      }),
    );
  });

  it.each([
    ["corwes", "korvessa", "c:k o r w:v e s 0:s 0:a"],
    ["sinne", "sin", "s i n n:0 e:0"],
    ["loue", "love", "l o u:v e"],
    ["mesme", "même", "m e:ê s:0 m e"],
    ["pa", "ab", "p:0 a 0:b"],
    ["хлѣбъ", "хлеб", "х л ѣ:е б ъ:0"],
  ])("pairs the like sounds of %s and %s", (old, modern, shown) => {
    expect(showAlignment(alignPair([old, modern]))).toBe(shown);
  });
});

describe("derived rules", () => {
  it("count a change against its chances, in words that do not change too", () => {
    expect(derived("loue=love, haue=have, house=house, haaxi=haaksi, shalbe=shal be")).toEqual([
      "u -> v: 2/3",
      "x -> ks: 1/1",
      "0 -> +: 1/29",
    ]);
    expect(derived("loue=love, haue=have, haaxi=haaksi", 2)).toEqual(["u -> v: 2/2"]);
    expect([costOf(2, 3), costOf(1, 99)]).toEqual([0.5, 4.2]);
  });

  it("get the context that the pairs show", () => {
    const stems = "bed fen hem leg net peg red set vet web".split(" ");
    expect(derived(stems.map((stem) => `${stem}e=${stem}`).join())).toEqual(["e -> 0 / _ $: 10/10"]);
  });

  it("make a rule file for any pairs", () => {
    const words = fc
      .string({ unit: fc.constantFrom(..."abeé'-0 ,=#;/_|+$.ſ"), maxLength: 6 })
      .map((word) => `a${word}b`);
    fc.assert(
      fc.property(fc.array(fc.tuple(words, words), { minLength: 1 }), (pairs) => {
        const file = ["ab\tab", ...pairs.map((pair) => pair.join("\t"))].join("\n");
        expect(() => parseRules(alignmentReport(parsePairs(file, "f"), 1).join("\n"), "out")).not.toThrow();
      }),
      { numRuns: 300 },
    );
  });

  it("read their own pairs once pasted into a pack", () => {
    const rules = alignmentReport(pairsOf("cuolema=kuolema, hywäxi=hyväksi, edesä=edessä, and=xyzzy"), 1).join("\n");
    const normaliser = smallNormaliser(rules, "kuolema hyväksi edessä");
    expect(["cuolema", "hywäxi", "edesä"].map((old) => normaliser.read(old, "lower")[0].modern)).toEqual([
      "kuolema",
      "hyväksi",
      "edessä",
    ]);
    expect(rules).toContain("too unlike");
  });

  it("price a pack's own rules, and name the pairs that it cannot reach", () => {
    const normaliser = smallNormaliser("u -> v\ne -> 0 / _ $\nq -> k", "love");
    const { costs, unreached } = suggestCosts(
      normaliser,
      pairsOf("loue=love, house=house, soone=soon, citie=city").map(alignPair),
    );
    expect(costs.map(({ rule, count, opportunities: chances }) => [rule.text, count, chances])).toEqual([
      ["u -> v", 1, 2],
      ["e -> 0 / _ $", 1, 3],
    ]);
    expect(unreached.map(({ old }) => old)).toEqual(["citie"]);
  });
});

it("reads pairs of words and of sentences, and names a bad line", () => {
  expect(parsePairs("# note\nLoue\tlove|luv\tlemma\nloue = love\n\nſo it\tso yt\n.\t.\nx\t_\n", "f")).toEqual([
    ["loue", "love"],
    ["so", "so"],
    ["it", "yt"],
  ]);
  expect(() => parsePairs("a = b\nloue love", "f")).toThrow("f, line 2: expected");
  expect(() => parsePairs("\n", "f")).toThrow("holds no pairs");
});
