import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, onTestFinished, test } from "vitest";
import { launch, seriousFaults, skipsBrowser } from "../support/browser.js";
import { indexed } from "../support/corpus.js";
import { ROOT } from "../support/files.js";
import { startServer } from "../support/server.js";

const GUIDE = join(ROOT, "docs", "guide");
const guide = readFileSync(join(GUIDE, "README.md"), "utf8").replace(/\s+/g, " ");
const all = (pattern) => new Set([...guide.matchAll(pattern)].map(([, text]) => text));

/** Every control that the guide names in bold, every text that it quotes and every picture must be met on the way. */
test.skipIf(skipsBrowser)("the guide can be followed", { timeout: 600_000 }, async () => {
  const [browser, server] = await Promise.all([
    launch(),
    startServer(["serve", "--db", (await indexed({ "a.txt": "sea" })).db]),
  ]);
  onTestFinished(() => Promise.all([browser.close(), server.stop()]));
  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page.setDefaultTimeout(120_000);
  const [used, quoted, pictured] = [new Set(), new Set(), new Set()];
  const named = (name) => used.add(name) && name;
  const press = (name) => page.getByRole("button", { name: named(name), exact: true }).click();
  const link = (name, within = page) => within.locator("a", { hasText: new RegExp(`^${named(name)}$`) }).first();
  const box = (name) => page.getByLabel(named(name), { exact: true });
  const search = async (query) => {
    await page.getByRole("combobox", { name: /word or phrase/ }).fill(`${query} `);
    await press("Search");
    await page.waitForURL(new RegExp(`q=${query}`));
  };
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), link(name).click()]);
    return readFileSync(await file.path());
  };
  async function picture(name, height = 720) {
    pictured.add(name);
    expect(await seriousFaults(page)).toEqual([]);
    if (!process.env.OLIM_PICTURES) return;
    await page.evaluate(() => scrollTo(0, 0));
    await page.mouse.move(0, 0);
    const shot = await page.screenshot({ fullPage: true, clip: { x: 0, y: 0, width: 1280, height } });
    await sharp(shot)
      .png({ palette: true })
      .toFile(join(GUIDE, `${name}.png`));
  }

  await page.goto(server.address);
  await page.getByRole("link", { name: /^Project: / }).click();
  await box("Its name").fill("Voyages");
  await press("Make it");

  await box("Or a whole folder").setInputFiles(join(ROOT, "data", "sample", "en"));
  await press("Continue");
  await page.getByText("metadata.csv").waitFor();
  await picture("upload", 570);
  await press("Index the texts");
  await link("Search the texts").click();

  await search("voyage");
  quoted.add(await page.locator("#total").textContent());
  await page.getByText(named("How to search")).waitFor();
  await picture("search");

  await link("Tag").click();
  for (const tag of ["at sea", "figurative"]) {
    await box("A new tag").fill(tag);
    await page.keyboard.press("Enter");
    await page.locator(".tagging").getByText(tag).waitFor();
  }
  await page.keyboard.press("Escape");
  const keys = (await page.locator(".source").allTextContents()).map((source) =>
    /sermon|chair/.test(source) ? "2" : "1",
  );
  for (const key of keys.slice(0, 4)) await page.keyboard.press(key);
  await page.locator("#line-5.current").waitFor();
  await picture("tagging");
  for (const key of keys.slice(4)) await page.keyboard.press(key);
  await page.locator(`#line-${keys.length} .tags > [aria-pressed=true]`).waitFor();
  await link("By tag").click();
  await page
    .getByRole("row", { name: /^figurative/ })
    .getByRole("link")
    .click();
  expect(await page.locator(".hit").count()).toBe(keys.filter((key) => key === "2").length);
  await page.goBack();

  await link("Compare", page.locator(".tabs")).click();
  await page.getByLabel("Concept 2").fill("Realm: kingdom OR sovereign");
  await page.keyboard.press("Enter");
  await page.getByRole("columnheader", { name: "Realm" }).waitFor();
  await picture("compare", 880);

  await link("Texts").click();
  await box("Find a title, author or note").pressSequentially("relation");
  await page.getByText("1 of 5 texts").first().waitFor();
  await link("Edit").click();
  await page.getByRole("textbox", { name: named("Author") }).fill("Anonymous");
  await page.getByRole("textbox", { name: named("Place") }).fill("Imprinted at London");
  await press("Save");
  await page.getByRole("cell", { name: "Anonymous" }).waitFor();
  await box("Find a title, author or note").fill("");
  for (const name of ["1542-letter.txt", "1614-relation.xml"])
    await page.getByLabel(new RegExp(`^Tick .*${name}`)).check();
  await press("Edit, or keep as a set");
  await page.getByLabel("in a set called").fill("Travellers");
  await press("Keep");
  await link("Keywords").waitFor();
  await picture("texts", 1040);
  await link("Keywords").click();
  await page.getByText(/^\s*2 texts of .* against 3/).waitFor();

  await link("Search").click();
  await search("pepper");
  await page.getByRole("link", { name: "More of line 1" }).click();
  await page.getByLabel("Your note").fill("The surgeon says what the voyage is for.");
  await picture("citation", 720);
  await press("Copy the citation");
  await page.getByRole("button", { name: "Copied" }).waitFor();
  quoted.add((await page.evaluate(() => navigator.clipboard.readText())).replace(/ Made for.*/, ""));
  await press("Star, with this note");
  await page.getByRole("button", { name: "Star line 1", pressed: true }).waitFor();

  await link("Kept").click();
  await page.getByText(`${keys.length + 1} hits`).waitFor();
  await picture("kept");
  expect(String(await download("Word"))).toContain("word/footnotes.xml");
  expect(String(await download("RIS"))).toContain("AU  - Anonymous");
  expect(JSON.parse(await download("Download all your work")).tagged).toHaveLength(keys.length);

  expect(used).toEqual(all(/\*\*(.+?)\*\*/g));
  expect(quoted).toEqual(all(/"(.+?)"/g));
  expect(pictured).toEqual(all(/\((\w+)\.png\)/g));
});
