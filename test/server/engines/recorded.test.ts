import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { KINDS } from "../../../server/engines/cql/kinds.js";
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
    const { site, words, documents } = await KINDS.korp.survey({ url, corpus: "tiny,tinyb" }, ["year"]);
    expect([site.tokens, words.size, words.get("."), documents.map(({ values }) => values[0])]).toEqual([
      60,
      44,
      5,
      ["", "1590", "1640"],
    ]);
    const korp = KINDS.korp.open(site);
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
    const url = await replaying(server, corpus, docs, terms, { termFreq: {} }, hits, groups, {
      ...hits,
      hitGroups: [],
    });
    const { site, words, documents } = await KINDS.blacklab.survey({ url, corpus: "test" });
    expect(site).toMatchObject({ api: 5, annotation: "word", pidField: "pid", tokens: 766 });
    expect([words.size, documents.reduce((sum, { tokens }) => sum + tokens, 0)]).toEqual([50, 766]);
    const blackLab = KINDS.blacklab.open(site);
    const { lines } = await blackLab.page(REQUEST);
    expect(lines.map(({ hit }) => hit)).toEqual(Array(21).fill("the"));
    const { rows, truncated } = await blackLab.count(REQUEST, false);
    expect([rows.length, rows[0].hits, truncated]).toEqual([30, 43, false]);
  });
});
