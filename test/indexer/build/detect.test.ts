import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { detectLanguage } from "../../../indexer/build/detect.js";
import { reportRemarks } from "../../../indexer/build/report.js";
import { indexed, tei } from "../../support/corpus.js";
import { ROOT } from "../../support/files.js";

const ENGLISH = "The ship was lost vpon the coast, and all that were in it.";
const LATIN = "Navis apud litus periit cum omnibus qui in ea erant, nec quisquam ex eis ad terram venit.";
const DANISH =
  "Skibet bleff borte ved kysten, oc alle som vaar paa det, thi der kunde icke nogen hielpe dem vd aff det.";

test.each([
  ["en", ENGLISH],
  ["fr", "Le vaisseau fut perdu sur la coste, auec tous ceux qui y estoient."],
  ["fi", "Ja hän sanoi heille, että caicki owat tulleet cotia."],
  ["et", "Wolikogu otsustas, et see maja tuleb linna poolt ära osta."],
  ["pl", "Okręt zginął przy brzegu, a z nim wszyscy, którzy się na nim znaydowali."],
  ["la", LATIN],
  ["en", `${ENGLISH} ${LATIN}`],
  ["other", DANISH],
  [
    "other",
    "Loď se potopila u břehu, neb byla veliká bouře, a když jsou to lidé viděli, již nebylo pomoci, aby kdo vyšel.",
  ],
  ["other", "A hajó elveszett, mert nagy vihar volt, és nem volt egy sem, ki azt mondta volna, hogy még él."],
  ["other", "La nau es va perdre amb tots els qui hi eren, perquè aquell vent fou molt fort, i això és tot."],
  ["other", "Dat schip is vp deme strande bleuen, vnde alle de dar ynne weren, edder wat se hadden, dat is ock wech."],
  ["other", "Корабль погибъ у берега."],
  ["other", "meli ilizama karibu pwani pamoja watu wote waliokuwa ndani yake ".repeat(20)],
  [undefined, "Iohn Smyth, Anne Browne, Thomas Cooke. ".repeat(40)],
  [undefined, "Item iiij d."],
  [undefined, ""],
])("%s is detected in %s", (code, text) => expect(detectLanguage(text)).toBe(code));

const SAMPLE = join(ROOT, "data/sample");

test.each(readdirSync(SAMPLE))("the sample in %s is detected", (code) => {
  const files = readdirSync(join(SAMPLE, code)).filter((name) => /\.(txt|xml)$/.test(name));
  const text = files.map((name) => readFileSync(join(SAMPLE, code, name), "utf8")).join("\n");
  expect(detectLanguage(text.replace(/<teiHeader>.*?<\/teiHeader>|<[^>]*>/gs, " "))).toBe(code);
});

test("a text in an unknown language is not given that of the others, though a list is, with a remark", async () => {
  const { index, ask } = await indexed({ "a.txt": ENGLISH }, { lang: "en" });
  const files = {
    "brev.txt": DANISH,
    "list.txt": "Iohn Smyth",
    "stated.xml": tei(`<p>${DANISH}</p>`).replace("<text>", '<text xml:lang="da">'),
  };
  const remarks = reportRemarks(
    await index({ "brev.txt": DANISH, "list.txt": files["list.txt"] }, { lang: undefined }),
    false,
  );
  expect(remarks).toEqual([
    expect.stringMatching(/not recognised, and indexed as “English”: list.txt/),
    expect.stringMatching(/NOT INDEXED brev.txt: It is in none of the languages.*--lang other/),
  ]);
  const upload = await index(files, { lang: undefined, namesakes: "compare" });
  expect([upload.failed, upload.detected, upload.assumed]).toEqual([
    [],
    { "Another language": 1 },
    { "Another language": ["brev.txt"] },
  ]);
  expect(reportRemarks(upload, false, false).join()).not.toContain("--");
  expect((await ask("info", {})).languages.map(({ code }) => code)).toEqual(["en", "und"]);
});
