import { describe, expect, test } from "vitest";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { correct } from "../../../server/annotations/corrections.js";
import { indexed, tei } from "../../support/corpus.js";
import { scratch, writeFiles } from "../../support/files.js";
import { olim } from "../../support/olim.js";

const LATIN = "hec sunt bona ecclesie, que michi pro gracia dominus dedit vt in pace viuam";
const MIXED = `The Kyng sayd vnto them, ${LATIN}, and they went their way in peace & loue.`;
const languagesOf = async ({ ask }) => (await ask("info", {})).languages.map(({ code }) => code);

describe("a Latin passage that nothing marks", () => {
  test("is read as Latin, and the text around it as before", async () => {
    const corpus = await indexed({ "a.txt": MIXED }, { lang: "en" });
    const { hits, search } = corpus;
    expect((await search("ecclesia")).forms).toMatchObject([{ form: "ecclesie", modern: "ecclesiae", language: "la" }]);
    expect([await hits("mihi"), await hits("vivo"), await hits("king"), await hits("love")]).toEqual([
      ["michi"],
      ["viuam"],
      ["Kyng"],
      ["loue"],
    ]);
    expect([await hits("grace"), await hits("bone"), await hits("in")]).toEqual([[], [], ["in", "in"]]);
    expect(olim(["check", "--db", corpus.db]).status).toBe(0);

    // Phrases run into it and out of it.
    expect(await hits("unto them haec sunt")).toEqual(["vnto them, hec sunt"]);
    expect(await hits("vivam and they")).toEqual(["viuam, and they"]);
    expect(await hits("king NEAR/8 ecclesia")).toHaveLength(1);

    // An English word is not answered with the forms of a Latin one.
    expect([await hits("do"), await hits("sum"), await hits("esse"), await hits("pace")]).toEqual([
      [],
      [],
      ["sunt"],
      ["pace"],
    ]);
  });

  test("takes corrections, which last, and leaves with its text", async () => {
    const corpus = await indexed({ "a.txt": MIXED, "b.txt": "the end" }, { lang: "en" });
    const anchor = { document: "a.txt", at: 7, width: 1 };
    await correct(corpus.corpus, { form: "bona", modern: "dona", verdict: "confirm", anchor });
    await correct(corpus.corpus, { form: "gracia", modern: "graecia", verdict: "confirm" });
    await correct(corpus.corpus, { form: "in", modern: "inn", verdict: "add" });
    await corpus.index({ "a.txt": `Then ${MIXED}` }, { lang: "en" });
    expect([await corpus.hits("dona"), await corpus.hits("graecia"), await corpus.hits("inn")]).toEqual([
      ["bona"],
      ["gracia"],
      ["in"],
    ]);
    await removeDocuments(corpus.db, ["a.txt"], corpus.reporter);
    expect(await languagesOf(corpus)).toEqual(["en"]);
  });

  test("is given back when a pack no longer looks for it", async () => {
    const lang = scratch({ "pack.json": '{"extends": "en"}' });
    const corpus = await indexed({ "a.txt": MIXED }, { lang });
    expect(await languagesOf(corpus)).toEqual(["en", "la"]);
    writeFiles(lang, { "pack.json": '{"extends": "en", "passages": ""}' });
    await corpus.index({}, { lang });
    expect([await languagesOf(corpus), await corpus.hits("=michi")]).toEqual([["en"], ["michi"]]);
    expect(olim(["check", "--db", corpus.db]).status).toBe(0);
    writeFiles(lang, { "pack.json": '{"extends": "en", "passages": "la,fr"}' });
    await expect(corpus.index({}, { lang })).rejects.toThrow(/"passages" names "la,fr"/);
  });

  test("is modernised as Latin, in plain text and in TEI", () => {
    const modern =
      "The King said unto them, haec sunt bona ecclesiae, quae mihi pro gratia dominus dedit ut in pace vivam, and they went their way in peace and love.";
    expect(olim(["modernise", "--lang", "en"], { input: MIXED }).stdout).toBe(modern);
    const marked = (text) => tei(`<p>${text.replace("&", "&amp;").replace("bona", "<hi>bona</hi>")}</p>`);
    expect(olim(["modernise", "--lang", "en"], { input: marked(MIXED) }).stdout).toBe(marked(modern));
  });
});

test("a list of Romans and a few loanwords are no passage", async () => {
  const text =
    "The Emperours Augustus, Tiberius, Claudius, Vitellius, Domitianus, Trajanus, Maximinus, Decius, Valerianus and Titus had a census, a forum and an aquarium.";
  expect(await languagesOf(await indexed({ "a.txt": text }, { lang: "en" }))).toEqual(["en"]);
});

describe("markup", () => {
  const BODIES = [
    '<p>we <foreign xml:lang="lat">michi</foreign> loue the kyng</p>',
    "<p>we <foreign>michi</foreign> loue the kyng</p>",
    '<p>we <q xml:lang="la">michi <hi xml:lang="en">loue</hi></q> the kyng</p>',
    '<p><w>we</w> <w xml:lang="la">michi</w> <w xml:lang="en">loue</w> the kyng</p>',
    '<p>we loue the kyng <q xml:lang="la">in<note>michi</note></q></p>',
    '<p>we loue<note xml:lang="la">michi</note> the kyng</p>',
    '<p>we <note>see <foreign xml:lang="la">michi</foreign> loue</note> the kyng</p>',
  ];

  test("states the language of as little as one word", async () => {
    const { search } = await indexed(Object.fromEntries(BODIES.map((body, at) => [`${at}.xml`, tei(body)])));
    expect((await search("mihi|love")).forms).toMatchObject([
      { form: "michi", language: "la", count: BODIES.length },
      { form: "loue", language: "en", count: BODIES.length },
    ]);
  });

  test("may state a language that has no pack, but does not overrule that of a whole text", async () => {
    const files = {
      "a.xml": tei('<p>the kyng and <foreign xml:lang="grc">ὁ λόγος</foreign></p>'),
      "b.xml": tei('<div xml:lang="sco"><p>we loue the kyng</p></div>'),
    };
    const { hits } = await indexed(files);
    expect([await hits("λογος"), await hits("king")]).toEqual([["λόγος"], ["kyng", "kyng"]]);
  });
});
