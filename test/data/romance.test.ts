import { describe, expect, onTestFinished, test } from "vitest";
import { loadNormaliser } from "../../indexer/spelling/load.js";
import { filesPlace } from "../support/engines/indexes.js";

// The packs' own examples test their rules one by one. These test what they add up to.
const normalisers = new Map();
async function read(lang, form, casing = "lower") {
  if (!normalisers.has(lang)) normalisers.set(lang, await loadNormaliser({ lang }));
  return normalisers.get(lang).read(form, casing);
}

async function indexOf(lang, text) {
  const place = filesPlace();
  onTestFinished(place.close);
  await place.index({ "a.txt": text }, { lang });
  return place;
}

describe("Spanish, Portuguese and Italian", { timeout: 120_000 }, () => {
  test.each([
    ["es", "ser:fuesse haber:huuiera decir:dixeronle traer:truxo andar:anduuo ver:visto hacer:hizose poner:puesta"],
    ["pt", "ser:forão haver:houvesse dizer:disselhe trazer:trouxerão pôr:poz morrer:mortos bom:boas"],
    ["it", "essere:fuoro avere:hebbe dire:dissemi porre:puose aprire:aperse vedere:veggio uomo:huomini tutto:tutt'"],
  ])("%s gives irregular forms their lemmas", async (lang, pairs) => {
    for (const [lemma, form] of pairs.split(" ").map((pair) => pair.split(":")))
      expect((await read(lang, form))[0].lemmas.flat(), form).toContain(lemma);
  });

  test.each([
    ["es", "té dé caza casa sé vaca"],
    ["pt", "dá pôr dê caça más pôde"],
    ["it", "di mi vi là dà sé m' dove"],
  ])("%s leaves modern words as they are", async (lang, words) => {
    for (const word of words.split(" ")) expect((await read(lang, word))[0].modern).toBe(word);
  });

  test("a derived noun is not a form of its verb, nor a little word of a rare one", async () => {
    expect((await read("es", "acusaciones"))[0].lemmas).toEqual([["acusación"]]);
    expect((await read("it", "dove"))[0].lemmas).toEqual([["dove"]]);
  });

  test("a search for a verb finds it with its pronouns, however they are joined", async () => {
    const index = await indexOf(
      "pt",
      "Quis darlhe hũa carta, e dar-me outra; vai dalla hoje, ou dá-la amanhã, ou dal-a.",
    );
    expect(await index.hits("dar")).toEqual(["darlhe", "dar-me", "dalla", "dá-la", "dal-a"]);
  });

  test("a search for one form offers it with a pronoun, and a woman's name is not a man's", async () => {
    const index = await indexOf("es", "Y dixo Françisco a Francisca que no, y dixole ella a Antonia que Antonio sí.");
    expect(await index.hits("decir")).toEqual(["dixo", "dixole"]);
    expect((await index.search("dijo", { match: "form" })).offers[0].form).toBe("dixole");
    expect([await index.hits("Francisco"), await index.hits("Antonia")]).toEqual([["Françisco"], ["Antonia"]]);
  });

  test("an abbreviation that no rule reads is offered", async () => {
    const index = await indexOf("es", "La mayordomía tiene dos casas, y la maymia da poco.");
    const { offers } = await index.search("mayordomía");
    expect(offers[0]).toMatchObject({ form: "maymia", why: expect.stringContaining("abbreviated") });
  });
});
