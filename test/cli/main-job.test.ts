import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect } from "../../indexer/store/sqlite.js";
import { tinyPack } from "../support/corpus.js";
import { scratch } from "../support/files.js";
import { olim } from "../support/olim.js";

const FILES = {
  "in/a-1600.txt": "They loue him, and he loueth them, as we love.",
  "in/b-1650.txt": "Our voiage came to the ſouereigne of the Iland.",
  "in/broken.xml": "<TEI><text><body><p>loue</body></TEI>",
};

function project(lang) {
  const cwd = scratch(FILES);
  const run = (line, options) => olim(Array.isArray(line) ? line : line.split(" "), { cwd, ...options });
  return { cwd, run, indexing: run(["index", "in", "--db", "c.db", "--lang", lang ?? tinyPack(cwd)]) };
}

test("index, search, expand, analyse and export, in English", () => {
  const { cwd, run, indexing } = project("en");
  expect(indexing).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/2 added, 1 NOT INDEXED.\n2 documents, 19 words, 18 forms; 0.0% of the words/),
  });
  expect(indexing.stderr).toMatch(/NOT INDEXED broken.xml: .*line 1/);
  expect(run("search love --db c.db --count").stdout).toBe("3\n");
  expect(run("search sovereign of the island --db c.db").stdout).toMatch(
    /\[ſouereigne of the Iland\]\. +b-1650.txt, 1650\n[\s\S]*1 hit\.\n$/,
  );
  expect(run("search love --db c.db --match form --out hits.csv").status).toBe(0);
  expect(readFileSync(join(cwd, "hits.csv"), "utf8").trim().split("\r\n")).toHaveLength(3);

  expect(run("search love --db c.db --from 1990").stdout).toMatch(
    /^0 hits\.\nThese have hits: Without the filters \(\d+\)/,
  );

  const lines = (text) => text.trim().split("\n").map(JSON.parse);
  expect(lines(run("expand --db c.db --format jsonl", { input: "sovereign\nzebra\n" }).stdout)).toMatchObject([
    { query: "sovereign", forms: [{ form: "ſouereigne", count: 1, p: expect.any(Number) }] },
    { query: "zebra", forms: [] },
  ]);
  const best = lines(run("analyse --lang en", { input: "Loueth\n\n'tis\n" }).stdout).map(({ form, readings }) => [
    form,
    readings[0].modern,
    readings[0].lemmas,
  ]);
  expect(best).toEqual([
    ["Loueth", "Loves", ["love"]],
    ["'tis", "it is", ["it", "be"]],
  ]);
});

test("counts, corrections and upkeep", () => {
  const { run } = project();
  expect(run("timeline love --db c.db --step 100 --format tsv").stdout).toContain("1600\t1699\t(all)\t2\t19\t3\t");
  expect(run("distribution love --db c.db").stdout).toMatch(/a-1600.txt +1 +10 +3/);
  expect(run("collocates love --db c.db --limit 1").stdout.split("\n")).toHaveLength(3);
  expect(run("corrections add voiage love --db c.db").stdout).toBe("Made correction 1.\n");
  expect(run("remove a-1600.txt --db c.db").stdout).toBe("Removed 1 document.\n");
  expect(run("search love --db c.db --count").stdout).toBe("1\n");
  expect(run("corrections undo 1 --db c.db").status).toBe(0);
  expect(run("search love --db c.db --count").stdout).toBe("0\n");
  expect(run("info --db c.db").stdout).toMatch(/^1 document, 9 words[\s\S]*Dates: 1650 to 1650/);
});

describe("bad input gets one line that names the cause", () => {
  const expectOneLine = ({ status, stderr }, cause) => {
    expect([status, stderr.replace(/^Reading .*\n/gm, "")]).toEqual([
      1,
      expect.stringMatching(new RegExp(`^olim: [^\n]*${cause.source}[^\n]*\n$`)),
    ]);
  };

  test("on each command", () => {
    const { cwd, run } = project();
    connect(join(cwd, "other.db")).exec("CREATE TABLE mine (x)").close();
    for (const [line, cause] of [
      ["index nowhere --db c.db --lang en", /nowhere/],
      ["index in --db c.db --lang xx", /no language "xx".*en, /],
      ["index in/broken.xml --db d.db --lang tiny", /Nothing was indexed. broken.xml/],
      ["index in --db in/a-1600.txt --lang tiny", /not an Olim index/],
      ["index in --db other.db --lang tiny", /not an Olim index/],
      ["search love --db missing.db", /no index at missing.db/],
      ["search love --db in", /not an Olim index/],
      [["search", "", "--db", "c.db"], /query is empty/],
      ["search love| --db c.db", /word on each side/],
      ["search love --db c.db --sort up", /one of text, date/],
      ["search love --db c.db --format csv --out c.db", /overwrite the index/],
      ["search love", /--db/],
      ["remove nothing --db c.db", /no document "nothing"/],
    ]) {
      expectOneLine(run(line), cause);
    }
    expect(readFileSync(join(cwd, "in/a-1600.txt"), "utf8")).toBe(FILES["in/a-1600.txt"]);
    expect(run("search love --db c.db --count").stdout).toBe("3\n");
  });

  test("for an index from a newer release", () => {
    const { cwd, run } = project();
    connect(join(cwd, "c.db")).exec("PRAGMA user_version = 999").close();
    expectOneLine(run("info --db c.db"), /newer Olim/);
  });

  test("for a port in use", async () => {
    const taken = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => taken.close());
    await once(taken, "listening");
    expectOneLine(project().run(`serve --db c.db --port ${taken.address().port}`), /Port \d+ is in use/);
  });
});
