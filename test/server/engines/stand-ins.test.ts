import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { KINDS } from "../../../server/engines/cql/kinds.js";
import { anyOfRuns } from "../../../server/engines/cql/pattern.js";
import { blackLabStandIn } from "../../support/engines/blacklab.js";
import { connected, TEXTS } from "../../support/engines/indexes.js";
import { korpStandIn } from "../../support/engines/korp.js";

async function started(standIn, texts, settings) {
  const server = await standIn(texts, settings);
  onTestFinished(server.stop);
  const post = async (path, parameters) =>
    (await fetch(server.url + path, { method: "POST", body: new URLSearchParams(parameters) })).json();
  return { ...server, post };
}

async function connection(kind, texts, settings) {
  const index = await connected(kind, texts, settings);
  onTestFinished(index.close);
  return index;
}

const SHORT = [
  { id: "a", tokens: ["one", "two", ",", "one"] },
  { id: "b", tokens: ["one", "", "two"] },
];

describe("the stand-in does as BlackLab 4.0.0 was seen to do", () => {
  async function blackLab(settings) {
    const { post } = await started(blackLabStandIn, SHORT, settings);
    return (operation, parameters) => post(`/corpora/tiny/${operation}`, { outputformat: "json", ...parameters });
  }
  const ONE = '[word="(?-i)one"]';

  test("its word list counts each document's closing token, and starts again past the end", async () => {
    const ask = await blackLab();
    const from = async (first) => (await ask("termfreq", { sensitive: "true", first, number: 9 })).termFreq;
    expect(await from(0)).toEqual({ one: 3, "": 3, two: 2, ",": 1 });
    expect([await from(3), await from(4)]).toEqual([{ ",": 1 }, await from(0)]);
  });

  test("the closing token is in a context but in no hit, and an empty token is not in a group's value", async () => {
    const ask = await blackLab();
    const { hits } = await ask("hits", { patt: ONE, sort: "field:pid,hitposition", context: 1 });
    expect(hits.map(({ after }) => after.word)).toEqual([["two"], [""], [""]]);
    const { hitGroups } = await ask("hits", { patt: `${ONE} []`, group: "hit:word:s", sort: "identity" });
    expect(hitGroups.map(({ properties }) => properties[0].value)).toEqual(["one", "one two"]);
  });

  test("a page of hits may start at their end, but not past it", async () => {
    const ask = await blackLab();
    const from = (first) => ask("hits", { patt: ONE, sort: "field:pid,hitposition", first });
    expect([(await from(3)).hits, (await from(4)).error.code]).toEqual([[], "HIT_NUMBER_OUT_OF_RANGE"]);
  });
});

describe("the stand-in does as Korp 8.2.5 was seen to do", () => {
  async function korp(tokens) {
    const { post } = await started(korpStandIn, [{ id: "a", tokens }]);
    return (path, cqp) => post(path, { corpus: "tiny", cqp, default_context: "0 words" });
  }

  test.each([
    ["start together, the shortest", '([word="a"] | ([word="a"] [word="b"]))', ["a"]],
    ["end together, the longest", '([word="b"] | ([word="a"] [word="b"]))', ["a b"]],
    ["do neither, both", '([word="b"] | ([word="a"] [word="b"] [word="c"]))', ["a b c", "b"]],
  ])("it keeps, of hits that %s", async (_, cqp, hits) => {
    const { kwic } = await (await korp(["a", "b", "c"]))("/query", cqp);
    expect(kwic.map(({ tokens }) => tokens.map(({ word }) => word).join(" "))).toEqual(hits);
  });

  test("a line cuts a token at any white space, and a count only at plain spaces", async () => {
    const ask = await korp(["a\u00a0b  c"]);
    expect((await ask("/query", "([])")).kwic[0].tokens).toEqual([{ word: "a" }, { word: "b" }, { word: "c" }]);
    expect((await ask("/count", "([])")).combined.rows[0].value.word).toEqual(["a\u00a0b", "", "c"]);
  });

  test("a choice may have only about 200 alternatives", async () => {
    const ask = await korp(["a", "b"]);
    const choice = (size) => ask("/query", `((${Array(size).fill('([word="a"] [word="b"])').join(" | ")}))`);
    expect([(await choice(198)).hits, (await choice(199)).ERROR.value]).toEqual([
      1,
      expect.stringContaining("too complex"),
    ]);
  });
});

describe("connecting to BlackLab", () => {
  const inventory = async (texts, settings) =>
    KINDS.blacklab.inventory({ url: (await started(blackLabStandIn, texts, settings)).url, corpus: "tiny" });

  test.each([1, 2, 3, 4, 5])("reads the whole word list in pages of %i, less the closing tokens", async (pageSize) => {
    const { words } = await inventory(SHORT, { pageSize });
    expect(Object.fromEntries(words)).toEqual({ one: 3, two: 2, ",": 1, "": 1 });
  });

  test("the closing tokens do not hide that a word is missing from the list", async () => {
    const index = await connection(
      "blacklab",
      [
        { id: "a", text: "the the loue" },
        { id: "b", text: "the" },
      ],
      {
        mostWords: 2,
      },
    );
    expect(index.remarks.join()).toContain("only 3 of the corpus's 4 tokens");
  });

  test.each([4, 5])("a parallel corpus has the size of the field that is searched, in API %i", async (api) => {
    const index = await connection("blacklab", TEXTS, { api, parallelTokens: 50 });
    expect(await index.search("queen")).toMatchObject({ total: 1, partial: false });
  });

  test("a server whose default is API 3 is asked for 4", async () => {
    expect((await inventory(SHORT, { defaultApi: 3 })).remote.api).toBe(4);
  });

  test("a corpus without identifiers is counted and filtered by its other fields", async () => {
    const index = await connection("blacklab", TEXTS, { noPid: true });
    expect(await index.hits("love", { from: 1600 })).toEqual(["love", "Loue", "loued"]);
    expect((await index.ask("timeline", { q: "love", step: 50 })).periods.map(({ hits }) => hits)).toEqual([2, 3]);
  });

  test("a filter may name more documents than Lucene's own limit of 1,024", async () => {
    const texts = Array.from({ length: 2200 }, (_, at) => ({ id: `d${at}`, tokens: ["loue"] }));
    const { remote, documents } = await inventory(texts, { pageSize: 3000 });
    const all = documents.map(({ values }) => values);
    const request = { pattern: { kind: "token", spellings: ["loue"] }, among: { all, chosen: all.slice(1100) } };
    expect((await KINDS.blacklab.open(remote).count(request, false)).rows).toMatchObject([{ hits: 1100 }]);
  });
});

describe("searching", () => {
  test("Korp shows a token that holds a no-break space", async () => {
    const index = await connection("korp", [{ id: "a", tokens: ["to\u00a0morrow", "the"] }]);
    expect(await index.hits("tomorrow the")).toEqual(["to morrow the"]);
  });

  test("Korp is sent hundreds of different runs of tokens in one query", async () => {
    const runs = Array.from({ length: 300 }, (_, at) => [`a${at}`, `b${at}`]);
    const { url } = await started(korpStandIn, [{ id: "a", tokens: runs.slice(-20).flat() }]);
    const { remote } = await KINDS.korp.inventory({ url, corpus: "tiny" });
    expect((await KINDS.korp.open(remote).count({ pattern: anyOfRuns(runs) }, false)).rows).toHaveLength(20);
  });

  test("runs that differ in one place are merged, and the pattern stands for just the runs", () => {
    const spelt = (pattern) =>
      pattern.kind === "token"
        ? pattern.spellings
        : pattern.parts
            .map(spelt)
            .reduce((a, b) =>
              pattern.kind === "choice" ? a.concat(b) : a.flatMap((start) => b.map((rest) => start + rest)),
            );
    const run = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(run, { minLength: 1, maxLength: 30 }), (runs) => {
        expect(new Set(spelt(anyOfRuns(runs)))).toEqual(new Set(runs.map((tokens) => tokens.join(""))));
      }),
    );
    expect(anyOfRuns(["ax", "ay", "by", "bx"].map((letters) => [...letters])).kind).toBe("sequence");
  });

  test("an empty token in BlackLab is no word, and does not break a phrase", async () => {
    const index = await connection("blacklab", [{ id: "a", tokens: ["the", "", "king", "is"] }]);
    expect([(await index.search("the king")).total, (await index.search("the *")).total]).toEqual([1, 1]);
  });

  test("a count of every word that BlackLab cuts short is called partial", async () => {
    const settings = {};
    const index = await connection("blacklab", TEXTS, settings);
    Object.assign(settings, { mostHits: 3 });
    expect(await index.search("*")).toMatchObject({ total: 3, partial: true });
  });
});
