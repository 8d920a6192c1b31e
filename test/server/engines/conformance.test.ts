import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { checkIndex } from "../../../indexer/build/check-index.js";
import { backupOf, restoreBackup } from "../../../server/annotations/backup.js";
import { correct, undo } from "../../../server/annotations/corrections.js";
import { star } from "../../../server/annotations/stars.js";
import { expand } from "../../../server/query/expand.js";
import { or } from "../../../server/query/plan.js";
import { searchFor } from "../../../server/query/request.js";
import { connected, fromFiles, TEXTS } from "../../support/engines/indexes.js";
import { skipClickHouse, startShards } from "../../support/engines/shards.js";
import { startServer } from "../../support/server.js";

async function onShards() {
  const cluster = await startShards();
  afterSuite.push(cluster.stop);
  return fromFiles(TEXTS, cluster.address());
}
const afterSuite = [];
afterAll(() => Promise.all(afterSuite.map((stop) => stop())));

const OWN_TEXT = ["near", "sample", "date order", "reading"];
const ENGINES = [
  { name: "SQLite", open: () => fromFiles(TEXTS), can: [...OWN_TEXT, "collocates"] },
  { name: "ClickHouse", open: onShards, can: OWN_TEXT, skip: skipClickHouse },
  { name: "Korp", open: () => connected("korp", TEXTS), can: [] },
  { name: "BlackLab 5", open: () => connected("blacklab", TEXTS), can: [] },
  { name: "BlackLab 4", open: () => connected("blacklab", TEXTS, { api: 4 }), can: [] },
];

const LOVES = ["loue", "loueth", "love", "Loue", "loue", "loued"];

for (const { name, open, can, skip } of ENGINES) {
  describe.skipIf(skip)(name, () => {
    let index: Awaited<ReturnType<typeof fromFiles>>;
    beforeAll(async () => {
      index = await open();
      return index.close;
    });
    const outcome = (promise) =>
      promise.catch((error) => (error.message.includes(name.split(" ")[0]) ? error.code : error));
    const orRefused = (ability, value) => (can.includes(ability) ? value : "unsupported");

    test.each([
      ["love", {}, LOVES],
      ["love", { match: "form" }, ["loue", "love", "Loue", "loue"]],
      ["=loue", {}, ["loue", "Loue", "loue"]],
      ["Loue", { match: "exact", "match-case": 1 }, ["Loue"]],
      ["same", {}, ["ſame"]],
      ["&", {}, ["&"]],
      ["kingd*|queen", {}, ["queene", "kyngdome"]],
      ["king the king", {}, ["Kyng, the kinge"]],
      ["the king", {}, ["the Kyng", "the kinge", "the king", "the kings"]],
      ["the * king", {}, ["the good king"]],
      ["* loue for *", {}, ["ſame loue for the"]],
      ["myself", {}, ["my selfe", "my self"]],
      ["love tomorrow", {}, ["Loue to morrow"]],
      ["it is true|our", {}, [expect.stringMatching(/^'?Tis true$/), "it is our"]],
      ["good king OR the sea", {}, ["the sea", "good king"]],
      ["the (good king OR queen)", {}, ["the queene", "the good king"]],
      ["queen AND myself", {}, ["my selfe", "queene"]],
      ["myself NOT queen", {}, ["my self"]],
      ["good OR queen NOT (sea AND true)", {}, ["queene", "good"]],
      ["good NOT heaven", { from: 1645 }, ["good"]],
      ["good AND heaven", {}, []],
      ["heaven", {}, []],
      ["king heaven", {}, []],
      ["love", { from: 1600 }, ["love", "Loue", "loued"]],
      ["love", { undated: 1 }, ["loue"]],
      ["love", { from: 1900 }, []],
      ["love", { where: "author=hall" }, ["loued"]],
      ["love", { where: 'title=The "Voyage" (1)' }, ["love", "Loue"]],
      ["love", { where: ["title=A Note", "title=Another"] }, ["loue", "loued"]],
      ["love", { where: "author=Anne", to: 1700 }, ["loue", "loueth"]],
      ["love", { without: "loue" }, ["loueth", "love", "loued"]],
      ["the king", { spelling: "king:kinge" }, ["the kinge"]],
      ["bee", { match: "form", "hide-doubtful": 1 }, []],
      ["love", { sort: "hit", without: "loue" }, ["loued", "loueth", "love"]],
      ["love", { offset: 2, limit: 3 }, LOVES.slice(2, 5)],
    ])("finds %s with %j", async (q, parameters, hits) => expect(await index.hits(q, parameters)).toEqual(hits));

    test("a line has its reading and its source, and its context stops with its text", async () => {
      const [line] = (await index.search("king and his", { context: 3 })).hits;
      expect(line).toMatchObject({
        left: "",
        modern: "king and his",
        title: TEXTS[1].title,
        author: "Bess Hall",
        date: "1640",
      });
      const [last] = (await index.search("kingdom", { context: 4 })).hits;
      expect(last).toMatchObject({
        left: "the queene & the ",
        hit: "kyngdome",
        right: " of the",
        modern: "kingdom",
        lemma: "kingdom",
      });
    });

    test("sorts by the words on either side", async () => {
      const next = (await index.search("love", { sort: "right", context: 1 })).hits.map(({ right }) => right.trim());
      expect(next).toEqual(["for", "is", "the", "the", "the", "to"]);
      const before = (await index.search("love", { sort: "left", context: 1, without: "loued" })).hits.map(({ left }) =>
        left.trim(),
      );
      expect(before).toEqual(["He", "My", "our", "ſame", "we"]);
    });

    test("counts each spelling, and what an unticked one would add", async () => {
      const { total, forms, partial } = await index.search("love", { without: "loueth" });
      expect([total, partial]).toEqual([5, false]);
      expect(forms.map(({ form, count, searched }) => `${form} ${count} ${searched}`)).toEqual([
        "loue 3 true",
        "loued 1 true",
        "loueth 1 false",
        "love 1 true",
      ]);
    });

    test("every cell of a chart opens the lines that it counts", async () => {
      const { periods, undated } = await index.ask("timeline", { q: "love", step: 50 });
      expect([...periods, undated].map(({ hits }) => hits)).toEqual([2, 3, 1]);
      for (const { from, to, spellings } of periods) {
        for (const { spelling, hits } of spellings)
          expect(await index.hits("love", { years: `${from}-${to}`, spelling })).toHaveLength(hits);
      }
      const { groups } = await index.ask("distribution", { q: "the king", by: "author" });
      expect(groups.map(({ value, hits }) => [value, hits])).toEqual([
        ["Anne", 3],
        ["Hall", 1],
        ["Bess Hall", 0],
      ]);
    });

    test("exports every hit", async () => {
      const rows = parse(await index.ask("export", { q: "the|love", format: "csv" }), { columns: true, bom: true });
      expect(rows.map(({ hit }) => hit)).toEqual(await index.hits("the|love"));
      expect(rows).toHaveLength(16);
      expect(rows[0]).not.toHaveProperty("partial");
    });

    test("a correction takes effect at once, and can be undone", async () => {
      const id = await correct(index.corpus(), { form: "queene", verdict: "add", modern: "heaven" });
      expect(await index.hits("heaven")).toEqual(["queene"]);
      undo(index.corpus(), id);
      expect(await index.hits("heaven")).toEqual([]);
    });

    test("does, or refuses by name, what not every engine can", async () => {
      expect(await outcome(index.hits("queen NEAR/3 kingdom"))).toEqual(orRefused("near", ["queene & the kyngdome"]));
      expect(await outcome(index.hits("myself|good NOT NEAR/3 (save OR see)"))).toEqual(
        orRefused("near", ["my selfe", "good", "good"]),
      );
      expect(await outcome(index.hits("love", { sample: 2 }).then(({ length }) => length))).toEqual(
        orRefused("sample", 2),
      );
      expect(await outcome(index.hits("love", { sort: "date" }))).toEqual(
        orRefused("date order", ["loue", "loueth", "love", "Loue", "loued", "loue"]),
      );
      const nearGood = index
        .ask("collocates", { q: "bee" })
        .then(({ collocates }) => collocates.find(({ lemma }) => lemma === "good").hits);
      expect(await outcome(nearGood)).toEqual(orRefused("collocates", 1));
    });

    test("runs a plan with OR between phrases, and filters its hits", async () => {
      await index.corpus().read(async (snapshot) => {
        const { engine, catalogue } = snapshot;
        const { plan: kings, matches } = await expand(snapshot, searchFor("good king"));
        const seas = (await expand(snapshot, searchFor("the sea"))).plan;
        for (const term of seas.transitions.flatMap(({ terms }) => terms)) term.tag += matches.length;
        const titles = async (set) => (await set.countByDocument()).map(({ document }) => document.title).sort();

        const hits = await engine.search(or([kings, seas]), {});
        expect(await titles(hits)).toEqual([TEXTS[3].title, TEXTS[1].title]);
        expect(await titles(await hits.filter({ kind: "tags", keep: ([tag]) => tag < matches.length }))).toEqual([
          TEXTS[3].title,
        ]);
        expect((await hits.filter({ kind: "tags", keep: () => false })).total).toBe(0);
        const documents = catalogue.documents.filter(({ title }) => title === TEXTS[1].title);
        expect(await titles(await engine.search(or([kings, seas]), { documents }))).toEqual([TEXTS[1].title]);
        const firstWords = engine
          .text(documents, 0)
          .then((text) => text.between(documents[0].start, documents[0].start + 2));
        expect(await outcome(firstWords)).toEqual(orRefused("reading", "king and"));
      });
    });

    test("its pages offer only what works", async () => {
      const server = await startServer(["serve", "--db", index.db]);
      onTestFinished(server.stop);
      const page = async (path) => {
        const response = await server.get(path);
        expect(response.status, path).toBe(200);
        return response.text();
      };
      const lines = await page("/?q=love&open=2");
      expect(lines).toContain("6 hits");
      expect(lines).toContain('id="hide-doubtful"');
      expect(lines).toContain('<code id="query-cqp"');
      expect(
        ["Collocates", "Draw a random sample", 'href="/read?', 'value="date"'].map((offer) => lines.includes(offer)),
      ).toEqual(["collocates", "sample", "reading", "date order"].map((ability) => can.includes(ability)));
      for (const path of [
        "/",
        "/?q=love&view=time",
        "/?q=love&view=by",
        "/?q=lovve+kinng",
        "/word?form=loue",
        "/review",
        "/kept",
      ])
        await page(path);
      expect((await page("/texts")).includes("/texts/upload")).toBe(name === "SQLite");

      const [{ link, document, at }] = (await server.json("/api/search?q=love&offset=1")).hits;
      const starred = await server.get("/stars", {
        method: "POST",
        body: new URLSearchParams({ document, at }),
        redirect: "manual",
      });
      expect(starred.status).toBe(can.includes("reading") ? 303 : 400);
      if (!can.includes("reading")) return expect((await server.get(`/read?document=${document}`)).status).toBe(400);
      const read = await page(`${link}&q=love&modern=1`);
      expect(read).toContain("kyngdome");
      expect(read).toContain("at&#x3D;7&amp;word&#x3D;love");
      expect((await server.json("/api/search?q=love&starred=1")).hits.map(({ hit }) => hit)).toEqual(["loueth"]);
    });

    test("it takes in a backup, keeps all of it for the next, and is sound", async () => {
      const from = await fromFiles(TEXTS);
      onTestFinished(from.close);
      await star(from.corpus(), { document: "d.txt", at: 3, width: 1 }, "mine");
      await correct(from.corpus(), { form: "bee", verdict: "add", modern: "boy" });
      const backup = (own) => own.corpus().read(({ db }) => backupOf(db));
      await restoreBackup(index.corpus(), await backup(from));
      expect(await index.hits("boy")).toEqual(["bee"]);
      expect((await index.search("good")).hits.at(-1).note).toBe(can.includes("reading") ? "mine" : undefined);
      expect(JSON.parse(await backup(index)).stars).toContainEqual(expect.objectContaining({ note: "mine" }));
      expect(checkIndex(index.db, backupOf).faults).toEqual([]);
    });
  });
}
