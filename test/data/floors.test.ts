import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluate } from "../../indexer/learn/score/evaluate.js";
import { loadNormaliser } from "../../indexer/spelling/load.js";
import { builtInLanguages } from "../../indexer/spelling/pack.js";
import { ROOT, scratch } from "../support/files.js";

/**
 * floors/CODE.txt has model-labelled words, written for this test, as old:modern. A word alone must stay as it is. No
 * rule or weight is fitted to them, and some are misread today. On the first line, `first` is the least share whose
 * best reading is right, and `found` the least share of the old spellings that a search for the modern form finds.
 */
function readFloor(lang) {
  const text = readFileSync(join(ROOT, "test/data/floors", `${lang}.txt`), "utf8");
  const [, first, , found, ...words] = text.trim().split(/\s+/);
  return { first: Number(first), found: Number(found), pairs: words.map((entry) => entry.split(":")) };
}

test.each(builtInLanguages())("the %s pack keeps above its floor", { timeout: 120_000 }, async (lang) => {
  const { pairs, ...floor } = readFloor(lang);
  const gold = pairs.map(([old, modern = old]) => `${old}\t${modern}\n\n`).join("");
  const { words } = await evaluate(await loadNormaliser({ lang }), join(scratch({ gold }), "gold"), () => {});
  const errors = words.errors.map(({ form, given }) => `${form}:${given}`).join(" ");
  expect(words.scores.accuracy, errors).toBeGreaterThanOrEqual(floor.first);
  expect(words.scores.searchRecall, errors).toBeGreaterThanOrEqual(floor.found);
});
