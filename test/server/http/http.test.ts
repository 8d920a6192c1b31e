import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { indexed, tei } from "../../support/corpus.js";
import { writeFiles } from "../../support/files.js";
import { startServer } from "../../support/server.js";

const MARKUP = '<img src=x onerror="alert(1)">';
const FILES = { "a-1600.txt": "They loue him, and he loueth the bee.", "b-1650.txt": "We love the kyng." };

async function served(files = FILES, { args = [], env = {}, ...options } = {}) {
  const index = await indexed(files, options);
  const server = await startServer(["serve", "--db", index.db, ...args], { env: { ...process.env, ...env } });
  onTestFinished(server.stop);
  const post = (path, body, headers = {}) => server.get(path, { method: "POST", body, headers, redirect: "manual" });
  const correction = (headers) =>
    post("/api/corrections", JSON.stringify({ form: "bee", verdict: "reject", modern: "be" }), {
      "content-type": "application/json",
      ...headers,
    });
  return { ...index, ...server, post, correction };
}

/** fetch cannot set Host. */
function statusWith(address, headers) {
  return new Promise((resolve, reject) => {
    request(`${address}/api/search?q=love`, { headers }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });
}

/** Every property must be described, and every required one present. */
function expectToFit(value, given, schemas) {
  const schema = given.$ref ? schemas[given.$ref.split("/").at(-1)] : given;
  const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
  expect(
    [schema.type].flat().map((name) => (name === "integer" && Number.isInteger(value) ? "number" : name)),
  ).toContain(type);
  if (type === "array") for (const item of value) expectToFit(item, schema.items, schemas);
  if (type !== "object") return;
  expect(Object.keys(value)).toEqual(expect.arrayContaining(schema.required ?? []));
  for (const [name, own] of Object.entries(value)) {
    const described = schema.properties?.[name] ?? schema.additionalProperties;
    expect(described, name).toBeDefined();
    expectToFit(own, described, schemas);
  }
}

describe("the API", () => {
  test("searches, pages and exports", async () => {
    const { json, get } = await served();
    expect(await json("/api/search?q=love&match=form&offset=1&limit=1")).toMatchObject({
      total: 2,
      hits: [
        { left: "We ", hit: "love", right: " the kyng.", document: "b-1650.txt", date: "1650", author: "", page: "" },
      ],
      forms: [
        { form: "loue", count: 1 },
        { form: "love", count: 1 },
      ],
    });
    const { forms: _, offers: __, ...withoutForms } = await json("/api/search?q=love");
    expect(await json("/api/search?q=love&hits-only=1")).toEqual(withoutForms);
    const download = await get(`/api/export?format=tsv&q=${encodeURIComponent('love|"\r\nX: ſ')}`);
    expect(download.headers.get("content-disposition")).toMatch(/^attachment; filename="olim-love-X-/);
    expect((await (await get("/api/export?q=love&format=jsonl")).text()).trim().split("\n")).toHaveLength(3);
    expect((await json("/api/suggest?q=KI")).suggestions).toEqual([{ word: "king", spellings: ["kyng"] }]);
  });

  test("answers as its OpenAPI description says", async () => {
    const { get, json, correction } = await served({ ...FILES, "c.txt": "luf loue" });
    await correction();
    const changes = {
      "tags/add": { tag: "t", document: "c.txt", at: 1 },
      "sets/add": { set: "s", all: true },
      "projects/create": { name: "p" },
    };
    const { paths, components } = await json("/api/openapi.json");
    for (const [path, body] of Object.entries(changes)) {
      const { requestBody, responses } = paths[`/api/${path}`].post;
      expectToFit(body, requestBody.content["application/json"].schema, components.schemas);
      const answer = await get(`/api/${path}`, {
        method: "POST",
        body: JSON.stringify(body),
        headers: { "content-type": "application/json" },
      });
      expectToFit(await answer.json(), responses[200].content["application/json"].schema, components.schemas);
    }
    const described = Object.entries(paths).flatMap(([path, { get }]) => {
      const schema = get?.responses[200].content["application/json"]?.schema;
      return schema ? [[path, schema]] : [];
    });
    expect(described.length).toBeGreaterThan(8);
    for (const [path, schema] of described)
      expectToFit(
        await json(`${path}?q=love&concept=love&form=bee${path.endsWith("keywords") ? "&to=1620" : ""}`),
        schema,
        components.schemas,
      );
  });

  test("an error has a fitting status, a code and a message", async () => {
    const { get, post } = await served();
    const errors = [
      [get("/api/search"), 400, "bad_query", /empty/],
      [get("/api/search?q=/(/"), 400, "bad_query", /cannot be read/],
      [get("/api/search?q=a&limit=-1"), 400, "bad_option", /"limit" must be a whole number/],
      [get("/api/search?q=a&from=1700&to=1600"), 400, "bad_option", /backwards/],
      [get("/api/export?q=a&format=doc"), 400, "bad_option", /one of csv/],
      [get(`/api/search?q=${"a".repeat(5000)}`), 413, "over_limit", /4000/],
      [get("/api/nothing"), 404, "not_found", /nothing at/],
      [get("/api/corrections/9", { method: "DELETE" }), 404, "not_found", /no correction 9/],
      [post("/api/corrections", "{", { "content-type": "application/json" }), 400, "bad_option", /cannot be read/],
    ];
    for (const [asked, status, code, message] of errors) {
      const response = await asked;
      expect([response.status, await response.json()]).toEqual([
        status,
        { error: { code, message: expect.stringMatching(message) } },
      ]);
    }
  });

  test("sees a correction and a new text at once", async () => {
    const { json, get, correction, index } = await served();
    const total = async (q) => (await json(`/api/search?q=${q}`)).total;
    const { id } = await (await correction()).json();
    expect(await total("be")).toBe(0);
    await get(`/api/corrections/${id}`, { method: "DELETE" });
    expect(await total("be")).toBe(1);
    await index({ "c.txt": "loue" });
    expect(await total("love")).toBe(4);
  });

  test("work past the time limit is stopped with a clear message", async () => {
    const { get } = await served(FILES, { args: ["--time-limit", "0.001"] });
    const response = await get("/api/search?q=*&sort=right");
    expect([response.status, (await response.json()).error]).toEqual([
      503,
      { code: "timed_out", message: expect.stringMatching(/--time-limit/) },
    ]);
  });

  test("downloads that are left unread or broken off hold up no one, and a whole one is whole", async () => {
    const { get, json } = await served({ "a.txt": "they loue him ".repeat(40_000) });
    const leaving = new AbortController();
    await Promise.all(Array.from({ length: 10 }, () => get("/api/export?q=*", { signal: leaving.signal })));
    expect((await json("/api/search?q=love")).total).toBe(40_000);
    leaving.abort();
    expect((await (await get("/api/export?q=love")).text()).trimEnd().split("\r\n")).toHaveLength(40_001);
  });
});

describe("who may do what", () => {
  test("other sites can neither read nor write", async () => {
    const { address, correction } = await served();
    expect(await statusWith(address, { host: "localhost:1" })).toBe(200);
    expect(await statusWith(address, { host: "elsewhere.example" })).toBe(403);
    expect(await statusWith(address, { origin: "http://elsewhere.example" })).toBe(403);
    expect(await statusWith(address, { "sec-fetch-site": "cross-site", "sec-fetch-dest": "script" })).toBe(403);
    expect(await statusWith(address, { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" })).toBe(200);
    for (const origin of ["http://127.0.0.1:1", "null"]) expect((await correction({ origin })).status).toBe(403);
    expect((await correction({ origin: address })).status).toBe(201);
  });

  test("a server that others can reach is read-only", async () => {
    const { address, get, post, correction } = await served(FILES, { args: ["--allow-host", "archive.example"] });
    expect(await statusWith(address, { host: "archive.example" })).toBe(200);
    expect((await correction()).status).toBe(403);
    for (const path of [
      "/stars",
      "/searches",
      "/corrections",
      "/corrections/import",
      "/restore",
      "/texts/upload",
      "/texts/remove",
      "/texts/sample",
      "/review/learn",
      "/unlock",
    ]) {
      expect([path, (await post(path, new URLSearchParams({ token: "" }))).status]).toEqual([path, 403]);
    }
    expect(await (await get("/?q=love&open=1")).text()).not.toContain('method="post"');
  });

  test("with a token set, only its holders write", async () => {
    const { post, correction } = await served(FILES, {
      args: ["--allow-host", "archive.example"],
      env: { OLIM_TOKEN: "sesame" },
    });
    expect((await correction({ authorization: "Bearer other" })).status).toBe(403);
    expect((await correction({ authorization: "Bearer sesame" })).status).toBe(201);
    const cookie = (await post("/unlock", new URLSearchParams({ token: "sesame" }))).headers
      .get("set-cookie")
      .split(";")[0];
    const starred = await post(
      "/stars",
      new URLSearchParams({ document: "a-1600.txt", at: "1", back: "//elsewhere.example" }),
      { cookie },
    );
    expect([starred.status, starred.headers.get("location")]).toEqual([303, "/kept"]);
  });
});

describe("pages", () => {
  test("users' text stays text on every one", async () => {
    const quoted = `"${MARKUP.replaceAll('"', '""')}"`;
    const sheet = `file,title,author,date,${quoted}\na-1600.txt,${quoted},${quoted},1600,${quoted}`;
    const { get, post } = await served({ ...FILES, "a-1600.txt": `loue and loue ${MARKUP} bee` }, { sheet });
    await post("/stars", new URLSearchParams({ document: "a-1600.txt", at: "0", note: `</textarea>${MARKUP}` }));
    await post("/searches", new URLSearchParams({ name: MARKUP, search: `q=${MARKUP}` }));
    await post("/corrections", new URLSearchParams({ form: "loue", verdict: "add", modern: MARKUP }));
    const q = `q=love|${encodeURIComponent(MARKUP.replaceAll(" ", "|"))}`;
    const paths = [
      `/?${q}&open=1`,
      `/?${q}&view=by`,
      `/?${q}&view=time`,
      `/chart.svg?${q}&view=by&chart=by`,
      `/?where=${encodeURIComponent(MARKUP)}&q=a`,
    ];
    for (const path of [
      ...paths,
      "/read?document=a-1600.txt&modern=1",
      "/word?form=loue",
      "/kept",
      "/texts",
      "/review",
      `/words?where=${encodeURIComponent(`author=${MARKUP}`)}`,
    ]) {
      const response = await get(path);
      const page = await response.text();
      expect([path, /&(lt|#60);img/.test(page), page.includes("<img")]).toEqual([path, true, false]);
      expect(response.headers.get("content-security-policy")).toMatch(
        /default-src 'none'; script-src 'self'; style-src 'self'/,
      );
    }
  });

  test("the leaves of a document are all its text, once", async () => {
    const words = Array.from(
      { length: 2500 },
      (_, at) => `w${at}${at % 70 === 69 ? ".</p><p>" : at % 1111 === 5 ? `<pb n="${at}"/>,` : ""}`,
    );
    const { get } = await served({ "a.xml": tei(`<p>${words.join(" ")}</p>`) });
    const read = [];
    for (let path = "/read?document=a.xml"; path; ) {
      const page = await (await get(path)).text();
      read.push(...page.match(/\bw\d+/g));
      path = /href="([^"]*)" rel="next"/.exec(page)?.[1].replaceAll("&#x3D;", "=").replaceAll("&amp;", "&");
    }
    expect(read).toEqual(words.map((_, at) => `w${at}`));
  });

  test("a link finds its word again after the text is edited, and says so", async () => {
    const { get, json, index } = await served();
    const [{ link }] = (await json("/api/search?q=king")).hits;
    await index({ "b-1650.txt": "Now truly we love the kyng." });
    expect(await (await get(link)).text()).toMatch(/has changed[\s\S]*id="here"[^>]*>kyng</);
  });

  test("a page's image is served from beside its text, and no other file is", async () => {
    const pages = ["scan.png", "../../outside/deep/secret.png", "a.xml"].map((image) => `<pb facs="${image}"/>loue `);
    const { get, texts, folder } = await served({ "book/a.xml": tei(`<p>${pages.join("")}</p>`) });
    writeFiles(join(texts, "book"), { "scan.png": "picture" });
    writeFiles(folder, { "outside/deep/secret.png": "secret" });
    const statuses = await Promise.all(
      [0, 1, 2].map(async (at) => (await get(`/image?document=book/a.xml&at=${at}`)).status),
    );
    expect(statuses).toEqual([200, 404, 404]);
  });
});
