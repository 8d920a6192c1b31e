import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { indexPaths } from "../../../indexer/build/index-paths.js";
import { indexed } from "../../support/corpus.js";
import { writeFiles } from "../../support/files.js";
import { olim } from "../../support/olim.js";
import { startServer } from "../../support/server.js";

async function served(db, ...args) {
  const server = await startServer(["serve", "--db", db, ...args]);
  onTestFinished(server.stop);
  const post = (path, fields) =>
    server.get(path, { method: "POST", body: new URLSearchParams(fields), redirect: "manual" });
  const postJson = (path, body) =>
    server.get(path, { method: "POST", body: JSON.stringify(body), headers: { "content-type": "application/json" } });
  return { ...server, post, postJson, text: async (path) => (await server.get(path)).text() };
}

async function withSecondProject() {
  const index = await indexed({ "a.txt": "The kyng loueth the sea." });
  const file = olim(["projects", "create", "--name", "Queen's <b>", "--db", index.db]).stdout.trim();
  const texts = writeFiles(join(index.folder, "second"), { "b 1600.txt": 'We loue her href="/x" and loue him.' });
  await indexPaths([texts], { db: file, lang: index.lang }, index.reporter);
  return { ...index, file };
}

test("each project has its own texts and work, and today's addresses are the first one's", async () => {
  const server = await served((await withSecondProject()).db);
  const { projects } = await server.json("/api/projects");
  expect(projects).toMatchObject([{ id: "index", name: "Index", path: "" }, { name: "Queen's <b>" }]);
  const { path } = projects[1];
  const totals = ["", path, "/projects/index"].map(
    async (base) => (await server.json(`${base}/api/search?q=love`)).total,
  );
  expect(await Promise.all(totals)).toEqual([1, 2, 1]);

  const starring = await server.post(`${path}/stars`, { document: "b 1600.txt", at: 1, back: "/?q=love" });
  expect(starring.headers.get("location")).toBe(`${path}/?q=love`);
  expect([(await server.json("/api/kept")).total, (await server.json(`${path}/api/kept`)).total]).toEqual([0, 1]);
  expect(await server.text(`${path}/api/export?q=love`)).toContain(`${server.address}${path}/read?`);

  for (const missing of [`${path}/api/none`, "/projects/none/api/info", "/projects/..%2Findex/api/info"])
    expect(await server.json(missing)).toMatchObject({ error: { code: "not_found" } });
  expect((await server.get("/projects/index//elsewhere.test", { redirect: "manual" })).headers.get("location")).toBe(
    "/elsewhere.test",
  );
});

test("no link or form in a project's pages leads out of it", async () => {
  const server = await served((await withSecondProject()).db);
  const { path } = (await server.json("/api/projects")).projects[1];
  const pages = [
    "/",
    "/?q=love&open=1&tagging=1",
    "/?q=love&view=time",
    "/compare?concept=love",
    "/texts",
    "/texts/edit",
    "/kept",
    "/words",
    "/review",
    "/help",
    "/none",
    "/read?document=b 1600.txt",
  ];
  for (const page of pages) {
    const html = await server.text(path + page);
    const addresses = [...html.matchAll(/\s([\w:-]+)="(\/[^"]*)"/g)]
      .filter(([, name]) => name !== "value")
      .map(([, , address]) => address);
    expect(addresses.length).toBeGreaterThan(8);
    expect(
      addresses.filter((address) => !address.startsWith(`${path}/`) && !/^\/(static\/|projects$)/.test(address)),
    ).toEqual([]);
    expect(html).toContain("Queen&#x27;s &lt;b&gt;");
  }
  expect(await server.text(`${path}/read?document=b 1600.txt`)).toContain("&quot;/x&quot;");
});

test("projects are made and renamed in the page, and more can be used than stay open", async () => {
  const { db } = await indexed({ "a.txt": "sea" });
  const server = await served(db);
  const paths = [];
  for (const name of ["con", "Письма", "One", "Two"])
    paths.push((await server.post("/projects/create", { name })).headers.get("location").replace("/texts", ""));
  for (const path of [...paths, paths[0]]) expect(await server.text(`${path}/`)).toContain("There are no texts yet");
  expect((await server.post("/projects/create", { name: " one " })).status).toBe(400);
  expect((await server.post("/projects/create", { name: " " })).status).toBe(400);
  await server.postJson("/api/projects/rename", { name: "Voyages" });
  expect(await server.text("/texts")).toContain("Project: Voyages.");
  writeFileSync(join(`${db}.projects`, "broken.db"), "not an index");
  expect(await server.text("/projects")).toContain("is not an Olim index");
  await server.stop();
  expect(olim(["projects", "list", "--db", db]).stdout).toMatch(/^index\tVoyages\t1\t/);
});

test("readers see no other project, and nobody sees an index that only lies beside this one", async () => {
  const { db, folder } = await withSecondProject();
  const { path } = (await (await served(db)).json("/api/projects")).projects[1];
  const readOnly = await served(db, "--allow-host", "texts.example.org");
  for (const address of ["/projects", "/api/projects", `${path}/`, `${path}/api/info`])
    expect((await readOnly.get(address)).status).toBe(403);
  expect(await readOnly.text("/")).not.toContain("/projects");

  mkdirSync(join(folder, ".olim"));
  for (const name of ["other.db", ".olim/library.db", ".olim/letters-0123abcd.db"])
    copyFileSync(db, join(folder, name));
  const listed = (file) =>
    olim(["projects", "list", "--db", join(folder, file)]).stdout.match(/(?<=^[^\t\n]+\t)[^\t]+/gm);
  expect(listed("other.db")).toEqual(["Other"]);
  expect(listed(".olim/library.db")).toEqual(["Library", "Letters"]);
});
