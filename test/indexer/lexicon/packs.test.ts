import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { acceptsWord } from "../../../indexer/lexicon/lexicon.js";
import { openLexicon, openLexiconSpec } from "../../../indexer/lexicon/open-lexicon.js";
import { ROOT } from "../../support/files.js";
import { lemmasOf } from "./support.js";

/** The first run compiles each lexicon. */
const SLOW = { timeout: 120_000 };

const open = (code) => openLexicon(join(ROOT, "data", code));
const pairsOf = (text) => text.split(" ").map((pair) => pair.split(":"));

function expectLemmas(lexicon, { exactly = "", among = "", absent = "" }) {
  for (const [word, lemmas = word] of exactly ? pairsOf(exactly) : []) {
    expect(`${word}:${lemmasOf(lexicon, word).sort()}`).toBe(`${word}:${lemmas}`);
  }
  for (const [word, lemma = word] of among ? pairsOf(among) : [])
    expect(lemmasOf(lexicon, word), word).toContain(lemma);
  expect(absent.split(" ").filter((word) => acceptsWord(lexicon, word))).toEqual([]);
}

test("English", SLOW, async () => {
  const lexicon = await open("en");
  expectLemmas(lexicon, {
    exactly: "is:be was:be been:be loved:love king's:king king men:man thing his bed seed forest hoping:hope only",
    among: "loving:love better:good better sooner:soon wings:wing colour color froward environed:environ",
    absent: "haue kg th burthen waggon inclose",
  });
  expect(["london", "king", "i"].map((word) => lexicon.entries(word)[0].name)).toEqual([true, false, false]);
  expect(lexicon.guessLemmas("blorked")).toContain("blork");
  expect(lexicon.frequency("the")).toBeGreaterThan(10_000);
});

test("French", SLOW, async () => {
  expectLemmas(await open("fr"), {
    exactly: "l':le d':de qu':que j':je aux:au du il soeurs:sœur sœurs:sœur reines:reine",
    among: "est:être aimée:aimer brûlante:brûler yeux:œil sut:savoir cousine cousine:cousin peureuse:peureux",
    absent: "l'homme verité estoit",
  });
});

test("Estonian", SLOW, async () => {
  const lexicon = await open("et");
  expectLemmas(lexicon, {
    among: "on:olema seda:see asjadele:asi loeb:lugema kodanikele:kodanik šokolaadi:šokolaad ehitamisloa:ehitamisluba",
    absent: "wabariik kodanikuile riiklise",
  });
  expect(lexicon.entries("raekojas")[0]).toEqual({ lemma: "raekoda", name: false, boundaries: 1 });
  expect(lexicon.guessLemmas("karlovas")).toContain("karlova");
});

test.each([
  [
    "fi",
    "talossa:talo kaupungeissa:kaupunki sanoivat:sanoa ihmisille:ihminen on:olla käsissänsä:käsi otetut:ottaa lampaita:lammas niin",
  ],
  ["pl", "kotami:kot dobrego:dobry jest:być mówiąc:mówić najpiękniejsza:piękny ludzi:człowiek łatwo"],
])("the %s fallback has lemmas", SLOW, async (code, among) => {
  const folder = join(ROOT, "data", code);
  const { fallback, frequencies } = JSON.parse(readFileSync(join(folder, "lexicon.json"), "utf8"));
  const { notice: _, ...sources } = fallback;
  expectLemmas(await openLexiconSpec({ ...sources, frequencies }, folder), { among, absent: "qqq" });
});
