import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { indexed } from "../../support/corpus.js";
import { startServer } from "../../support/server.js";

const DANISH =
  "Wi giøre alle witterligt at wi haffue giffuet oc med thette wort breff giffue hannom den gaard, som ligger vdi byen, til sig oc sine arffuinge, oc skal ingen gøre hannom hinder paa det.";

function form(entries) {
  const data = new FormData();
  for (const [field, value, name] of entries)
    name ? data.append(field, new Blob([value]), name) : data.append(field, value);
  return data;
}

test("a text in an unknown language is uploaded, searched, and taught a dictionary", async () => {
  const { db } = await indexed({ "a.txt": "we loue the kyng" });
  const { get, json, stop } = await startServer(["serve", "--db", db]);
  onTestFinished(stop);
  const post = (path, entries) => get(path, { method: "POST", body: form(entries) });
  const shown = async (response) => (await response.text()).replace(/<head>.*<\/head>|<[^>]*>/gs, " ");
  async function finished() {
    for (;;) {
      const page = await shown(await get("/texts/progress"));
      if (!page.includes("You can go on searching")) return page;
      await setTimeout(200);
    }
  }

  const confirm = await post("/texts/upload", [["files", DANISH, "brev.txt"]]);
  const upload = new URL(confirm.url).pathname;
  expect(await confirm.text()).toMatch(
    /none of the languages that Olim knows.*<option value="other" selected>Another language/s,
  );
  const list = ["dictionary", "brev\ngård\n", "ord.txt"];
  expect(await shown(await post(upload, [["lang", "en"], list]))).toContain("only for “Another language”");
  await post(upload, [["lang", "other"]]);
  expect(await finished()).toMatch(/1 added.*With no dictionary.*under Review/s);
  expect((await json("/api/search?q=udi")).total).toBe(1);
  for (const path of ["/", "/review", "/texts/progress"])
    expect(await shown(await get(path))).not.toMatch(/--l|\bund\b/);

  expect(await shown(await post("/review/learn", []))).toContain("No dictionary was chosen");
  expect(await shown(await post("/review/learn", [["dictionary", "1\ngård\n", "da.dic"]]))).toContain(
    "The file da.aff is missing",
  );
  expect(await shown(await post("/review/learn", [list, ["dictionary", "af", "more.txt"]]))).toContain(
    "Choose one word list",
  );
  await post("/review/learn", [
    ["dictionary", "SET UTF-8\nSFX N Y 1\nSFX N 0 en .\n", "da_DK.aff"],
    ["dictionary", "1\nby/N\n", "da.dic"],
  ]);
  expect(await finished()).toContain("Learned the spelling");
  expect((await json("/api/search?q=by")).hits).toMatchObject([{ hit: "byen" }]);
  expect(readdirSync(`${db}.uploads`)).toHaveLength(1);
});
