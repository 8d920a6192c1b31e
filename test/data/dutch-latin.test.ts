import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openLexiconSpec } from "../../indexer/lexicon/open-lexicon.js";
import { loadNormaliser } from "../../indexer/spelling/load.js";
import { debianDictionary } from "../support/dictionaries.js";
import { ROOT } from "../support/files.js";

// The packs' own examples test their rules one by one. These test what they add up to.
const SLOW = { timeout: 120_000 };
const pairsOf = (text) => text.split(/\s+/).map((pair) => pair.split(":"));

function testsOf(lang, { lemmas, notLemmas, unchanged }) {
  const read = async (form) => (await loaded()).read(form, "lower");
  let normaliser;
  const loaded = () => {
    normaliser ??= loadNormaliser({ lang });
    return normaliser;
  };
  const lemmasOf = async (form) => (await read(form)).flatMap((reading) => reading.lemmas.flat());

  test.each(pairsOf(lemmas))("reads %s as a form of %s", SLOW, async (form, lemma) => {
    expect(await lemmasOf(form)).toContain(lemma);
  });
  test.each(pairsOf(notLemmas))("does not read %s as a form of %s", SLOW, async (form, lemma) => {
    expect(await lemmasOf(form)).not.toContain(lemma);
  });
  test.each(unchanged.split(" "))("leaves the modern %s alone", SLOW, async (word) => {
    expect((await read(word))[0].modern).toBe(word);
  });
}

describe("the Dutch pack", () =>
  testsOf("nl", {
    lemmas: `ghesonden:zenden uytghetrocken:uittrekken quamen:komen wierden:worden gebragt:brengen verlooren:verliezen
      schepen:schip oorloghschepen:oorlogsschip steeden:stad cooplieden:koopman kinderen:kind beeter:goed gemaeckt:maken
      gequetst:kwetsen leefde:leven geëischt:eisen geresolveert:resolveren gedemantelleert:demantelleren
      lands:land frayheyt:fraaiheid`,
    notLemmas:
      "sliep:slopen stelt:stelen wat:weten was:wassen mens:men groot:grot meer:maar sieckte:ziek schoonheyt:schoon",
    unchanged: "zee logisch synode twee heet boom systeem",
  }));

describe.skipIf(!(await debianDictionary("la")))("the Latin pack", () =>
  testsOf("la", {
    lemmas: `fecit:facio factum:facio tulerunt:fero optimo:bonus cuiusdam:quidam amasti:amo audisse:audio adtulit:affero
      ecclesie:ecclesia eclesiam:ecclesia literis:littera hæredibusque:heres abuerunt:habeo dño:dominus feodo:feudum
      willelmi:willelmus papam:papa naturae:natura cartam:charta`,
    notLemmas: "est:edo suis:sus ita:ito nisi:nisus quoque:quo naturae:nascor",
    unchanged: "bene domine mare vitae xii sine ecce",
  }),
);

test("the Latin fallback has lemmas, and one spelling of u and v", SLOW, async () => {
  const folder = join(ROOT, "data/la");
  const { notice: _, ...sources } = JSON.parse(readFileSync(join(folder, "lexicon.json"), "utf8")).fallback;
  const lexicon = await openLexiconSpec(sources, folder);
  const lemmasOf = (word) => lexicon.entries(word).map(({ lemma }) => lemma);
  for (const [word, lemma] of pairsOf(
    "regem:rex nomina:nomen fecit:facio missam:mitto tulit:fero est:sum silvis:silva",
  ))
    expect(lemmasOf(word), word).toContain(lemma);
  expect(["uita", "dominvs", "amauit", "seruus", "amatque"].flatMap(lemmasOf)).toEqual([]);
});
