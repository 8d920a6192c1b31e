import { statSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../indexer/learn/random.js";
import { planMerges } from "../../../indexer/store/merge-segments.js";
import { segmentsOf } from "../../../indexer/store/postings.js";
import { indexed } from "../../support/corpus.js";
import { olim } from "../../support/olim.js";

test("however texts are added, segments stay few and each position is rewritten few times", () => {
  const CAPACITY = 50_000;
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 3000 }), { minLength: 100, maxLength: 400 }), (sizes) => {
      let [segments, end, rewritten] = [[], 0, 0];
      for (const size of sizes) {
        for (const merge of planMerges(segments, CAPACITY)) {
          const parts = segments.filter(({ start }) => start >= merge.start && start < merge.end);
          const merged = { ...merge, size: parts.reduce((sum, part) => sum + part.size, 0) };
          segments.splice(segments.indexOf(parts[0]), parts.length, merged);
          rewritten += merged.size;
        }
        segments.push({ start: end, end: end + size + 1, size });
        end += size + 1;
      }
      expect(Math.max(...segments.map(({ size }) => size))).toBeLessThanOrEqual(CAPACITY);
      expect(segments.length).toBeLessThan(10 + (2 * end) / CAPACITY);
      expect(rewritten / end).toBeLessThan(15);
    }),
  );
});

test("many additions and replacements leave the hits, and about the size, of an index built at once", async () => {
  const random = seededRandom(1);
  const word = () =>
    random() < 0.1
      ? "my selfe"
      : `w${Math.floor(3000 ** random())
          .toString(26)
          .replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`;
  const text = () => Array.from({ length: 1500 }, word).join(" ");
  const files = { "0.txt": text() };
  const piecemeal = await indexed(files);
  for (let change = 1; change < 25; change++) {
    const name = `${change % 3 === 0 ? Math.floor(random() * change) : change}.txt`;
    files[name] = text();
    await piecemeal.index({ [name]: files[name] });
  }
  const atOnce = await indexed(files);
  const places = async (index, q) =>
    (await index.search(q, { context: 0 })).hits.map(({ document, at }) => `${document} ${at}`);
  for (const q of ["myself", "=wr", "=ws myself", "/wa./"]) {
    expect((await places(atOnce, q)).length).toBeGreaterThan(9);
    expect(await places(piecemeal, q)).toEqual(await places(atOnce, q));
  }
  expect((await piecemeal.corpus.read(({ db }) => segmentsOf(db))).length).toBeLessThanOrEqual(4);
  expect(statSync(piecemeal.db).size / statSync(atOnce.db).size).toBeLessThan(1.5);
  expect(olim(["check", "--db", piecemeal.db]).status).toBe(0);
});
