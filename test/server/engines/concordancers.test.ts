import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { indexPaths } from "../../../indexer/build/index-paths.js";
import { removeDocuments } from "../../../indexer/build/remove.js";
import { correct } from "../../../server/annotations/corrections.js";
import { conditionsFor } from "../../../server/engines/cql/conditions.js";
import { KINDS } from "../../../server/engines/cql/kinds.js";
import { connected, fromFiles, serverPlace, TEXTS } from "../../support/engines/indexes.js";
import { scratch } from "../../support/files.js";
import { olim } from "../../support/olim.js";

async function closing(promise) {
  const place = await promise;
  onTestFinished(place.close);
  return place;
}

afterEach(() => vi.unstubAllEnvs());

const status =
  (code, headers = {}, body = "") =>
  (response) =>
    response.writeHead(code, headers).end(body);
const csv = (text) => parse(text, { columns: true, bom: true });
const words = (count) =>
  Array.from(
    { length: count },
    (_, at) =>
      `word${[...at.toString(20)].map((digit) => "bcdfghklmnpqrstwxzao"[Number.parseInt(digit, 20)]).join("")}`,
  );

describe.each(["korp", "blacklab"])("%s", (kind) => {
  test("any token goes to the server as itself and nothing else", async () => {
    const signs = fc.string({
      unit: fc.constantFrom(..."ab\"\\'|.*+?()[]{}<>&#@~^$%;/-ſè"),
      minLength: 1,
      maxLength: 4,
    });
    const tokens = [...new Set(fc.sample(signs, 60)), "__proto__", "constructor", '"]|[word=".*', "a\\"];
    const { server } = await closing(serverPlace(kind, [{ id: "a", tokens }], { pageSize: 100 }));
    const { remote, words: listed } = await KINDS[kind].inventory({ url: server.url, corpus: "tiny" });
    expect([...listed.keys()].sort()).toEqual(tokens.toSorted());
    for (const token of tokens) {
      const { rows } = await KINDS[kind].open(remote).count({ pattern: { kind: "token", spellings: [token] } }, false);
      expect(rows.map(({ text }) => text)).toEqual([token]);
    }
  });

  test("a token of several words is found whole and by its words, and a hyphen that is a token joins two", async () => {
    const index = await closing(
      connected(kind, [{ id: "a", tokens: ["to morrow", "the", "sea-coast", "loue,", "and/or", "sea", "-", "coast"] }]),
    );
    expect(await index.hits("tomorrow the")).toEqual(["to morrow the"]);
    expect(await index.hits("* the")).toEqual(["to morrow the"]);
    expect(await index.hits("seacoast")).toEqual(["sea-coast", "sea - coast"]);
    expect(await index.hits("sea coast love")).toEqual(["sea-coast loue,"]);
    expect(await index.hits("or")).toEqual(["and/or"]);
  });

  test("over a thousand spellings are read to the last, sent at once, and exported whole", async () => {
    const tokens = words(1100);
    const index = await closing(connected(kind, [{ id: "a", tokens }], { pageSize: 400, mostRows: 600 }));
    expect(csv(await index.ask("export", { q: "word*", format: "csv", context: 0 })).map(({ hit }) => hit)).toEqual(
      tokens,
    );
  });

  test("a query too large for any server is refused before it is sent", async () => {
    const { server } = await closing(serverPlace(kind, TEXTS));
    const { remote } = await KINDS[kind].inventory({ url: server.url, corpus: "tiny" });
    const count = async () =>
      KINDS[kind].open(remote).count({ pattern: { kind: "token", spellings: words(60_000) } }, false);
    await expect(count()).rejects.toMatchObject({ code: "over_limit" });
  });

  test("a count that the server cuts short is called partial, in exports too", async () => {
    const settings = {};
    const index = await closing(connected(kind, TEXTS, settings));
    Object.assign(settings, { mostHits: 3, mostGroups: 1 });
    const { total, partial, notices } = await index.search("love");
    expect(total).toBeLessThan(6);
    expect([partial, notices]).toEqual([true, [expect.stringContaining("partial")]]);
    expect(csv(await index.ask("export", { q: "love", format: "csv" }))[0].partial).toBe(notices[0]);
    expect(JSON.parse((await index.ask("export", { q: "love", format: "jsonl" })).split("\n")[0]).partial).toBe(
      notices[0],
    );
    expect(csv(await index.ask("timeline", { q: "love", format: "csv" }))[0].partial).toBe("yes");
  });

  test("a word list that the server cuts short makes every result partial", async () => {
    const index = await closing(connected(kind, TEXTS, { mostWords: 10 }));
    expect(index.remarks.join()).toContain("word list covers only");
    expect((await index.search("the")).partial).toBe(true);
  });

  test("a corpus that has changed is an error until it is connected again, and corrections are kept", async () => {
    const texts = [...TEXTS];
    const index = await closing(connected(kind, texts));
    await correct(index.corpus(), { form: "queene", verdict: "add", modern: "heaven" });
    texts.push({ id: "e", year: "1700", text: "heauen" });
    await expect(index.hits("heaven")).rejects.toThrow(/has changed.*olim connect/);
    await index.connect();
    expect(await index.hits("heaven")).toEqual(["queene", "heauen"]);
  });

  test("a credential comes from the environment, and is not stored", async () => {
    const index = await closing(serverPlace(kind, TEXTS, { authorization: "Bearer sesame" }));
    await expect(index.connect()).rejects.toThrow("OLIM_AUTHORIZATION");
    expect(existsSync(index.db)).toBe(false);
    await expect(index.connect({}, index.server.url.replace("//", "//me:sesame@"))).rejects.toThrow(
      "OLIM_AUTHORIZATION",
    );
    vi.stubEnv("OLIM_AUTHORIZATION", "Bearer sesame");
    await index.connect();
    expect(await index.hits("queen")).toEqual(["queene"]);
    expect(readFileSync(index.db).includes("sesame")).toBe(false);
  });

  test("wrong names are explained, and leave the index as it was", async () => {
    const index = await closing(connected(kind, TEXTS));
    await expect(index.connect({ corpus: "nope" })).rejects.toThrow(/is undefined|CANNOT_OPEN_INDEX/);
    await expect(index.connect({ date: "when" })).rejects.toThrow(/no field "when".*year/);
    await expect(index.connect({ fields: ["genre"] })).rejects.toThrow(/no field "genre"/);
    await expect(index.connect({}, `${index.server.url}/elsewhere`)).rejects.toMatchObject({ code: "engine_failed" });
    expect(await index.hits("queen")).toEqual(["queene"]);
  });
});

describe("a server in trouble", () => {
  test("is asked again, but only twice", async () => {
    const index = await closing(connected("korp", TEXTS));
    const { mishaps, requests } = index.server;
    mishaps.push(status(503), (response) => response.destroy());
    expect(await index.hits("queen")).toEqual(["queene"]);
    mishaps.push(...Array(5).fill(status(429)));
    requests.length = 0;
    await expect(index.hits("queen")).rejects.toThrow(/429.*later/);
    expect(requests).toHaveLength(3);
  });

  test.each([
    [
      "an error after some data, under status 200",
      status(200, {}, '{"total_size":1,"ERROR":{"type":"CQPError","value":"no\\nroom"}}'),
      "CQPError: no room",
    ],
    ["half an answer", (response, body) => response.end(JSON.stringify(body).slice(0, 40)), "no complete JSON"],
    ["JSON of another shape", status(200, {}, "{}"), "does not know"],
    ["a redirect", status(302, { location: "/moved" }), "has moved to /moved"],
  ])("%s is an error at once", async (_, mishap, message) => {
    const index = await closing(connected("korp", TEXTS));
    index.server.mishaps.push(mishap);
    index.server.requests.length = 0;
    await expect(index.hits("queen")).rejects.toThrow(message);
    expect(index.server.requests).toHaveLength(1);
  });

  test("is given up on though it keeps sending blanks, or when the visitor leaves", async () => {
    const index = await closing(connected("korp", TEXTS));
    const blanks = (response) => {
      const timer = setInterval(() => response.write(" \n"), 20);
      response.on("close", () => clearInterval(timer));
    };
    const visit = new AbortController();
    index.server.mishaps.push(() => visit.abort(), blanks, blanks);
    await expect(index.ask("search", { q: "queen" }, visit.signal)).rejects.toMatchObject({ name: "AbortError" });
    vi.stubEnv("OLIM_TIMEOUT", "0.3");
    await expect(index.hits("queen")).rejects.toThrow("no answer in 0.3 seconds");
  });

  test("a line that Korp drops keeps its row, and moves no other", async () => {
    const drops = ({ tokens, match }) => tokens[match.start].word === "loueth";
    const index = await closing(connected("korp", TEXTS, { drops, mostRows: 2 }));
    const rows = csv(await index.ask("export", { q: "love", format: "csv" }));
    expect(rows.map(({ hit }) => hit)).toEqual([
      "loue",
      "[Korp did not send this line]",
      "love",
      "Loue",
      "loue",
      "loued",
    ]);
  });

  test("a filter that BlackLab would read too widely is refused", async () => {
    const texts = ["a", "a 1", "b", "b 1"].map((id) => ({ id, text: "loue" }));
    const index = await closing(connected("blacklab", texts));
    await expect(index.hits("love", { where: "document=a" })).rejects.toMatchObject({ code: "unsupported" });
  });

  test("BlackLab's API 3 is refused", async () => {
    const index = await closing(serverPlace("blacklab", TEXTS, { api: 3 }));
    await expect(index.connect()).rejects.toThrow("API 4 or 5");
  });
});

test("Korp's dates from and to make a range", async () => {
  const index = await closing(
    connected("korp", [
      { datefrom: "15900101", dateto: "15991231", text: "loue" },
      { datefrom: "", dateto: "", text: "love" },
    ]),
  );
  expect((await index.search("love", { from: 1595 })).hits).toMatchObject([{ hit: "loue", date: "1590–1599" }]);
});

test("a connected index and an index of one's own texts are not mixed", async () => {
  const [remote, own] = [await closing(connected("korp", TEXTS)), await closing(fromFiles(TEXTS))];
  const refused = { code: "unsupported", message: expect.stringContaining("Korp") };
  await expect(indexPaths([scratch({ "a.txt": "loue" })], remote, remote.reporter)).rejects.toMatchObject(refused);
  await expect(removeDocuments(remote.db, ["a"], remote.reporter)).rejects.toMatchObject(refused);
  await expect(
    correct(remote.corpus(), {
      form: "loue",
      verdict: "add",
      modern: "sea",
      anchor: { document: "a", at: 1, width: 1 },
    }),
  ).rejects.toMatchObject(refused);
  for (const command of ["period", "vrt"])
    expect(olim([command, "--db", remote.db])).toMatchObject({ status: 1, stderr: expect.stringContaining("Korp") });
  await expect(remote.connect({ db: own.db })).rejects.toThrow("texts of your own");
  expect(await own.hits("queen")).toEqual(["queene"]);
});

test("the command says in one line that a server cannot be reached", async () => {
  const index = await closing(serverPlace("korp", TEXTS));
  await index.server.stop();
  const db = join(index.folder, "other.db");
  const { status: code, stderr } = olim([
    "connect",
    "korp",
    index.server.url,
    "--corpus",
    "tiny",
    "--lang",
    index.lang,
    "--db",
    db,
  ]);
  expect([code, existsSync(db)]).toEqual([1, false]);
  expect(stderr).toMatch(/^olim: Korp at .* cannot be reached \(ECONNREFUSED\)[^\n]*\n$/);
});

test("conditions hold for the chosen documents and no others", () => {
  const document = fc.tuple(...Array(3).fill(fc.constantFrom("", "x", "y", "z")));
  fc.assert(
    fc.property(
      fc.uniqueArray(document, { selector: String, minLength: 1, maxLength: 30 }),
      fc.subarray(["", "x", "y"]),
      fc.subarray(["x", "y", "z"]),
      (all, first, last) => {
        const chosen = all.filter((values) => first.includes(values[0]) && last.includes(values[2]));
        const conditions = conditionsFor({ chosen, all }, [0, 1, 2]);
        expect(
          all.filter((own) => conditions.every(({ attribute, values }) => values.includes(own[attribute]))),
        ).toEqual(chosen);
      },
    ),
  );
});

test.each(["korp", "blacklab"])("on %s, edits and sets outlive connecting again, and can be compared", async (kind) => {
  const place = await closing(connected(kind, TEXTS));
  await place.change("texts/edit", { find: "note", value: ["date=1595", "author=Hall"] });
  await place.change("sets/add", { set: "Early", to: 1600 });
  await place.connect();
  expect((await place.ask("sets", {})).sets).toMatchObject([{ name: "Early", documents: 2 }]);
  const counts = async (parameters) =>
    (await place.ask("compare", { concept: ["sea OR bee", "save NOT queen"], ...parameters })).concepts.map(
      ({ groups }) => groups.map(({ hits }) => hits),
    );
  expect(await counts({ by: "set" })).toEqual([
    [2, 0],
    [0, 1],
  ]);
  expect(await counts({ step: 100 })).toEqual([
    [0, 2],
    [1, 0],
  ]);
  expect(await place.hits("love", { where: ["set=Early", "author=Hall"] })).toEqual(["loue"]);
  const [hit] = (await place.search("sea")).hits;
  await expect(place.change("tags/add", { ...hit, at: 0, width: 1, tag: "wet" })).rejects.toMatchObject({
    code: "unsupported",
  });
});
