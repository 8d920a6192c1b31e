import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LIST, NEW, oldSpelling, sentencePairs, tsv } from "../indexer/learn/invented.js";
import { scratch } from "../support/files.js";
import { olim } from "../support/olim.js";

test("a trained model serves modernise, evaluate, index and search with nothing beside it", () => {
  const word = NEW.find((candidate) => /v.*k/.test(candidate));
  const cwd = scratch({
    "pairs.tsv": tsv(sentencePairs(100)),
    "gold.tsv": tsv(sentencePairs(10)),
    "list.txt": LIST,
    "old.txt": `Tho day ${oldSpelling(word)}.\n`,
  });
  const run = (line) => olim(line.split(" "), { cwd });
  const trained = run("train pairs.tsv --lexicon list.txt --text old.txt --out m.olim");
  expect(trained).toMatchObject({ status: 0, stdout: "" });
  expect(trained.stderr).toMatch(/part 1 of 4[\s\S]*Wrote m.olim/);
  rmSync(join(cwd, "list.txt"));

  expect(run("modernise old.txt --model m.olim").stdout).toBe(`Today ${word}.\n`);
  expect(run("evaluate gold.tsv --model m.olim").stdout).toMatch(/Word accuracy, symmetrised +100.00 +[3-7]\d\.\d\d\n/);
  expect(run("index old.txt --db c.db --model m.olim").status).toBe(0);
  expect(run(`search ${word} --db c.db --count`).stdout).toBe("1\n");
  expect(run("search today --db c.db --count").stdout).toBe("1\n");
});
