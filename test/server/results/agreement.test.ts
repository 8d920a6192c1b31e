import { Readable } from "node:stream";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { membersOf } from "../../../indexer/read/archive/zip.js";
import { bufferInput } from "../../../indexer/read/input.js";
import { xlsxWorksheets } from "../../../indexer/read/table/xlsx.js";
import { indexed } from "../../support/corpus.js";
import { exported } from "../../support/export.js";

const WORDS = ["loue", "love", "loueth", "my", "selfe", "myself", "tis", "it", "is", "bee", "the", "kyng,", "Kynge.\n"];
const SHEET = "file,date,author\nt0,1601,A\nt1,1590-1640,a\nt2,,B\nt3,1688,\nt4,1601,B";

test("every count, chart cell and export agrees with the lines that it stands for", async () => {
  const text = (seed) => fc.sample(fc.constantFrom(...WORDS), { seed, numRuns: 90 }).join(" ");
  const index = await indexed(Object.fromEntries([0, 1, 2, 3, 4].map((at) => [`t${at}.txt`, text(at)])), {
    sheet: SHEET,
  });
  const searches = fc.record(
    {
      q: fc.constantFrom("love", "be", "myself|self", "it is", "the * love", "king NEAR/3 love", "lo*", "love love"),
      sort: fc.constantFrom("date", "left", "right", "hit", "random"),
      from: fc.constant(1600),
      where: fc.constant(["author=a", "author=B"]),
      without: fc.constantFrom("love:loue", "my selfe", "tis"),
      sample: fc.constantFrom(3, 20),
      "hide-doubtful": fc.constant(1),
    },
    { requiredKeys: ["q"] },
  );
  await fc.assert(
    fc.asyncProperty(searches, async (search) => {
      const linesWith = async (more) => (await index.search(search.q, { ...search, ...more })).hits.length;
      const sum = (rows) => rows.reduce((all, { hits }) => all + hits, 0);
      const { total, hits, forms } = await index.search(search.q, search);
      expect(hits).toHaveLength(total);
      for (const { word, form, count } of forms.filter(({ searched }) => searched)) {
        expect(await linesWith({ spelling: `${word}:${form}` })).toBe(count);
      }

      const { periods, undated } = await index.ask("timeline", { ...search, step: 25 });
      expect(sum([...periods, undated])).toBe(total);
      for (const [group, cell] of [
        ...periods.map((own) => [own, { years: `${own.from}-${own.to}` }]),
        [undated, { undated: 1 }],
      ]) {
        expect([await linesWith(cell), sum(group.spellings)]).toEqual([group.hits, group.hits]);
        for (const { spelling, hits: count } of group.spellings.slice(0, 2))
          expect(await linesWith({ ...cell, spelling })).toBe(count);
      }

      const { groups } = await index.ask("distribution", { ...search, by: "author" });
      expect(sum(groups)).toBe(total);
      for (const group of groups) expect(await linesWith({ cell: `author=${group.value}` })).toBe(group.hits);
      for (const { lemma, hits: count } of (await index.ask("collocates", { ...search, limit: 3 })).collocates) {
        expect(await linesWith({ collocate: lemma })).toBe(count);
      }

      const rows = parse(await exported(index, search), { columns: true, bom: true });
      expect(rows.map(({ link }) => link)).toEqual(hits.map(({ link }) => `http://here${link}`));
    }),
    { numRuns: 50 },
  );
});

test("logDice and the rates are as defined", async () => {
  const { ask } = await indexed({ "1600.txt": "good kyng. good kinge. a a a a good" });
  expect((await ask("collocates", { q: "king", window: 1 })).collocates[0]).toEqual({
    lemma: "good",
    hits: 2,
    occurrences: 3,
    logDice: 13.68,
  });
  expect((await ask("timeline", { q: "king" })).periods).toMatchObject([
    { from: 1600, words: 9, hits: 2, perMillion: 222222.22 },
  ]);
});

test("the same seed draws the same sample, and another seed another", async () => {
  const { search } = await indexed({ "a.txt": "loue ".repeat(200) });
  const sample = async (seed) => (await search("love", { sample: 5, seed })).hits.map(({ at }) => at);
  // Samples get cited, so these must stay the same in every release.
  expect(await sample(1)).toEqual([1, 106, 125, 193, 196]);
  expect(await sample(2)).not.toEqual(await sample(1));
});

test("a spreadsheet reads an export as text, with how it was made", async () => {
  const index = await indexed({ "a.txt": '=SUM(1) "loue"\n- ſo; @x loue' }, { sheet: "file,title,hit\na,+title,mine" });
  const csv = await exported(index, { q: "love" });
  expect([...csv.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  const [first, second] = parse(csv, { columns: true, bom: true });
  expect(first).toMatchObject({
    left: `'=SUM(1) "`,
    hit: "loue",
    title: "'+title",
    "hit (field)": "mine",
    query: "love",
    spellings: "loue (2)",
  });
  expect([first.index, second.query]).toEqual([expect.stringMatching(/^index.db, revision 1/), ""]);
  expect(parse(await exported(index, { q: "love", format: "tsv" }), { columns: true, delimiter: "\t" })).toEqual([
    first,
    second,
  ]);

  const file = bufferInput("a.xlsx", await exported(index, { q: "love", format: "xlsx" }));
  const worksheets = await xlsxWorksheets(await membersOf(file), { warn() {} });
  const sheets = await Promise.all(worksheets.map(({ rows }) => Readable.from(rows).toArray()));
  expect(sheets.map(({ length }) => length)).toEqual([3, 5]);
  expect(sheets[0][1].cells[0]).toBe('=SUM(1) "');
});
