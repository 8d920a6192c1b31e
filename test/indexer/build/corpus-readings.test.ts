import { expect, test } from "vitest";
import { indexed } from "../../support/corpus.js";

const TRAVELS = "The Salvages came downe in canowes. These Salvages feare the other Savages, who honor their kynge.";

test("an index reads a dictionary word both ways, and again after a text is added", { timeout: 120_000 }, async () => {
  const { ask, index } = await indexed({ "a.txt": TRAVELS }, { lang: "en" });
  const totals = () => Promise.all(["savage", "salvage"].map(async (q) => (await ask("search", { q })).total));
  expect(await totals()).toEqual([3, 2]);
  expect((await ask("search", { q: "honour", match: "form" })).total).toBe(1);

  await index({ "b.txt": "More Salvages came." }, { lang: "en" });
  expect(await totals()).toEqual([4, 3]);
});
