import fc from "fast-check";
import { expect } from "vitest";
import { textOf } from "../../../indexer/store/text.js";
import { searchFor } from "../../../server/query/request.js";
import { lineBatches } from "../../../server/results/lines.js";
import { runSearch } from "../../../server/search/pipeline.js";

/** Searches made of words that stand together in an index, so that most have hits. */
export function randomSearches({ catalogue, db }, count, seed) {
  const text = textOf(db);
  const pick = (...choices) => fc.constantFrom(...choices);
  const sometimes = (arbitrary) => fc.oneof({ arbitrary: fc.constant({}), weight: 5 }, { arbitrary, weight: 1 });
  const words = fc.tuple(pick(...catalogue.documents), fc.nat()).map(([{ start, end }, offset]) => {
    const at = start + (offset % (end - start));
    return [0, 1, 2, 3].map((step) => text.spelling(text.formAt(at + step)) || "the");
  });
  const shapes = [
    ([a]) => a,
    ([a]) => a,
    ([a, b]) => `${a} ${b}`,
    ([a, b, c]) => `${a} ${b} ${c}`,
    ([a, , c]) => `${a} * ${c}`,
    ([, b, c]) => `* ${b} ${c} *`,
    ([a, b, c, d]) => `${a}|${c} ${b}|${d}`,
    ([a, b]) => `${a}|${b}|myself|today`,
    ([a, b]) => `${a.slice(0, 4)}* ${b}`,
    ([a, b]) => `=${a} ${b}`,
    ([a, , , d]) => `${a} NEAR/5 ${d}`,
    ([a, b, c, d]) => `${d} NEAR/40 ${a} ${b} NEAR/3 ${c}`,
  ];
  const settings = fc.tuple(
    fc.record({
      match: pick("lemma", "lemma", "form", "exact"),
      sort: pick("text", "text", "date", "hit", "left", "right"),
    }),
    sometimes(fc.record({ from: pick(1560, 1600), to: pick(1620, 1700) })),
    sometimes(pick(...catalogue.documents).map(({ name }) => ({ where: [`document=${name}`] }))),
    sometimes(pick({ matchCase: true }, { hideDoubtful: true }, { ignoreAccents: true })),
  );
  const search = fc
    .tuple(words, pick(...shapes), settings)
    .map(([own, shape, changes]) => searchFor(shape(own), Object.assign({}, ...changes)));
  return fc.sample(search, { numRuns: count, seed, unbiased: true });
}

async function outcome(snapshot, search) {
  const result = await runSearch(snapshot, search);
  const { hits } = result;
  const lines = [];
  for await (const batch of lineBatches(result, 0, hits.total)) {
    for (const { document, at, width, left, hit, right, page } of batch)
      lines.push(`${document} ${at}+${width} p${page} ${left}[${hit}]${right}`);
  }
  return { total: hits.total, lines: lines.join("\n") };
}

/** Every line of every search, in its order. Returns the numbers of hits. */
export async function expectSameHits(reference, other, searches) {
  const totals = [];
  for (const search of searches) {
    const expected = await outcome(reference, search);
    expect(await outcome(other, search), JSON.stringify(search)).toEqual(expected);
    totals.push(expected.total);
  }
  return totals;
}
