import { parse } from "csv-parse/sync";
import { describe, expect, onTestFinished, test } from "vitest";
import { indexed } from "../../support/corpus.js";
import { prose, USUAL } from "../../support/damage.js";
import { exported } from "../../support/export.js";
import { startServer } from "../../support/server.js";

const FILES = {
  "1610-edition.txt": prose(60),
  "1710-scan.txt": `${prose(240, USUAL, 0.2)}\nthe kiugdome.`,
};
const isDamaged = ({ damage }) => damage !== "";

describe("a hit that was read through damage", () => {
  test("says why and how likely, and a whole one does not", async () => {
    const { hits, forms } = await (await indexed(FILES)).search("kingdom");
    expect(hits.filter(isDamaged).length).toBeGreaterThan(5);
    expect(hits.filter((line) => isDamaged(line) !== (line.hit !== "kingdome"))).toEqual([]);
    const { damage, p } = hits.at(-1);
    expect(damage).toContain("“u” for “n”");
    expect(p).toBeGreaterThan(0.5);
    expect(p).toBeLessThanOrEqual(1);
    expect(forms.find(({ form }) => form === "kiugdome").restored).toBe("kingdome");
    expect(forms.find(({ form }) => form === "kingdome").restored).toBeUndefined();
  });

  test.each(["kingdom", "the kingdom", "king OR queen"])("is left out of “%s” by one switch", async (query) => {
    const index = await indexed(FILES);
    const [all, whole] = [await index.search(query), await index.search(query, { "hide-damaged": 1 })];
    const places = (hits) => hits.map(({ document, at }) => [document, at]);
    expect(whole.total).toBeLessThan(all.total);
    expect(places(whole.hits)).toEqual(places(all.hits.filter((line) => !isDamaged(line))));
  });

  test("is marked in an export, which heeds the switch too", async () => {
    const index = await indexed(FILES);
    const rows = async (more) => parse(await exported(index, { q: "kingdom", ...more }), { columns: true, bom: true });
    const all = await rows({});
    expect(all).toHaveLength((await index.search("kingdom")).total);
    expect(all.at(-1).damage).toContain("“u” for “n”");
    expect(Number(all.at(-1).p)).toBeGreaterThan(0.5);
    expect((await rows({ "hide-damaged": 1 })).length).toBe(all.filter(({ hit }) => hit === "kingdome").length);
  });

  test("is folded under the spelling that it stands for", async () => {
    const server = await startServer(["serve", "--db", (await indexed(FILES)).db]);
    onTestFinished(server.stop);
    const page = await (await server.get("/?q=kingdom")).text();
    const [folded] = page.match(/<li class="damaged">.*?<\/ul>/s);
    expect(folded).toMatch(/damaged in \d+ ways/);
    expect(folded).toContain("kingdomc");
    expect(folded).not.toContain("> kingdome<");
  });
});

test("in recognised texts, what only sounds a little like one of their words is offered, not searched", async () => {
  const words = "the huracane came. the hurrycane came. the horrycane came. the hurracano came.";
  const doubted = async (text) => {
    const { hits, offers } = await (await indexed({ "a.txt": `${text}\n${words}` })).search("huracane");
    return [hits.filter(({ doubtful, damage }) => doubtful && !damage).map(({ hit }) => hit), offers];
  };
  const [[clean], [noisy, offers]] = [await doubted(prose(120)), await doubted(prose(120, USUAL))];
  expect(clean).not.toEqual([]);
  expect(noisy).toEqual([]);
  expect(offers.map(({ form }) => form)).toEqual(expect.arrayContaining(clean));
});

test("a misreading that is common enough to pass for a word is found or offered", async () => {
  const { forms, offers } = await (await indexed(FILES)).search("kingdom");
  const seen = [...forms, ...offers].map(({ form }) => form);
  expect(seen).toEqual(expect.arrayContaining(["k1ngdome", "kingdorne", "kingdornc", "k1ngdomc"]));
  expect(new Set(seen).size).toBe(seen.length);
});

describe("the quality of texts", () => {
  test("is a filter, and a warning beside the total of poor texts only", async () => {
    const { search } = await indexed(FILES);
    const [all, good] = [await search("kingdom"), await search("kingdom", { "min-quality": 95 })];
    expect(all.notices.join()).toMatch(/\d+% of the words in these texts seem damaged/);
    expect(good.notices.join()).not.toContain("damaged");
    expect(good.hits.map(({ document }) => document)).toEqual(Array(10).fill("1610-edition.txt"));
  });

  test("warns of a trend only where the periods differ", async () => {
    const warning = async (files) =>
      (await (await indexed(files)).ask("timeline", { q: "kingdom", step: 100 })).notices.join();
    expect(await warning(FILES)).toContain("A trend may be an artefact");
    expect(await warning({ "1610-a.txt": prose(60), "1710-b.txt": prose(90) })).not.toContain("artefact");
  });
});
