import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../indexer/learn/random.js";
import { splitConcept } from "../../../server/query/concepts.js";
import { toSaved } from "../../../server/query/saved-query.js";
import { countInterval, dispersionOf } from "../../../server/results/rates.js";
import { saveSearch } from "../../../server/store/saved-searches.js";
import { indexed } from "../../support/corpus.js";
import { olim } from "../../support/olim.js";

const FILES = {
  "a.txt": "The kyng loueth the sea, and the kings loue the coast.",
  "b.txt": "The sea and the voyage.",
  "c.txt": "The queen and her friend love the king.",
  "d.txt": "The man and his queen.",
};
const SHEET = "file,date,author\na,1600,A\nb,1605,B\nc,1650,B\nd,,C";
const concept = ["Rulers: king OR queen", "sea|coast"];

describe("a comparison", () => {
  test("counts each concept in each period, as a search of that period does", async () => {
    const index = await indexed(FILES, { sheet: SHEET });
    const { groups, concepts } = await index.ask("compare", { concept, step: 25 });
    expect(groups.map(({ label }) => label)).toEqual(["1600–1624", "1625–1649", "1650–1674", "Undated"]);
    expect(concepts.map(({ name, total }) => [name, total.hits])).toEqual([
      ["Rulers", 5],
      ["sea|coast", 3],
    ]);
    for (const { query, groups: rates } of concepts) {
      for (const [at, { from, to }] of groups.entries())
        expect(await index.hits(query, from ? { years: `${from}-${to}` } : { undated: 1 })).toHaveLength(
          rates[at].hits,
        );
    }
    const [rulers, sea] = concepts.map(({ groups: [first] }) => first);
    expect(rulers).toMatchObject({ words: 16, perMillion: 125_000, documents: 2, restsOnOneText: true });
    expect(sea).toMatchObject({ documentsWithHits: 2, restsOnOneText: false });
    expect(sea.low < sea.perMillion && sea.perMillion < sea.high).toBe(true);
    expect(concepts[0].groups[1]).toMatchObject({ perMillion: null, low: null, high: null });
  });

  test("takes saved searches with their own spellings and texts, and goes by a field", async () => {
    const index = await indexed(FILES, { sheet: SHEET });
    for (const [name, search] of [
      ["Plain kings", "q=king&without=kyng"],
      ["B's sea", "q=sea&where=author%3DB"],
    ])
      index.corpus.write((snapshot) => saveSearch(snapshot, name, toSaved(new URLSearchParams(search))));
    const { groups, concepts } = await index.ask("compare", {
      saved: ["plain kings", "B's sea"],
      by: "author",
      to: 1620,
    });
    expect(groups.map(({ value }) => value)).toEqual(["A", "B"]);
    expect(concepts.map((own) => own.groups.map(({ hits, documents }) => `${hits} in ${documents}`))).toEqual([
      ["1 in 1", "0 in 1"],
      ["0 in 0", "1 in 2"],
    ]);
    expect(olim(["compare", ...concept, "--by", "author", "--db", index.db]).stdout).toMatch(/Rulers +B +2 +13 +2 /);
  });

  test.each([
    [{}, /Give something to compare/],
    [{ concept: [..."abcdefghi"] }, /8 concepts/],
    [{ concept: ["A: king", "A: queen"] }, /Two concepts are called "A"/],
    [{ concept: ["king", "Bad: /(/"] }, /^Bad: /],
    [{ saved: "none" }, /no saved search/],
  ])("refuses %j", async (parameters, cause) => {
    await expect((await indexed(FILES)).ask("compare", parameters)).rejects.toThrow(cause);
  });

  test("leaves a colon in a pattern or a quotation alone", () => {
    for (const query of ["/(?: a)b/", '"to wit: the king"', "a:b", "Maj:ts nåd", "king: "])
      expect(splitConcept(query).query).toBe(query.trim());
    for (const concept of ["Spices:pepper", "Spices:tea OR mace", "Spices : pepper"])
      expect(splitConcept(concept).name).toBe("Spices");
  });
});

describe("an interval", () => {
  test("is Poisson's where texts do not differ", () => {
    const { low, high } = countInterval(
      10,
      dispersionOf([
        [
          { hits: 5, words: 100 },
          { hits: 5, words: 100 },
        ],
      ]),
    );
    expect([low, high].map((limit) => limit.toFixed(1))).toEqual(["4.8", "18.4"]);
    expect(countInterval(0, 1).high).toBeCloseTo(3.67, 1);
  });

  test("holds the true rate about 95 times in 100 when words cluster in texts, where Poisson's does not", () => {
    const random = seededRandom(1);
    const exponential = () => -Math.log(1 - random());
    const poisson = (mean) => {
      let count = 0;
      for (let time = exponential(); time < mean; time += exponential()) count++;
      return count;
    };
    const RATE = 0.001;
    const covered = { clustered: 0, poisson: 0, of: 0 };
    for (let run = 0; run < 300; run++) {
      const text = (words) => ({ words, hits: poisson(words * RATE * exponential()) });
      const groups = Array.from({ length: 5 }, () => Array.from({ length: 8 }, () => text(5000 + 50_000 * random())));
      for (const texts of groups) {
        const [hits, words] = ["hits", "words"].map((key) => texts.reduce((sum, own) => sum + own[key], 0));
        const holds = ({ low, high }) => Number(low <= RATE * words && RATE * words <= high);
        covered.clustered += holds(countInterval(hits, dispersionOf(groups)));
        covered.poisson += holds(countInterval(hits, 1));
        covered.of++;
      }
    }
    expect(covered.clustered / covered.of).toBeGreaterThan(0.92);
    expect(covered.clustered / covered.of).toBeLessThan(0.985);
    expect(covered.poisson / covered.of).toBeLessThan(0.5);
  });
});
