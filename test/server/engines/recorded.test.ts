import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { KINDS } from "../../../server/engines/cql/kinds.js";
import { blackLabStandIn } from "../../support/engines/blacklab.js";
import { TEXTS } from "../../support/engines/indexes.js";
import { korpStandIn } from "../../support/engines/korp.js";
import { standIn } from "../../support/engines/stand-in.js";
import { hasSharedData, SHARED_DATA } from "../../support/files.js";

const recorded = (name) => JSON.parse(readFileSync(join(SHARED_DATA, `${name}.json`), "utf8"));

/** Answers each request with the next of these. */
async function replaying(...answers) {
  const server = await standIn(() => ({ body: answers.shift() }));
  onTestFinished(server.stop);
  return server.url;
}

const REQUEST = { pattern: { kind: "word" }, sort: "text", seed: 1, context: 2, offset: 0, limit: 2 };

describe.skipIf(!hasSharedData)("the real servers' answers", () => {
  test("Korp", async () => {
    const names = [
      "corpus_info",
      "attr_values-word",
      "count-by-year",
      "count",
      "query",
      "query-space-token",
      "error-syntax",
    ];
    const url = await replaying(...names.map((name) => recorded(`korp/${name}`)));
    const { remote, words, documents } = await KINDS.korp.inventory({ url, corpus: "tiny,tinyb" }, ["year"]);
    expect([remote.tokens, words.size, words.get("."), documents.map(({ values }) => values[0])]).toEqual([
      60,
      44,
      5,
      ["", "1590", "1640"],
    ]);
    const korp = KINDS.korp.open(remote);
    expect(korp.sorts).toEqual(["text"]);
    expect((await korp.count(REQUEST, false)).rows.map(({ hits }) => hits)).toEqual([2, 1, 1, 1]);
    const { lines, span } = await korp.page(REQUEST);
    expect([span, lines.map(({ at, document }) => [at, document])]).toEqual([
      2,
      [
        [1, '["1590"]'],
        [11, '["1590"]'],
      ],
    ]);
    expect((await korp.page(REQUEST)).lines[0].tokens).toHaveLength(2);
    await expect(korp.count(REQUEST, false)).rejects.toThrow("CQPError");
  });

  test("BlackLab", async () => {
    const [server, corpus, terms, hits, groups] = [
      "info-server",
      "info-corpus",
      "hits-termfreq-word-sensitive",
      "hits-single-word-the",
      "hits-grouped-any-token-grouped-by-word",
    ].map((name) => recorded(`blacklab/${name}`));
    const docs = {
      docs: Object.entries(hits.docInfos).map(([docPid, docInfo]) => ({ docPid, docInfo })),
      summary: hits.summary,
    };
    // The recording has its version blanked out. Past its end, the word list starts again.
    const url = await replaying({ ...server, apiVersion: "5.0" }, corpus, docs, terms, terms, hits, groups, {
      ...hits,
      hitGroups: [],
    });
    const { remote, words, documents } = await KINDS.blacklab.inventory({ url, corpus: "test" });
    expect(remote).toMatchObject({ api: 5, annotation: "word", pidField: "pid", tokens: 766 });
    expect([words.size, documents.reduce((sum, { tokens }) => sum + tokens, 0)]).toEqual([49, 766]);
    const blackLab = KINDS.blacklab.open(remote);
    const { lines } = await blackLab.page(REQUEST);
    expect(lines.map(({ hit }) => hit)).toEqual(Array(21).fill("the"));
    const { rows, truncated } = await blackLab.count(REQUEST, false);
    expect([rows.length, rows[0].hits, truncated]).toEqual([30, 43, false]);
  });
});

/** The paths of a JSON value's leaves, each with its type. Keys that are data, such as words, become "*". */
function shapeOf(value, path = "") {
  if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
  const keyedByData = Array.isArray(value) || /\.(termFreq|combined\.word|metadata|metadataFields|structs)$/.test(path);
  return Object.entries(value).flatMap(([key, own]) => shapeOf(own, `${path}.${keyedByData ? "*" : key}`));
}

describe.skipIf(!hasSharedData)("a stand-in invents no part of an answer", () => {
  const LOVE = { cqp: '[word="loue"]' };
  const THE = { patt: '[word="(?-i)the"]' };

  test.each([
    ["korp/corpus_info", "/corpus_info", {}],
    ["korp/attr_values-word", "/attr_values", {}],
    ["korp/query", "/query", { ...LOVE, show_struct: "text_year" }],
    ["korp/count", "/count", { ...LOVE, group_by: "word" }],
    ["korp/count-by-year", "/count", { ...LOVE, group_by_struct: "text_year" }],
    ["korp/error-syntax", "/query", { cqp: '[word="loue"' }],
    ["blacklab/info-server", "/", {}],
    ["blacklab/info-corpus", "/corpora/tiny", {}],
    ["blacklab/hits-termfreq-word-sensitive", "/corpora/tiny/termfreq", {}],
    ["blacklab/hits-single-word-the", "/corpora/tiny/hits", { ...THE, sort: "field:pid,hitposition", context: 1 }],
    ["blacklab/hits-grouped-any-token-grouped-by-word", "/corpora/tiny/hits", { ...THE, group: "hit:word:s" }],
  ])("%s", async (name, path, parameters) => {
    const server = await (name.startsWith("korp") ? korpStandIn : blackLabStandIn)(TEXTS);
    onTestFinished(server.stop);
    const query = new URLSearchParams({ corpus: "TINY", outputformat: "json", ...parameters });
    const shape = new Set(shapeOf(await (await fetch(`${server.url}${path}?${query}`)).json()));
    expect(shape.size).toBeGreaterThan(0);
    expect(shapeOf(recorded(name))).toEqual(expect.arrayContaining([...shape]));
  });
});
