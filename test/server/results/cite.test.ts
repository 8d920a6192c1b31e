import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { placeKey, placeName } from "../../../indexer/text/place-name.js";
import { star } from "../../../server/annotations/stars.js";
import { contextObject } from "../../../server/results/cite/bibliography.js";
import { pageReference, shortTitle } from "../../../server/results/cite/citation.js";
import { naturalOrder, personNames } from "../../../server/results/cite/names.js";
import { sentenceAround } from "../../../server/results/cite/quotation.js";
import { referenceOf } from "../../../server/results/cite/reference.js";
import { indexed, tei } from "../../support/corpus.js";
import { olim } from "../../support/olim.js";

const BOOK = `<titleStmt><title>A voiage &amp; {more} to the sea.</title><author>Hawkins, Richard, Sir, 1562?-1622.</author></titleStmt>
  <publicationStmt><publisher>A digital library</publisher><idno type="DLPS">A0</idno><idno type="STC">STC 12962</idno><idno type="ESTC">S119816</idno></publicationStmt>
  <sourceDesc><biblFull><publicationStmt><publisher>Printed by I. D. for Iohn Iaggard, and are to be sold at his shop,</publisher>
  <pubPlace>Imprinted at London :</pubPlace><date>1622.</date></publicationStmt></biblFull></sourceDesc>`;
const LETTER = `<titleStmt><title>Letter to a friend</title></titleStmt><sourceDesc><msDesc><msIdentifier><settlement>London</settlement>
  <repository>British Library</repository><idno>Add MS 1</idno></msIdentifier><history><origin><origDate notBefore="1590" notAfter="1599"/></origin></history></msDesc></sourceDesc>`;
const FILES = {
  "book.xml": tei(
    '<pb n="24"/><p>We come home. The kyng of St. Thomas loueth the &lt;sea&gt;, and vs. They see him.</p>',
    BOOK,
  ),
  "letter.xml": tei('<pb n="3v"/><p>I loue you.</p>', LETTER),
};
const CITED =
  "Richard Hawkins, A voiage & {more} to the sea (London: Printed by I. D. for Iohn Iaggard, 1622), STC 12962; ESTC S119816, p. 24";

async function starred() {
  const index = await indexed(FILES);
  for (const hit of (await index.search("love")).hits) await star(index.corpus, hit, "Mine \u0001\uFFFE");
  return index;
}

describe("a citation", () => {
  test("has the imprint of a book and the shelfmark of a manuscript", async () => {
    const { hits } = await (await starred()).ask("kept", {});
    expect(hits[0].citation).toBe(`${CITED}.`);
    expect(hits[1].citation).toMatch(/^Letter to a friend, 1590.1599, London, British Library, Add MS 1, fol\. 3v\.$/);
  });

  test("has the server's address only if others can follow it", async () => {
    const index = await starred();
    const cited = async (address) =>
      JSON.parse(String(await index.download("kept", { format: "jsonl", limit: 1 }, address))).citation;
    for (const host of ["127.0.0.1:4040", "localhost", "[::1]:80", "192.168.1.4", "desk.local", "desk"])
      expect(await cited(`http://${host}`)).toBe(`${CITED}.`);
    expect(await cited("https://texts.example.org")).toContain(
      `${CITED}, https://texts.example.org/read?document=book.xml`,
    );
    await index.change("texts/edit", { document: "book.xml", value: "DOI=10.1000/1" });
    expect(await cited("https://texts.example.org")).toBe(`${CITED}, https://doi.org/10.1000/1.`);
  });

  test("has the imprint that pandoc wrote, the year once, and the source's address", async () => {
    const index = await indexed({
      "a.xml": tei(
        "<p>loue</p>",
        `<titleStmt><title>Laure (1639)</title></titleStmt><publicationStmt><publisher>Billaine (Paris)</publisher></publicationStmt><sourceDesc><p>Produced by pandoc.</p></sourceDesc>`,
      ),
      "b.xml": tei(
        "<p>loue</p>",
        `<titleStmt><title>Adieu</title></titleStmt><publicationStmt><publisher>A digital library</publisher></publicationStmt><sourceDesc><bibl><ref target="https://example.org/b"/></bibl></sourceDesc>`,
      ),
    });
    for (const hit of (await index.search("love")).hits) await star(index.corpus, hit, "");
    expect((await index.ask("kept", {})).hits.map(({ citation }) => citation)).toEqual([
      "Laure (Paris: Billaine, 1639).",
      "Adieu (n.d.), https://example.org/b.",
    ]);
    expect(String(await index.download("bibliography", {}))).not.toContain("Dated");
  });

  test.each([
    ["Deimier, Pierre de (1580?-1618?)", "Pierre de Deimier"],
    ["La Fontaine, Jean de", "Jean de La Fontaine"],
    ["Marshall, William, fl. 1617-1650, engraver.; Smith, J.", "William Marshall|J. Smith"],
    ["Charles I, King of England, 1600-1649.", "Charles I, King of England"],
    ["John Smith, Mary Jones", "John Smith, Mary Jones"],
    ["Tartu Linnavolikogu", "Tartu Linnavolikogu"],
    ["Smith, John, Jr.", "John Smith Jr."],
    ["Smith, John and Doe, Jane", "John Smith|Jane Doe"],
    ["East India and Levant Company", "East India and Levant Company"],
    ["Wood, William, Sir.", "William Wood"],
  ])("names %s as %s", (written, natural) => expect(personNames(written).map(naturalOrder).join("|")).toBe(natural));

  test("shortens a long title at a stop, and tells leaves from pages", () => {
    expect(shortTitle(`A relation of M. Herbert, begunne in his youth. Into Afrique ${"and Asia ".repeat(20)}`)).toBe(
      "A relation of M. Herbert, begunne in his youth",
    );
    const more = " and Asia".repeat(20);
    expect(
      [
        `Nevv Englands prospect· A true${more}`,
        `The golden trade of Gambra: or, A discouery, with (Afrique, ${more}`,
      ].map(shortTitle),
    ).toEqual(["Nevv Englands prospect", "The golden trade of Gambra: or, A discouery…"]);
    expect(["12", "xiv", "3v", "A2r", "f. 9"].map(pageReference)).toEqual([
      "p. 12",
      "p. xiv",
      "fol. 3v",
      "sig. A2r",
      "f. 9",
    ]);
  });
});

describe("a place", () => {
  test.each([
    ["London, :", "London"],
    ["[London?] :", "London"],
    ["London printed", "London"],
    ["Gedruckt zu Nürnberg", "Nürnberg"],
    ["t'Amsterdam,", "Amsterdam"],
    ["À Lyon", "Lyon"],
    ["Cologne [i.e. Amsterdam]", "Amsterdam"],
    ["[S.l.]", ""],
    ["Inverness", "Inverness"],
    ["Athens", "Athens"],
    ["St. Omer", "St. Omer"],
  ])("in %s is %s", (imprint, name) => expect(placeName(imprint)).toBe(name));

  test("is one under its Latin name, and not another with a like one", () => {
    expect(["LVGDVNI BATAVORVM", "Leyden", "Lugduni", "A Lion"].map(placeKey)).toEqual([
      "leiden",
      "leiden",
      "lion",
      "lion",
    ]);
  });
});

describe("a bibliography", () => {
  test("has a manuscript's archive, shelfmark and day where a reference manager looks for them", async () => {
    const sheet =
      'file,title,author,date,Archive,cote\na,Minutes,"Tamm, Jaan; La Roche, Jean de",21.06.1926,Town archive,B 12';
    const index = await indexed({ "a.txt": "the sea" }, { sheet });
    const file = async (format) => String(await index.download("bibliography", { format }));
    expect(await file("ris")).toContain("DA  - 1926/06/21\r\nDB  - Town archive\r\nAN  - B 12");
    expect(JSON.parse(await file("csl-json"))).toMatchObject([
      { issued: { "date-parts": [[1926, 6, 21]] }, archive: "Town archive", archive_location: "B 12" },
    ]);
    const coins = await index.corpus.read(({ catalogue }) =>
      contextObject(referenceOf(catalogue, catalogue.documents[0])),
    );
    expect(Object.fromEntries(new URLSearchParams(coins))).toMatchObject({
      "rft.type": "manuscript",
      "rft.au": "La Roche, Jean de",
      "rft.date": "1926-06-21",
      "rft.description": "Town archive. B 12",
    });
  });

  test("is RIS, BibTeX or CSL-JSON, of the chosen texts or of those with a hit", async () => {
    const index = await indexed(FILES);
    const file = async (parameters) => String(await index.download("bibliography", parameters));
    expect((await file({ q: "king" })).split("\r\n")).toEqual([
      ...["TY  - BOOK", "AU  - Hawkins, Richard", "TI  - A voiage & {more} to the sea", "PY  - 1622", "CY  - London"],
      ...[
        "PB  - Printed by I. D. for Iohn Iaggard",
        expect.stringMatching(/^LA {2}- /),
        "N1  - STC 12962; ESTC S119816",
        "ER  - ",
        "",
      ],
    ]);
    expect(await file({ format: "bibtex" })).toContain(
      "@book{hawkins1622,\n  author = {Hawkins, Richard},\n  title = {{A voiage \\& \\textbraceleft{}more\\textbraceright{} to the sea}},",
    );
    expect(JSON.parse(await file({ format: "csl-json", to: 1600 }))).toMatchObject([
      {
        type: "manuscript",
        issued: { "date-parts": [[1590], [1599]] },
        archive_location: "London, British Library, Add MS 1",
      },
    ]);
    const out = join(index.folder, "texts.bib");
    expect(olim(["bibliography", "--db", index.db, "--out", out]).status).toBe(0);
    expect(readFileSync(out, "utf8")).toMatch(/^@book/);
  });
});

describe("a Word document", () => {
  test("has each hit in its sentence, with a footnote that Olim's own reader finds", async () => {
    const index = await starred();
    for (const [name, parameters] of [
      ["kept", {}],
      ["export", { q: "love" }],
    ]) {
      const reader = await indexed({ "empty.txt": "the" });
      writeFileSync(join(reader.texts, "quoted.docx"), await index.download(name, { ...parameters, format: "docx" }));
      await reader.index();
      const [{ left, right }] = (await reader.search("=kyng", { context: 200 })).hits;
      expect(left).toMatch(/\nThe $/);
      expect(right).toMatch(/^ of St\. Thomas loueth the <sea>, and vs\. They see him\.\s+Mine/);
      expect((await reader.search("=Iaggard", { context: 200 })).hits).toMatchObject([
        { inNote: true, right: expect.stringContaining("p. 24") },
      ]);
    }
  });

  test("is refused at once for too many hits", async () => {
    const index = await indexed({ "a.txt": "sea ".repeat(5001) });
    await expect(index.download("export", { q: "sea", format: "docx" })).rejects.toThrow(/5000 quotations, not 5001/);
    expect(
      olim(["search", "sea", "--sample", "9", "--db", index.db, "--out", join(index.folder, "a.docx")]).status,
    ).toBe(0);
  });

  test("quotes only the text's own characters", () => {
    const side = fc
      .array(fc.constantFrom("the", "Sea", "end.", "St.", "why?", "\n\n", "é"))
      .map((words) => words.join(" "));
    const flat = (text) => text.replace(/\s+/g, " ");
    fc.assert(
      fc.property(side, fc.constantFrom("Sea", "a", "my selfe"), side, (before, hit, after) => {
        const quoted = sentenceAround({ left: `${before} `, hit, right: ` ${after}` }, { left: false, right: false });
        expect(flat(`${before} `).endsWith(quoted.left) && flat(` ${after}`).startsWith(quoted.right)).toBe(true);
        expect(quoted.left + hit + quoted.right).not.toMatch(/end\. S/);
      }),
    );
  });
});
