import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openLexicon } from "../../indexer/lexicon/open-lexicon.js";
import { indexed } from "../support/corpus.js";
import { ROOT } from "../support/files.js";

const sample = (name) => readFileSync(join(ROOT, "data", "sample", name), "utf8");

test.each([
  [
    "de",
    "ging:gehen aufgegangen:aufgehen gibt:geben dachte:denken getan:tun war:sein kann:können aufgesagt:aufsagen " +
      "häuser:haus städte:stadt väter:vater besser:gut regierungen:regierung königin:königin wein:wein rathäuser:rathaus",
  ],
  ["sv", "är:vara gick:gå tog:ta gjorde:göra skrev:skriva böcker:bok städer:stad män:man större:stor kyrkorna:kyrka"],
])("the lexicon of %s gives irregular words their lemmas first", async (lang, pairs) => {
  const lexicon = await openLexicon(join(ROOT, "data", lang));
  const words = pairs.split(" ").map((pair) => pair.split(":")[0]);
  expect(words.map((word) => `${word}:${lexicon.entries(word)[0]?.lemma}`).join(" ")).toBe(pairs);
});

describe("German", () => {
  const SENTENCE = "Ich sage, was ein Mann thut.";

  test("a modern word is read as another only among old spellings, and again after a text is added", async () => {
    const modern = "Wir gehen in die Stadt und sehen, ob man uns dort noch kennt oder nicht. ".repeat(4);
    const late = await indexed({ "a.txt": modern + SENTENCE }, { lang: "de" });
    expect(await late.hits("war", { match: "form" })).toEqual([]);
    expect(await late.hits("tun")).toEqual(["thut"]);

    const early = await indexed({ "a.txt": `${sample("de/1534-kreuterbuch.txt")} ${SENTENCE}` }, { lang: "de" });
    expect(await early.hits("war", { match: "form" })).toContain("was");
    await early.index({ "b.txt": "Es was eyn groſſer walt." }, { lang: "de" });
    expect((await early.hits("war", { match: "form" })).filter((hit) => hit === "was")).toHaveLength(2);
  });

  test("a search by form offers the word's other forms, whose endings may be old ones", async () => {
    const { search } = await indexed({ "a.txt": "Das ist ein gut Werk, und ein guter Anfang." }, { lang: "de" });
    const { total, offers } = await search("gutes", { match: "form" });
    expect([total, offers.map(({ form }) => form).sort()]).toEqual([0, ["gut", "guter"]]);
  });

  test("a compound is found written apart, as a doubtful hit, but a phrase of little words is not", async () => {
    const text = "Das Kriegsvolck zog ab. Mit dem Kriegs Volcke kam ein Satz. Der Krieg und das Volk.";
    const { search, hits } = await indexed({ "a.txt": text }, { lang: "de" });
    const found = await search("Kriegsvolk");
    expect(found.hits.map(({ hit, doubtful }) => [hit, doubtful])).toEqual([
      ["Kriegsvolck", false],
      ["Kriegs Volcke", true],
    ]);
    expect(found.forms.find(({ form }) => form === "kriegs").why).toMatch(/written apart, “kriegs volk”/);
    expect(await hits("dem Kriegsvolk kam")).toEqual(["dem Kriegs Volcke kam"]);
    expect(await hits("Einsatz")).toEqual([]);
    expect(await hits("=Kriegsvolk")).toEqual([]);
  });
});

test("an old spelling as the query finds what it only may mean as doubtful hits", async () => {
  const { search } = await indexed({ "a.txt": "Das Haus ist alt. Er sagt, dass es regnet." }, { lang: "de" });
  const { hits } = await search("dz", { match: "form" });
  expect(hits.map(({ hit, doubtful }) => [hit, doubtful])).toEqual([
    ["Das", false],
    ["dass", true],
  ]);
});
