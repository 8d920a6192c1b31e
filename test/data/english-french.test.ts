import { describe, expect, test } from "vitest";
import { loadNormaliser } from "../../indexer/spelling/load.js";
import { loadPack } from "../../indexer/spelling/pack.js";
import { ruleNormaliser } from "../../indexer/spelling/rule-normaliser.js";
import { readWhole } from "../../indexer/spelling/whole-word.js";

const COMPILING = 120_000;

const PACKS = {
  en: {
    lemmas: { loueth: "love", spake: "speak", hast: "have", "lov'd": "love", honor: "honour", kine: "cow" },
    never: { foure: "for", owne: "one", vnto: "into", note: "not", fame: "same", liueth: "life", groweth: "growth" },
    names: ["shechem", "guaxaca", "powhatan"],
  },
  fr: {
    lemmas: { eſtoit: "être", ſceu: "savoir", vindrent: "venir", cuidoit: "cuider", coeurs: "cœur", veuë: "voir" },
    never: { mois: "mais", fois: "faire", où: "ou", admis: "ami", oeuvre: "ouvrir", rencontres: "rencontré" },
    names: ["oreste", "clorinde", "arnolphe"],
  },
};

describe.each(Object.entries(PACKS))("%s", { timeout: COMPILING }, (code, { lemmas, never, names }) => {
  const loading = loadPack(code).then(ruleNormaliser);
  const lemmasOf = async (form) => readWhole(await loading, form, "lower").flatMap((reading) => reading.lemmas.flat());

  test("every optional rule, slip and join has an example", async () => {
    const { rules, joins } = (await loading).pack.rules;
    const needing = [...rules.filter(({ kind }) => kind !== "obligatory"), ...joins.filter(({ entry }) => !entry)];
    expect(needing.filter(({ examples }) => examples.length === 0).map(({ text }) => text)).toEqual([]);
  });

  test.each(Object.entries(lemmas))("%s belongs to %s", async (form, lemma) => {
    expect(await lemmasOf(form)).toContain(lemma);
  });

  test.each(Object.entries(never))("%s is no form of %s", async (form, lemma) => {
    expect(await lemmasOf(form)).not.toContain(lemma);
  });

  test.each(names)("the name %s is not made into a word", async (name) => {
    expect((await loading).read(name, "name")[0].modern).toBe(name);
  });
});

describe("gaps of the lexicon, with the packs' weights", { timeout: COMPILING }, () => {
  const loading = Object.fromEntries(["en", "fr"].map((lang) => [lang, loadNormaliser({ lang })]));
  const lemmasOf = async (lang, form) =>
    (await loading[lang]).read(form, "lower").flatMap(({ lemmas }) => lemmas.flat());

  test.each([
    ["en", "negroes", "negro"],
    ["en", "englishmen", "englishman"],
    ["en", "wisdomes", "wisdom"],
    ["en", "cesar", "caesar"],
    ["fr", "lhomme", "homme"],
    ["fr", "lenfant", "enfant"],
  ])("%s: %s belongs to %s", async (lang, form, lemma) => {
    expect(await lemmasOf(lang, form)).toContain(lemma);
  });

  test.each(["font", "feroit", "fera", "feroient"])("%s is no misprint for a form of être", async (form) => {
    expect(await lemmasOf("fr", form)).not.toContain("être");
  });
});
