import { describe, expect, test } from "vitest";
import { readFiles, readOne } from "../support.js";

/** One line for each argument, with a tab for each space outside tags and comments. */
const lines = (...all) => `${all.map((line) => (/^[<#]/.test(line) ? line : line.replaceAll(" ", "\t"))).join("\n")}\n`;

describe("VRT", () => {
  test("named columns, texts, pages and spacing", async () => {
    const file = lines(
      "<!-- #vrt positional-attributes: word norm lemma/ spaces -->",
      '<text id="a" title="Rucous &amp; muu" datefrom="15440101" dateto="15451231" genre="prayer">',
      '<page n="3">',
      "<sentence>",
      "Kirckoherra kirkkoherra |kirkko#herra| _",
      "tuli _ |tulla|tuli| SpaceAfter=No",
      ". . |.| _",
      "</sentence>",
      "</text>",
      '<text date="1642" datefrom="" lang="fin">',
      "&lt; _ _ _",
      "</text>",
    );
    const { documents, warnings } = await readFiles({ "corpus.txt": file });
    expect(documents.map(({ member, metadata, text }) => [member, metadata, text])).toEqual([
      [
        "a",
        { title: "Rucous & muu", date: "1544–1545", fields: { id: "a", genre: "prayer" } },
        "{p 3}{Kirckoherra>kirkkoherra:kirkkoherra} {tuli:tulla}.",
      ],
      ["2", { date: "1642", language: "fi" }, "<"],
    ]);
    expect(warnings).toEqual([]);
  });

  test("finds the lemmas among unnamed columns, and says so", async () => {
    const file = lines(
      '<?xml version="1.0"?>',
      '<book year="1700">',
      "<s>",
      "Kings NN king",
      "( P (",
      "loued VV love",
      "Zed NP <unknown>",
      ") P )",
      "a DT a",
      "<g/>",
      "n X n",
      "</s>",
      "</book>",
    );
    expect(await readOne("a.xml", file)).toMatchObject({
      member: undefined,
      metadata: { date: "1700" },
      text: "{Kings:king} ({loued:love} Zed) {a:a}{n:n}",
      warnings: [expect.stringContaining("column 3")],
    });
  });

  test("a column of tags is not taken for lemmas", async () => {
    expect((await readOne("a.vrt", lines("Kings NN", "loue VV"))).text).toBe("Kings loue");
  });
});

describe("CoNLL-U", () => {
  const word = (id, form, lemma, misc = "_") => `${id} ${form} ${lemma} _ _ _ _ _ _ ${misc}`;

  test("lemmas, spacing, contractions and empty nodes", async () => {
    const file = lines(
      "# text = L'estat dudit Roy.",
      word(1, "L'", "le", "SpaceAfter=No"),
      word(2, "estat", "état", "Norm=état"),
      word("3-4", "dudit", "_"),
      word(3, "de", "de"),
      word(4, "ledit", "ledit"),
      word("4.1", "est", "être"),
      word(5, "Roy", "_", "SpaceAfter=No"),
      word(6, ".", "."),
      "",
      word(1, "Fin", "fin"),
    );
    expect(await readOne("treebank.txt", file)).toMatchObject({
      member: undefined,
      text: "{L':le}{estat>état:état} {dudit:ledit} Roy.\n{Fin:fin}",
    });
  });

  test("each newdoc is a document", async () => {
    const file = lines(
      "# newdoc id = a",
      "# meta::date = 1578",
      "# meta::genre = law",
      "# sent_id = 1",
      word(1, "un", "_"),
      "",
      "# newdoc",
      "# title = Deux",
      word(1, "deux", "_"),
    );
    const { documents } = await readFiles({ "a.conllu": file });
    expect(documents.map(({ member, metadata, text }) => [member, metadata, text])).toEqual([
      ["a", { date: "1578", fields: { genre: "law" } }, "un"],
      ["2", { title: "Deux" }, "deux"],
    ]);
  });

  test("spaces in place of tabs are reported", async () => {
    await expect(readOne("a.conllu", "# text = a\n1 a a _\n")).rejects.toThrow(/Line 2 .* tabs/);
  });
});
