import { describe, expect, test } from "vitest";
import { loadNormaliser } from "../../indexer/spelling/load.js";
import { debianDictionary } from "../support/dictionaries.js";

// The pack's own examples test its rules one by one. These test what they add up to.
describe.skipIf(!(await debianDictionary("fi")))("the Finnish pack", () => {
  const normaliser = loadNormaliser({ lang: "fi" });
  const read = async (form, casing = "lower") => (await normaliser).read(form, casing);
  const moderns = async (form, casing?) => (await read(form, casing)).map(({ modern }) => modern);
  const lemmas = async (form, casing?) => (await read(form, casing)).flatMap((reading) => reading.lemmas.flat());

  test.each([
    ["sydhemestens", "sydämestänsä"],
    ["waldacunnist", "valtakunnista"],
    ["taiuahisa", "taivaissa"],
    ["ijancaickisexi", "iankaikkiseksi"],
  ])("combines several rules in %s", async (form, modern) => {
    expect(await moderns(form)).toContain(modern);
  });

  test("keeps both readings where length was not marked", async () => {
    expect(await moderns("cunnia")).toEqual(expect.arrayContaining(["kunnia", "kunniaa"]));
    expect(await moderns("sano")).toEqual(expect.arrayContaining(["sano", "sanoo"]));
  });

  test("reads a capitalised noun as a noun, though it looks like a name", async () => {
    expect(await lemmas("canssani", "name")).toContain("kansa");
    expect(await lemmas("peiuenä", "name")).toContain("päivä");
  });

  test("gives a name that the dictionary lacks its modern letters and ending", async () => {
    expect(await moderns("naphtalist", "name")).toContain("naftalista");
  });

  test("finds a verb behind its participle and its prefix", async () => {
    expect(await lemmas("cudzuttu")).toContain("kutsua");
    expect(await lemmas("poisotetan")).toContain("ottaa");
  });

  test("prefers a word to a chance compound", async () => {
    expect(await lemmas("alendamisest")).toEqual(expect.arrayContaining(["alentaa"]));
    expect(await moderns("alendamisest")).not.toContain("alentamiseste");
  });
});
