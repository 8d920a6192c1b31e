import { describe, expect, test } from "vitest";
import { lexiconOfWords } from "../../../indexer/lexicon/word-list.js";
import { casingOf } from "../../../indexer/spelling/evidence.js";
import { ruleNormaliser } from "../../../indexer/spelling/rule-normaliser.js";
import { parseRules } from "../../../indexer/spelling/rules/parse.js";
import { DEFAULT_RANKING, DEFAULT_SETTINGS } from "../../../indexer/spelling/settings.js";

function reader(rules, lexicon, ranking = {}) {
  const normaliser = ruleNormaliser({
    id: "test",
    folders: [],
    fingerprint: "",
    settings: { ...DEFAULT_SETTINGS, ranking: { ...DEFAULT_RANKING, ...ranking } },
    rules: parseRules(rules, "test.rules"),
    lexicon,
  });
  return (word, casing = "lower") => normaliser.read(word, casing).map(({ modern }) => modern);
}

const words = (list) => lexiconOfWords(list.split(" ").map((word) => ({ word })));

describe("the guess", () => {
  const ranking = { unknownWordCost: 1, unknownLetterCost: 0.5 };

  test("beats a dear rule in a short form, and loses to it in a long one", () => {
    const read = reader("a -> e; cost 4", words("hem independent"), ranking);
    expect(read("ham")[0]).toBe("ham");
    expect(read("independant")[0]).toBe("independent");
  });

  test("is cheaper for a form with a capital", () => {
    const read = reader("a -> e; cost 3", words("scheme"), { ...ranking, capitalDiscount: 2 });
    expect(read("schame")[0]).toBe("scheme");
    expect(read("schame", "capital")[0]).toBe("schame");
  });
});

describe("a slip", () => {
  const rules = "u -> et; cost 4\nslip f -> s; cost 0.5\nslip c -> e; cost 6";

  test("comes before a dearer reading by the rules, which stays", () => {
    expect(reader(rules, words("such fetch"))("fuch")).toEqual(["such", "fetch"]);
  });

  test("is passed over when a rule or the guess is cheaper", () => {
    expect(reader(`${rules}\ne -> 0; cost 0.2`, words("fun sune"))("fune")).toEqual(["fun"]);
    expect(reader(rules, words("they"), { unknownWordCost: 4 })("thcy")).toEqual(["thcy"]);
  });

  test("leaves a modern word alone", () => {
    expect(reader(rules, words("fame same"), { modernWordCost: 1 })("fame")).toEqual(["fame"]);
  });

  test("stands behind the form's own reading in a name", () => {
    expect(reader(rules, words("Jerusalem"))("jerufalem", "name")).toEqual(["jerufalem", "jerusalem"]);
  });
});

test("a rule can overrule a chance compound", () => {
  const lexicon = words("riiklise riikliku");
  const entries = (word) => lexicon.entries(word).map((entry) => ({ ...entry, boundaries: +(word === "riiklise") }));
  const withCompound = Object.create(lexicon, { entries: { value: entries } });
  expect(reader("se -> ku; cost 1", withCompound)("riiklise")[0]).toBe("riikliku");
});

test("only rules within modernCutoff touch a modern word", () => {
  const read = reader("ez -> és; cost 0.2\nz -> s; cost 1", words("cachez cachés caches"), {
    modernWordCost: 0,
    modernCutoff: 0.5,
  });
  expect(read("cachez")).toEqual(["cachez", "cachés"]);
});

test("a few capitals do not make a common word a possible name", () => {
  expect(casingOf({ count: 10, inLowerCase: 8, asName: 1 })).toBe("lower");
  expect(casingOf({ count: 10, inLowerCase: 2, asName: 8 })).toBe("capital");
  expect(casingOf({ count: 10, inLowerCase: 0, asName: 8 })).toBe("name");
});

test("a compound that is nearer than the best candidate stays", () => {
  const lexicon = words("kauppamies kauppaamies");
  const entries = (word) => lexicon.entries(word).map((entry) => ({ ...entry, boundaries: +(word === "kauppamies") }));
  const withCompound = Object.create(lexicon, { entries: { value: entries } });
  expect(reader("a -> aa; cost 1", withCompound)("kauppamies")).toEqual(["kauppaamies", "kauppamies"]);
});

test("`rareCutoff` lets dearer rules apply to a word of the lexicon that nobody uses", () => {
  const lexicon = lexiconOfWords([
    { word: "lagrima" },
    { word: "lacrima", count: 1 },
    { word: "lago", count: 1 },
    { word: "laco", count: 1 },
  ]);
  const read = reader("g -> c; cost 2", lexicon, { modernWordCost: 0, modernCutoff: 1, rareCutoff: 3 });
  expect([read("lagrima")[0], read("lago")]).toEqual(["lacrima", ["lago"]]);
});
