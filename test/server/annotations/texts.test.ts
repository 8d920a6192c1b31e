import { renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { backupOf, restoreBackup } from "../../../server/annotations/backup.js";
import { savedSearches, saveSearch } from "../../../server/store/saved-searches.js";
import { indexed } from "../../support/corpus.js";
import { olim } from "../../support/olim.js";

const FILES = {
  "a.txt": "The kyng loueth the sea, and the kings loue the sea.",
  "b.txt": "The sea and the voyage of our friend.",
  "c.txt": "The queen and her friend love the sea.",
  "d.txt": "The man and his friend come to the sea.",
};
const SHEET = `file,title,date,author,place
a,Havvkins his voiage,1600,"Hawkins, Richard","London,"
b,A relation,1610,Smith,Imprinted at London :
c,Lettres,1650,Sévigné,A Paris
d,Itinerarium,,Smith,[Londini]`;
const open = () => indexed(FILES, { sheet: SHEET });
const names = async (index, parameters) =>
  (await index.ask("documents", parameters)).documents.map(({ document }) => document[0]).join("");
const described = async (index, name) => (await index.ask("documents", { document: name })).documents[0];

describe("filters", () => {
  test("take several values, and all but some", async () => {
    const index = await open();
    const where = ["author=Smith", "author=sévigné"];
    expect(await names(index, { where })).toBe("bcd");
    expect(await names(index, { where, "all-but": "Author" })).toBe("a");
    expect(await names(index, { where: ["author=Smith", "place=London"], "all-but": "author" })).toBe("a");
    expect(await index.hits("sea", { where, "all-but": "author" })).toHaveLength(2);
    expect(await names(index, { "all-but": "author" })).toBe("abcd");
    await expect(names(index, { where, "all-but": "autor" })).rejects.toThrow(/no field "autor"/);
  });

  test("know one place however an imprint writes it, and leave the text's own wording", async () => {
    const index = await open();
    const { groups } = await index.ask("distribution", { q: "sea", by: "place" });
    expect(groups.map(({ value, hits }) => [value, hits])).toEqual([
      ["London", 4],
      ["Paris", 1],
    ]);
    for (const place of ["London", "London,", "Londres"])
      expect(await names(index, { where: `place=${place}` })).toBe("abd");
    expect((await described(index, "b.txt")).fields.place).toBe("Imprinted at London :");
  });

  test("find titles, authors and notes by their beginnings, in today's spelling", async () => {
    const index = await open();
    expect(await names(index, { find: "hawkins voy" })).toBe("a");
    expect(await names(index, { find: "SEVIGNE" })).toBe("c");
    expect(await names(index, { find: "smith", from: 1500 })).toBe("b");
    expect(await names(index, { find: "smith voy" })).toBe("");
    const { star } = await import("../../../server/annotations/stars.js");
    await star(index.corpus, { document: "d.txt", at: 1, width: 1 }, "Compare the Bermuda wreck");
    expect(await names(index, { find: "bermu" })).toBe("d");
  });
});

describe("an edit", () => {
  test("changes only its fields, for one text or many, and searches follow", async () => {
    const index = await open();
    const edit = (parameters) => index.change("texts/edit", parameters);
    expect(await edit({ where: "author=Smith", value: ["genre=travel", "Place="] })).toMatchObject({ changed: 2 });
    await edit({ document: "d.txt", value: ["date=c. 1620", "title=A = B"] });
    expect(await described(index, "d.txt")).toMatchObject({ title: "A = B", author: "Smith", edited: true });
    expect((await described(index, "d.txt")).fields).toEqual({ genre: "travel" });
    expect(await index.hits("friend", { where: "genre=travel", from: 1618 })).toHaveLength(1);
    expect(await edit({ document: "d.txt", value: "genre=travel" })).toMatchObject({ changed: 0 });
    await index.change("texts/undo-edits", { all: 1 });
    expect(await described(index, "d.txt")).toMatchObject({ title: "Itinerarium", date: "", edited: false });
  });

  test.each([
    [{ value: "author=X" }, /Choose the texts/],
    [{ value: "author=X", where: "author=Nobody" }, /No text is chosen/],
    [{ value: ["author=X", "date=16th of 99999"], all: 1 }, /not a date/],
    [{ value: "language=fr", all: 1 }, /decides how it is read/],
    [{ value: "author", all: 1 }, /FIELD=VALUE/],
    [{ value: `title=${"x".repeat(6000)}`, all: 1 }, /5000 characters/],
  ])("is refused whole: %#", async (parameters, cause) => {
    const index = await open();
    await expect(index.change("texts/edit", parameters)).rejects.toThrow(cause);
    expect((await index.ask("documents", {})).documents.some(({ edited }) => edited)).toBe(false);
  });

  test("outlives a sheet, a change of the file, a new name, a removal and a new index, as a set does", async () => {
    const index = await open();
    await index.change("texts/edit", { document: "a.txt", value: "date=1622" });
    await index.change("sets/add", { document: "a.txt", set: "Voyages" });
    const kept = { date: "1622", author: "Hawkins, Richard", sets: ["Voyages"] };

    const report = await index.index({ "a.txt": `${FILES["a.txt"]} We see.` }, { sheet: "file,date\na,1601" });
    expect(JSON.stringify(report)).toMatch(/Your edits overrule the sheet in: date of 1 text/);
    expect(await described(index, "a.txt")).toMatchObject(kept);
    renameSync(join(index.texts, "a.txt"), join(index.texts, "e.txt"));
    await index.index();
    expect(await described(index, "e.txt")).toMatchObject(kept);
    await removeDocuments(index.db, ["e.txt"], index.reporter);
    await index.index();
    expect(await described(index, "e.txt")).toMatchObject(kept);

    const other = await indexed({ "z.txt": `${FILES["a.txt"]} We see.` });
    await restoreBackup(other.corpus, await index.corpus.read(({ db }) => backupOf(db)));
    expect(await described(other, "z.txt")).toMatchObject(kept);
    await other.change("texts/undo-edits", { all: 1 });
    expect(await described(other, "z.txt")).toMatchObject({ date: "1601" });
  });
});

describe("a set", () => {
  test("is a field of several values, in filters, counts and keywords", async () => {
    const index = await open();
    await index.change("sets/add", { set: "Early", to: 1620 });
    await index.change("sets/add", { set: "Smith's", where: "author=Smith" });
    await index.change("sets/add", { set: "early", document: "c.txt" });
    expect((await index.ask("sets", {})).sets).toMatchObject([
      { name: "Early", documents: 3 },
      { name: "Smith's", documents: 2 },
    ]);
    expect(await names(index, { where: "set=Smith's", "all-but": "set" })).toBe("ac");
    const { groups } = await index.ask("distribution", { q: "sea", by: "set" });
    expect(groups.map(({ value, hits }) => [value, hits])).toEqual([
      ["Early", 4],
      ["Smith's", 2],
    ]);
    for (const { value, hits } of groups) expect(await index.hits("sea", { cell: `set=${value}` })).toHaveLength(hits);
    expect(await index.ask("keywords", { where: "set=Smith's", against: "set=Early" })).toMatchObject({
      texts: 2,
      otherTexts: 2,
    });
    await index.change("sets/remove", { set: "Early", all: 1 });
    expect(await names(index, { where: "set=" })).toBe("ac");
  });

  test("keeps its saved searches when it is renamed, and shares its name with a sheet's column", async () => {
    const index = await indexed(FILES, { sheet: "file,Set\na,Tudor" });
    await index.change("sets/add", { set: "New", document: "b.txt" });
    index.corpus.write((snapshot) => saveSearch(snapshot, "Sea", new URLSearchParams("q=set%3DNew&where=set%3Dnew")));
    await index.change("sets/rename", { set: "New", to: "Tudor" });
    expect((await index.corpus.read(savedSearches))[0].parameters).toBe("q=set%3DNew&where=set%3DTudor");
    expect(await names(index, { where: "set=Tudor" })).toBe("ab");
  });
});

test("the command line edits and lists, and its list can be given back as a sheet", async () => {
  const index = await open();
  const run = (...args) => olim([...args, "--db", index.db]);
  expect(run("texts", "edit", "--find", "smith", "--value", "author=Smith, John").stdout).toBe("Edited 2 texts.\n");
  expect(run("sets", "add", "--set", "French", "--where", "place=Paris").stdout).toMatch(/Put 1 text/);
  expect(run("sets", "list").stdout).toMatch(/French +1 +8/);
  const sheet = run("texts", "list", "--format", "csv").stdout;
  const other = await indexed(FILES, { sheet });
  expect(await described(other, "b.txt")).toMatchObject({ author: "Smith, John", title: "A relation", date: "1610" });
});
