import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { launch, seriousFaults, skipsBrowser } from "../support/browser.js";
import { indexed } from "../support/corpus.js";
import { alto, cells, inked, inkIn, naming } from "../support/scans.js";
import { startServer } from "../support/server.js";

const TEXT = "we come to the sea\nand the kyng of it\nis our good friend";
const KING = cells(1, 8, 4);

async function visit(files, options) {
  const { db } = await indexed(files);
  const [browser, server] = await Promise.all([launch(), startServer(["serve", "--db", db])]);
  const page = await (await browser.newContext({ baseURL: server.address, ...options })).newPage();
  const complaints = [];
  page.setDefaultTimeout(90_000);
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  onTestFinished(async () => {
    await Promise.all([browser.close(), server.stop()]);
    expect(complaints).toEqual([]);
  });
  return page;
}

async function follow(page, name) {
  const before = page.url();
  await page.getByRole("link", { name }).press("Enter");
  await page.waitForURL((address) => address.href !== before);
}

/** The mark is on the screen, and what is drawn under its middle is the word's ink. */
async function expectInkUnder(page, mark) {
  const { x, y, width, height } = await page.locator(mark).boundingBox();
  const clip = { x: x + width * 0.3, y: y + height * 0.3, width: width * 0.4, height: height * 0.4 };
  const ink = async () => inkIn(await page.screenshot({ clip }));
  await expect.poll(ink, { timeout: 60_000 }).toEqual({ left: 0, top: 0, right: 1, bottom: 1 });
}

test.skipIf(skipsBrowser)(
  "a hit is seen on a TIFF by keyboard, on a phone, without scripts",
  { timeout: 300_000 },
  async () => {
    const files = { "a.xml": alto(TEXT), "a.tif": await inked(KING, { scale: 2 }).tiff().toBuffer() };
    const page = await visit(files, { javaScriptEnabled: false, viewport: { width: 360, height: 900 } });
    await page.goto("/?q=king");
    await follow(page, "More of line 1");
    await expectInkUnder(page, ".strip .scan-mark");
    await follow(page, "Read it in the text");
    await expectInkUnder(page, ".strip .scan-mark");
    await follow(page, "Enlarge the scan");
    await expectInkUnder(page, ".scan-page .scan-mark");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  },
);

test.skipIf(skipsBrowser)("another site hears nothing until the reader asks", { timeout: 300_000 }, async () => {
  const image = await inked(KING, { scale: 0.5 }).jpeg().toBuffer();
  const requests = [];
  const library = createServer(({ url, headers }, response) => {
    requests.push([url, headers.referer, /Chrome/.test(headers["user-agent"])]);
    response.writeHead(200, { "Content-Type": "image/jpeg", "Cache-Control": "max-age=600" }).end(image);
  });
  await once(library.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => library.close());
  const pathOf = (name) => `/iiif/${name};1/full/400,/0/default.jpg`;
  const files = ["a", "b"].map((name) => {
    const address = `http://127.0.0.1:${library.address().port}${pathOf(name)}`;
    return [`${name}.xml`, alto(TEXT, { description: naming("", address) })];
  });
  const page = await visit(Object.fromEntries(files), { viewport: { width: 1300, height: 900 } });
  await page.goto("/read?document=a.xml");
  await page.goto("/?q=king");
  await follow(page, "More of line 1");
  await page.locator(".wider").waitFor();
  expect(requests).toEqual([]);

  await follow(page, /^Load the scan from/);
  await expectInkUnder(page, "#line-1 .scan-mark");
  await follow(page, "More of line 2");
  await expectInkUnder(page, "#line-2 .scan-mark");
  expect(await seriousFaults(page)).toEqual([]);
  await follow(page, "Read it in the text");
  await expectInkUnder(page, ".scan-page .scan-mark");
  expect(await seriousFaults(page)).toEqual([]);
  await follow(page, "Enlarge the scan");
  expect(await seriousFaults(page)).toEqual([]);
  expect(requests).toEqual(["a", "b"].map((name) => [pathOf(name), undefined, true]));
});
