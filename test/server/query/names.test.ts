import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseOlderNames } from "../../../indexer/spelling/names/older-names.js";
import { builtInLanguages } from "../../../indexer/spelling/pack.js";
import { addOlderNames, importOlderNames, removeOlderName } from "../../../server/annotations/older-names.js";
import { filesPlace } from "../../support/engines/indexes.js";
import { ROOT } from "../../support/files.js";
import { olim } from "../../support/olim.js";

async function indexOf(lang, files) {
  const place = filesPlace();
  onTestFinished(place.close);
  await place.index(typeof files === "string" ? { "a.txt": files } : files, { lang });
  return place;
}

const offered = async (index, q, more) =>
  (await index.search(q, more)).offers.map(({ form, count }) => `${form} ${count}`);

describe("names are matched by sound", () => {
  test.each([
    [
      "en",
      "Narragansett",
      "We came to the Narrogansets, and left the Naraganset men at Nantucket.",
      ["Narrogansets", "Naraganset"],
    ],
    ["en", "Thackeray", "Goodman Thackwray and Anne Thakery met one Thatcher.", ["Thackwray", "Thakery"]],
    ["fr", "Tadoussac", "Nous vinsmes à Tadousac, et de Thadoussacq à Toulouse.", ["Tadousac", "Thadoussacq"]],
    ["pl", "Szembek", "Przyszedł pan Schembeck y pan Szczuka.", ["Schembeck"]],
    ["fi", "Klinkovström", "Sitten tuli herra Klinckowström ia herra Creutz.", ["Klinckowström"]],
    ["et", "Fählmann", "Kõneles härra Faehlman ja härra Feldmann.", ["Faehlman"]],
  ])("%s: %s", async (lang, q, text, hits) => expect(await (await indexOf(lang, text)).hits(q)).toEqual(hits));

  test("but not in an exact search, nor as a common word in small letters", async () => {
    const index = await indexOf("en", "The sea grew fouler, and old Fowlar said so.");
    expect(await index.hits("Fowler", { match: "form" })).toEqual(["Fowlar"]);
    expect(await index.hits("Fowler", { match: "exact" })).toEqual([]);
  });
});

test("a name's other forms are not its spellings, and an old form of a common word is no name", async () => {
  const index = await indexOf("en", "The Amorite and the Amorites, an Egyptian and the Egyptians: he seeth Seth.");
  expect(await index.hits("Amorite", { match: "form" })).toEqual(["Amorite"]);
  expect(await index.hits("Egyptians", { match: "form" })).toEqual(["Egyptians"]);
  expect(await index.hits("Amorite")).toEqual(["Amorite", "Amorites"]);
  expect(await index.hits("seeth")).toEqual(["seeth"]);
});

describe("older names", () => {
  test("are found in their own spellings and in phrases, and are shown as such", async () => {
    const index = await indexOf("en", "From Ligorne to Leghorne, and to New Amsterdam, with candy from Candy.");
    expect(await index.hits("to Livorno")).toEqual(["to Leghorne"]);
    expect(await index.hits("New York")).toEqual(["New Amsterdam"]);
    expect(await index.hits("Crete")).toEqual(["Candy"]);
    const { forms } = await index.search("Livorno");
    expect(forms.map(({ form, olderName }) => [form, olderName])).toEqual([
      ["leghorne", "Leghorn"],
      ["ligorne", "Ligorne"],
    ]);
    expect(await index.hits("Livorno", { without: "ligorne" })).toEqual(["Leghorne"]);
    expect(await index.hits("=Livorno")).toEqual([]);
  });

  test("need their capital where they spell a common word", async () => {
    const index = await indexOf("en", "There was noe man but Noe in the arke.");
    expect(await index.hits("Noah")).toEqual(["Noe"]);
  });

  test("are found for an inflected query, and do not lead on to other names", async () => {
    const index = await indexOf("en", "The Tartars came to Venus, Mary and Maro.");
    expect(await index.hits("Tatars")).toEqual(["Tartars"]);
    expect(await index.hits("Venice")).toEqual([]);
    expect(await index.hits("Virgil")).not.toContain("Mary");
  });

  test.each(builtInLanguages())("%s has some", async (lang) => {
    const file = join(ROOT, "data", lang, "older-names.tsv");
    const [{ modern, older }] = parseOlderNames(readFileSync(file, "utf8"), file);
    expect(await (await indexOf(lang, `1 ${older}`)).hits(modern)).toEqual([older]);
  });

  test("of the user's own take effect at once, outlive indexing, and can be removed", async () => {
    const index = await indexOf("en", "He rode to Brighthelmstone.");
    expect(await index.hits("Brighton")).toEqual([]);
    expect(importOlderNames(index.corpus(), "Brighton;Brighthelmston\nBrighton;Brighthelmston", "f")).toBe(1);
    await index.index({ "b.txt": "Brighthelmston" }, { lang: "en" });
    expect(await index.hits("brighton")).toEqual(["Brighthelmstone", "Brighthelmston"]);
    expect(() =>
      addOlderNames(index.corpus(), [
        { modern: "Bath", older: "Aquae" },
        { modern: "York", older: "*" },
      ]),
    ).toThrow("Give both");
    expect(olim(["names", "list", "--db", index.db]).stdout).toBe("1\tBrighton\tBrighthelmston\n");
    removeOlderName(index.corpus(), 1);
    expect(await index.hits("Brighton")).toEqual([]);
  });
});

describe("offers", () => {
  test("come best first with their counts in the texts searched, and one that is taken is recorded", async () => {
    const index = await indexOf("en", {
      "1600.txt": "A pallet, a pallet and a palate.",
      "1700.txt": "The pallet by the pellet.",
    });
    expect(await offered(index, "palate")).toEqual(["pallet 3", "pellet 1"]);
    expect(await offered(index, "palate", { from: 1650 })).toEqual(["pallet 1", "pellet 1"]);
    expect((await index.search("palate", { "hits-only": 1 })).offers).toBeUndefined();

    const taken = { q: "palate", also: "palate:pallet" };
    expect(await offered(index, "palate", taken)).toEqual(["pellet 1"]);
    const rows = parse(await index.ask("export", { ...taken, format: "csv" }), { columns: true, bom: true });
    expect([rows.length, rows[0].added]).toEqual([4, "palate:pallet"]);
  });

  test("compounds are one group, with a notice when they rival the total", async () => {
    const index = await indexOf("et", "Kooli juhataja ja algkooli õpetaja; algkoolid ja koolimaja.");
    const { total, offers, notices } = await index.search("kool");
    expect([total, offers.find(({ form }) => form === "*kool*").count]).toEqual([1, 3]);
    expect(notices).toEqual([expect.stringContaining("offered, but not counted")]);
    expect(await index.hits("kool", { also: "kool:*kool*" })).toEqual(["Kooli", "algkooli", "algkoolid", "koolimaja"]);
  });

  test("an everyday word is offered without a notice, and a rare one with it", async () => {
    const index = await indexOf("en", "We lost our oar and our way.");
    expect(await offered(index, "oar")).toEqual(["our 2"]);
    expect((await index.search("oar")).notices).toEqual([]);
    await index.index({ "b.txt": "They rowed with an ore." }, { lang: "en" });
    expect((await index.search("oar")).notices).toEqual([expect.stringContaining("such as ore, occur 1 more")]);
  });

  test("a word is not offered for sounding like an older name", async () => {
    const index = await indexOf("en", "They came to Halep for help.");
    expect(await index.hits("Aleppo")).toEqual(["Halep"]);
    expect(await offered(index, "Aleppo")).toEqual([]);
  });

  test("a word that only happens to hold another is no compound", async () => {
    const index = await indexOf("en", "The king was thinking of a kingfisher.");
    expect((await index.search("king")).offers.at(0)).toMatchObject({ form: "*king*", count: 1 });
  });
});
