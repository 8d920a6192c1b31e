import { expect, onTestFinished, test } from "vitest";
import { indexed } from "../../support/corpus.js";
import { startServer } from "../../support/server.js";

const WORDS = 400_000;
const chain = (length) => `/api/search?hits-only=1&limit=1&q=${Array(length).fill("*").join("+NEAR/100+")}`;

async function served(args = [], env = {}) {
  const index = await indexed({ "a.txt": "the kyng and the queene ".repeat(WORDS / 5), "b.txt": "loue" });
  const server = await startServer(["serve", "--db", index.db, ...args], { env: { ...process.env, ...env } });
  onTestFinished(server.stop);
  return server;
}

test("heavy searches take turns, leave room for light requests, and are all answered", async () => {
  const { get, json } = await served();
  const abandoned = new AbortController();
  let answered = 0;
  // More than there are threads, and each far longer than all the light requests.
  for (let count = 0; count < 16; count++) {
    get(chain(64), { signal: abandoned.signal }).then(
      () => answered++,
      () => {},
    );
  }
  expect((await get("/")).status).toBe(200);
  expect((await json("/api/search?q=love")).total).toBe(1);
  expect(answered).toBeLessThan(8);

  abandoned.abort();
  const totals = await Promise.all(Array.from({ length: 6 }, async () => (await json(chain(3))).total));
  expect(totals).toEqual(Array(6).fill(WORDS - 2));
});

test("a search past its budget of memory is refused, and the next is answered", async () => {
  const { get, json } = await served([], { OLIM_SEARCH_MEMORY: "8" });
  const refused = await get(chain(8));
  expect([refused.status, (await refused.json()).error.message]).toEqual([
    413,
    expect.stringMatching(/8 MB of memory/),
  ]);
  expect((await json("/api/search?q=king")).total).toBe(WORDS / 5);
});

test.each([
  [{}, "http"],
  [{ "x-forwarded-proto": "https" }, "https"],
  [{ forwarded: "for=192.0.2.1;proto=https" }, "https"],
  [{ "x-forwarded-proto": "javascript" }, "http"],
])("behind a proxy that sends %o, exported links begin with %s", async (headers, scheme) => {
  const index = await indexed({ "a.txt": "loue" });
  const server = await startServer(["serve", "--db", index.db]);
  onTestFinished(server.stop);
  const exported = await (await server.get("/api/export?q=love&format=csv", { headers })).text();
  expect(exported).toContain(`${scheme}://127.0.0.1:`);
});
