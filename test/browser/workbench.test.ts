import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launch, seriousFaults, skipsBrowser } from "../support/browser.js";
import { scratch } from "../support/files.js";
import { startServer } from "../support/server.js";

/** The tests share one server, which starts on the sample. The last puts other texts in its place. */
describe.skipIf(skipsBrowser)("the workbench", () => {
  let browser;
  let server;
  let folder;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "olim-test-"));
    [browser, server] = await Promise.all([launch(), startServer(["start", "--db", join(folder, "library.db")])]);
  }, 600_000);

  afterAll(async () => {
    await Promise.all([browser?.close(), server?.stop()]);
    rmSync(folder, { recursive: true, force: true });
  });

  async function visit(path, options = {}) {
    const context = await browser.newContext({
      baseURL: server.address,
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const page = await context.newPage();
    const complaints = [];
    page.setDefaultTimeout(90_000);
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    onTestFinished(async () => {
      await context.close();
      expect(complaints).toEqual([]);
    });
    await page.goto(path);
    return page;
  }

  const total = async (page) => Number.parseInt(await page.locator("#total").textContent(), 10);
  const showsTotal = (page, count) => page.locator("#total", { hasText: new RegExp(`^${count} hit`) }).waitFor();
  const hitsOn = async (page) => (await page.locator(".hit").allTextContents()).map((hit) => hit.toLowerCase());

  async function download(page, link) {
    const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
    return readFileSync(await file.path(), "utf8");
  }

  test("by keyboard, from the first letters to the text and its citation", async () => {
    const page = await visit("/");
    expect(await page.locator(".sample").textContent()).toMatch(/made for demonstration. They are not sources/);
    await page.getByRole("combobox", { name: /word or phrase/ }).pressSequentially("kingd");
    await page.getByRole("option", { name: /^kingdom / }).waitFor();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.waitForURL(/q=kingdom/);
    const hits = await hitsOn(page);
    expect(hits).toEqual(expect.arrayContaining(["kingdom", "kingdome"]));

    await page.locator(".hit").first().press("Enter");
    await page.getByRole("link", { name: "Next hit" }).press("Enter");
    await page.getByText(`Hit 2 of ${hits.length}`).waitFor();
    expect((await page.locator("#here").textContent()).toLowerCase()).toBe(hits[1]);
    await page.getByRole("link", { name: "Modern spelling beside it" }).click();
    expect(await page.locator(".modernised mark").first().textContent()).toMatch(/^kingdoms?$/i);
    await page.getByRole("button", { name: "Copy the citation" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/\(1\d\d\d\)[^/]*not a source\.$/);
  });

  test.each([true, false])(
    "unticking a spelling changes the lines, the address and the export (scripts: %s)",
    async (javaScriptEnabled) => {
      const page = await visit("/?q=kingdom", { javaScriptEnabled });
      const left =
        (await total(page)) - Number(await page.getByRole("link", { name: /hits? spelt kingdome$/ }).textContent());
      await page.getByRole("checkbox", { name: "kingdome", exact: true }).uncheck();
      if (!javaScriptEnabled) await page.getByRole("button", { name: "Search the ticked spellings" }).click();
      await showsTotal(page, left);
      await page.reload();
      expect(await hitsOn(page)).toHaveLength(left);

      await page.getByText("Export", { exact: true }).click();
      const rows = parse(await download(page, page.getByRole("link", { name: "CSV", exact: true })), {
        columns: true,
        bom: true,
      });
      expect(rows.map(({ hit }) => hit.toLowerCase())).toEqual(await hitsOn(page));
      await page.goBack();
      await page.getByRole("checkbox", { name: "kingdome", exact: true }).waitFor();
      await page.waitForURL((url) => !url.search.includes("without"));
    },
  );

  test("a bar and a point open exactly their lines, and a chart downloads as SVG", async () => {
    const page = await visit("/?q=voyage&view=time");
    for (const chart of [0, 1]) {
      const mark = page.locator(".chart").nth(chart).locator("a").last();
      const [, hits] = /: (\d+) hit/.exec(await mark.getAttribute("aria-label"));
      await mark.click();
      await page.waitForURL(/years=/);
      expect(await page.locator(".hit").count()).toBe(Number(hits));
      await page.goBack();
    }
    const svg = await download(page, page.getByRole("link", { name: "Hits over time as SVG" }));
    const root = await page.evaluate(
      (text) => new DOMParser().parseFromString(text, "image/svg+xml").querySelector("parsererror, rect").localName,
      svg,
    );
    expect(root).toBe("rect");
  });

  test("a correction takes effect at once, and can be undone", async () => {
    const page = await visit("/?q=kingdom");
    const before = await total(page);
    await page.getByLabel("Why kingdome?").click();
    await page.getByRole("link", { name: "Correct it" }).click();
    await page.getByRole("button", { name: "Wrong: kingdome is not kingdom", exact: true }).click();
    await page.getByText("Your corrections").waitFor();
    const other = await visit("/?q=kingdom");
    expect(await hitsOn(other)).not.toContain("kingdome");
    await page.getByRole("button", { name: /^Undo/ }).click();
    await page.getByText("Your corrections").waitFor({ state: "detached" });
    await other.reload();
    expect(await total(other)).toBe(before);
  });

  test("one occurrence is corrected from its line", async () => {
    const page = await visit("/?q=kingdom&open=1");
    const link = page.locator(".wider a[href^='/word']").last();
    const form = await link.textContent();
    expect(form).toBe((await hitsOn(page))[0].toLowerCase());
    expect(await link.getAttribute("href")).toMatch(/document=.+&at=\d+/);
    await page.getByRole("link", { name: "Read it in the text" }).click();
    expect(await page.locator("footer a[href^='/word']").last().textContent()).toBe(form);
  });

  test("a note that is not yet saved outlives the page's updates", async () => {
    const page = await visit("/?q=kingdom&open=1");
    await page.getByLabel("Your note").fill("Half a thought");
    await page.getByRole("link", { name: "Less of line 1", exact: true }).click();
    await page.getByRole("link", { name: "More of line 1", exact: true }).click();
    expect(await page.getByLabel("Your note").inputValue()).toBe("Half a thought");
  });

  test("hits are starred and annotated, and searches saved", async () => {
    const page = await visit("/?q=voyage&sort=right");
    await page.getByRole("link", { name: "More of line 2", exact: true }).click();
    await page.getByLabel("Your note").fill("Compare the letter.");
    await page.getByRole("button", { name: "Star, with this note" }).click();
    await page.getByRole("button", { name: "Star line 2", exact: true, pressed: true }).waitFor();
    await page.getByText("Save this search").click();
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.getByRole("link", { name: "Saved" }).click();
    expect(await page.getByLabel("Your note", { exact: true }).inputValue()).toBe("Compare the letter.");
    await page.getByRole("link", { name: "voyage", exact: true }).click();
    await page.waitForURL(/q=voyage&sort=right/);
  });

  test("an offer is looked at, taken for the search, and then for good", async () => {
    const page = await visit("/?q=lard");
    await page.getByRole("link", { name: "Look at lord", exact: true }).click();
    expect((await page.locator("#preview .hit").first().textContent()).toLowerCase()).toBe("lord");
    expect(await seriousFaults(page)).toEqual([]);
    await page.getByRole("checkbox", { name: "lord", exact: true }).check();
    await page.getByRole("button", { name: "Keep lord for good" }).click();
    await page.getByText("your correction").waitFor({ state: "attached" });
    await page.goto("/?q=lard");
    expect(await total(page)).toBe(1);
    const [{ id }] = (await server.json("/api/corrections")).corrections.slice(-1);
    await server.get(`/api/corrections/${id}`, { method: "DELETE" });
  });

  test("an older name is added on its page, and is searched apart from the spellings", async () => {
    const page = await visit("/names?modern=Zanzibar");
    await page.getByLabel("An older name").fill("kingdome");
    await page.getByRole("button", { name: "Add" }).click();
    expect(await seriousFaults(page)).toEqual([]);
    await page.getByRole("link", { name: "Zanzibar" }).click();
    await page.getByText("Older name: kingdome").waitFor();
    await page.goto("/names");
    await page.getByRole("button", { name: /^Remove/ }).click();
    await page.getByText("None yet").waitFor();
  });

  test("the typeface is loaded from Olim itself", async () => {
    const loaded = await (await visit("/?q=yͤ")).evaluate(async () =>
      [...(await document.fonts.ready)].filter(({ status }) => status === "loaded").map(({ family }) => family),
    );
    expect(loaded.join()).toContain("Gentium Book Plus");
  });

  test("hits are tagged without scripts", async () => {
    const page = await visit("/?q=have+been|love&tagging=1", { javaScriptEnabled: false });
    await page.getByLabel("A new tag").fill("of God");
    await page.keyboard.press("Enter");
    const button = page.locator("#line-2").getByRole("button", { name: "of God" });
    for (const pressed of ["true", "false", "true"]) {
      await button.click();
      await page.locator(`#line-2 .tags > [aria-pressed="${pressed}"]`).waitFor();
    }
  });

  test("keys that come faster than the server tag the right lines, across pages and as lines leave the list", async () => {
    const page = await visit("/?q=kingdom&tagging=1&limit=3");
    await page.getByLabel("A new tag").fill("realm");
    await page.keyboard.press("Enter");
    const key = await page.locator(".tagging span", { hasText: "realm" }).locator("kbd").textContent();
    const tagged = async () =>
      (await server.json("/api/search?q=kingdom&limit=7")).hits.map(({ tags }) => (tags ? "x" : "-")).join("");
    for (const pressed of ["Escape", key, "ArrowDown", key, key]) await page.keyboard.press(pressed);
    await page.locator("#line-5.current").waitFor();
    expect(await tagged()).toBe("x-xx---");
    await page.getByRole("link", { name: "Show only untagged lines" }).click();
    await page.waitForURL(/untagged/);
    const before = await total(page);
    for (const pressed of [key, key, key]) await page.keyboard.press(pressed);
    await showsTotal(page, before - 3);
    expect(await tagged()).toBe("xxxxxx-");
  });

  test("printing gives every line, and leaves the page as it was", async () => {
    const page = await visit("/?q=the");
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    expect(await page.locator(".hit").count()).toBe(await total(page));
    await page.evaluate(() => dispatchEvent(new Event("afterprint")));
    expect(await page.locator(".hit").count()).toBe(25);
  });

  test("a word after NOT shows its spellings, and keywords say which texts they are of", async () => {
    const page = await visit("/?q=the+NOT+voyage");
    expect(await page.getByText("In none of these hits").textContent()).toContain("voiage");
    await page.goto("/words?keywords=1&to=1620&against-from=1640");
    expect(await page.locator(".only").innerText()).toMatch(/to 1620 ×\s+against from 1640/);
  });

  test("a sample's shares have no interval while only its first lines are tagged", async () => {
    const page = await visit("/?q=of&sample=2&tagging=1");
    await page.getByLabel("A new tag").fill("sampled");
    await page.keyboard.press("Enter");
    for (const line of [0, 1]) {
      await page.getByRole("button", { name: "sampled" }).nth(line).click();
      await page.getByRole("button", { name: "sampled", pressed: true }).nth(line).waitFor();
      const counted = await (await page.request.get("/?q=of&sample=2&view=tags")).text();
      expect(counted.includes("Among all hits")).toBe(line === 1);
    }
    await page.request.post("/api/tags/delete", { data: { tag: "sampled" } });
  });

  test("a query with no hits says what to try", async () => {
    const page = await visit("/?q=kingdom&from=1990");
    await page.getByRole("link", { name: "Without the filters" }).click();
    await page.waitForURL(/\?q=kingdom$/);
    expect(await total(page)).toBeGreaterThan(0);
  });

  test.each([1280, 375])(
    "no page has a serious fault for axe, or is wider than a window of %i pixels",
    async (width) => {
      const page = await visit("/", { viewport: { width, height: 800 } });
      const searches = [
        "",
        "&open=1",
        "&view=time",
        "&view=by",
        "&view=collocates",
        "&view=tags",
        "&tagging=1",
        "&from=1990",
      ].map((more) => `/?q=have+been|love${more}`);
      for (const path of [
        "/",
        ...searches,
        "/read?document=1614-relation.xml&q=voyage&modern=1",
        "/word?form=loue",
        "/review",
        "/words",
        "/words?keywords=1&from=1600",
        "/kept",
        "/texts",
        "/texts/edit?from=1600",
        "/compare?concept=voyage&concept=love",
        "/compare?concept=voyage&by=genre",
        "/projects",
        "/help",
      ]) {
        await page.goto(path);
        const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
        expect({ path, faults: await seriousFaults(page), overflow }).toEqual({ path, faults: [], overflow: 0 });
      }
    },
  );

  test("a file that is dropped on a page of hits is uploaded", async () => {
    const page = await visit("/?q=voyage");
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["They loue the kyng."], "dropped.txt"));
      return transfer;
    });
    await page.dispatchEvent(".hit", "dragover", { dataTransfer });
    await page.getByText("Drop the files to add them").waitFor();
    await page.dispatchEvent(".hit", "drop", { dataTransfer });
    await page.getByText("1 file: dropped.txt").waitFor();
    await page.getByRole("button", { name: "Cancel" }).click();
  });

  test("the first hit is five keys from the top of the page", async () => {
    const page = await visit("/?q=voyage");
    for (const key of ["Tab", "Enter", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await page.getByText(/Hit 1 of \d+/).waitFor();
  });

  test("a folder with its sheet is uploaded, indexed and searched", async () => {
    const texts = scratch({
      "letters/first.txt": "Le Roy est parti auec la Reine, et nous ne sçauons pas pour quelle raison.",
      "letters/second.txt": "Il faut que le Roy le sçache, et que vous en parliez à la Cour.",
      "letters/list.csv": "File;Date;Place\nfirst;1640;Paris\nsecond;1660;Lyon",
    });
    const page = await visit("/texts");
    await page.getByLabel("Or a whole folder").setInputFiles(join(texts, "letters"));
    await page.getByRole("button", { name: "Continue" }).click();
    expect(await page.getByLabel("The texts are in").inputValue()).toBe("fr");
    expect(await seriousFaults(page)).toEqual([]);
    await page.getByRole("button", { name: "Index the texts" }).click();
    await page.getByRole("link", { name: "Search the texts" }).click();
    expect(await page.locator(".holdings").textContent()).toMatch(/2 texts in French, dated 1640 to 1660/);

    await page.getByRole("combobox", { name: /word or phrase/ }).fill("savoir ");
    await page.getByText("Dates, texts and more").click();
    await page
      .locator("summary", { hasText: /^place/i })
      .last()
      .click();
    await page.getByLabel("Paris").check();
    await page.getByRole("group", { name: "Place" }).last().getByLabel("All but the ticked").check();
    await page.getByRole("button", { name: "Search with these" }).click();
    await showsTotal(page, 1);
    expect(await hitsOn(page)).toEqual(["sçache"]);
  });
});
