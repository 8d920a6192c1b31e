import { describe, expect, it } from "vitest";
import { describeResults, runExamples } from "../../../indexer/tools/examples.js";
import { explain } from "../../../indexer/tools/explain.js";
import { oldSpellings } from "../../../indexer/tools/generate.js";
import { smallNormaliser } from "../../support/pack.js";

const normaliser = smallNormaliser(
  `vv => w
   e -> 0 / _ $; cost 0.5
   u -> v / _ e
   ar -> ear; cost 3
   a -> o; cost 9
   slip f -> s
   word hath = has [have]
   join my + self
   archaic knowe
   ō -> o; cost 0`,
  "war wear wore love know knowe such my self myself has",
);
const explained = (word, wanted, casing = "lower") =>
  explain(normaliser, word, casing, wanted).join("\n").replace(/ +/g, " ");

describe("explain", () => {
  it("shows each rewrite and edit with its line, and why a candidate fell", () => {
    expect(explained("VVare")).toBe(
      [
        'Read as "vvare".',
        "No exception.",
        "Not in the lexicon.",
        "Obligatory rewrites:",
        " vvare → ware vv => w (test.rules:1)",
        "Candidates:",
        " war: total 0.5, p 1",
        " +0 vv → w vv => w (test.rules:1)",
        " +0.5 e → ∅ e -> 0 / _ $ (test.rules:2)",
        " wear: total 3.5, dropped: under leastProbability (0.1)",
        " +0 vv → w vv => w (test.rules:1)",
        " +3 ar → ear ar -> ear (test.rules:4)",
        " +0.5 e → ∅ e -> 0 / _ $ (test.rules:2)",
        " ware: total 8, dropped: under leastProbability (0.1)",
        " +0 vv → w vv => w (test.rules:1)",
        " +8 not in the lexicon",
        "Not considered:",
        " wore cost 9 vv → w, a → o over the cutoff (8)",
        "Readings:",
        " war [war] p 1 rules",
      ].join("\n"),
    );
  });

  it.each([
    ["hath", undefined, "Exception at test.rules:7"],
    ["knowe", undefined, "listed as archaic"],
    ["fuch", undefined, "Taken as a slip:\n such"],
    ["my selfe", undefined, "Joins:\n join my + self (test.rules:8)"],
    ["zue", undefined, "lead to no reading:\n u -> v / _ e (test.rules:3)"],
    ["haue", "have", 'The lexicon lacks "have"'],
    ["haue", "have", "reach it at a cost of 1"],
    ["loue", "war", "No rules lead there"],
    ["a".repeat(10_000), "war", "more than 64 letters"],
    ["", undefined, "no letter"],
  ])("case %#", (word, wanted, text) => {
    expect(explained(word, wanted)).toContain(text);
  });

  it("holds a name to its own cutoff", () => {
    expect(explained("ware", undefined, "name")).toContain("wear cost 3.5 ar → ear, e → ∅ over the cutoff (3)");
  });
});

describe("generate", () => {
  const forms = (word, limit = 20) => oldSpellings(normaliser, word, limit).map(({ form }) => form);

  it("runs rules, exceptions and joins backwards, with rare signs last", () => {
    expect(forms("love").slice(0, 3)).toEqual(["lovee", "loue", "louee"]);
    expect(forms("love")).toContain("lōve");
    expect(forms("has")).toEqual(["hath", "hase"]);
    expect(forms("myself")).toEqual(["my self", "myselfe"]);
    expect(forms("love", 1)).toEqual(["lovee"]);
  });

  it("keeps to contexts, and to the limit on length", () => {
    expect(forms("vvv")).not.toContain("uvv");
    expect(forms("a".repeat(10_000))).toEqual([]);
  });
});

it("reports the examples that fail, of every kind", () => {
  const pack = smallNormaliser(
    `u -> v  e.g. loue = love, loue = live
     word bee = be (0.9) | bee (0.1)  e.g. bee ~ bee, bee = bee
     gloss pix = a box  e.g. pix = pix [a box]
     rewrite for to -> to
       e.g. for to loue = to love, for to = for`,
    "love",
  );
  expect(describeResults("test", runExamples(pack))).toEqual([
    'test.rules:1: "loue" should be "live", but gives "love"',
    'test.rules:2: "bee" should be "bee", but gives "be", "bee"',
    'test.rules:5: "for to" should be "for", but gives "to"',
    "test: 7 examples, 3 failed.",
  ]);
});
