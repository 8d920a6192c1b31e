import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { indexPaths } from "../../indexer/build/index-paths.js";
import { saveCorrection } from "../../indexer/store/corrections.js";
import { closeIndex, openIndex } from "../../indexer/store/database.js";
import { placeId } from "../../indexer/store/places.js";
import { lexcText } from "../../indexer/tools/export.js";
import { scratch } from "../support/files.js";
import { olim } from "../support/olim.js";
import { writePack } from "../support/pack.js";

const WORDS = "love have give city cite my self myself to day today soon be bee";
const RULES =
  "u -> v; period -1640  e.g. loue = love\ne -> 0 / _ $\nie -> e\njoin my + self\nword bee = be (3) | bee (1)";

/** A folder with a pack, some texts and their index. */
async function project(texts) {
  const folder = scratch(Object.fromEntries(Object.entries(texts).map(([name, text]) => [`texts/${name}`, text])));
  const [lang, db] = [writePack(folder, "old", RULES, WORDS), join(folder, "c.db")];
  await indexPaths([join(folder, "texts")], { lang, db }, { progress() {}, notify() {} });
  return { folder, lang, db, run: (command, options = {}) => olim(command.split(" "), { cwd: folder, ...options }) };
}

function correct(db, correction, at?) {
  const index = openIndex(db, "write");
  const place =
    at === undefined ? undefined : placeId(index, { document: "a.txt", at, width: 1, left: "", text: "", right: "" });
  saveCorrection(index, { language: "en", verdict: "add", lemmas: [[correction.modern]], ...correction }, place);
  closeIndex(index);
}

describe("olim modernise", () => {
  it("reads standard input or a file, and never writes over that file", async () => {
    const { folder, run } = await project({ "a.txt": "Loue my selfe\r\n" });
    expect(run("modernise --lang old", { input: "haue\n" })).toMatchObject({ status: 0, stdout: "have\n" });
    expect(run("modernise texts/a.txt --lang old --out ./texts/a.txt").stderr).toContain("would overwrite the source");
    expect(run("modernise texts/a.txt --lang old --out b.txt")).toMatchObject({ status: 0, stdout: "" });
    expect(readFileSync(join(folder, "b.txt"), "utf8")).toBe("Love myself\r\n");
  });

  it("leaves the output file as it was if it fails", async () => {
    const { folder, run } = await project({ "a.txt": "loue" });
    const failed = run("modernise --lang old --out texts/a.txt", { input: "<TEI><p>loue</TEI>" });
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringMatching(/^olim: Malformed XML at line 1: .*\n$/) });
    expect(readdirSync(join(folder, "texts"))).toEqual(["a.txt"]);
    expect(readFileSync(join(folder, "texts/a.txt"), "utf8")).toBe("loue");
    expect(run("modernise texts/a.txt --lang old --out no/a.txt").stderr).toMatch(
      /^olim: Cannot write no\/a.txt .*\n$/,
    );
  });
});

describe("olim rules", () => {
  it("test fails when an example does", async () => {
    const { folder, run } = await project({ "a.txt": "loue" });
    expect(run("rules test --lang old")).toMatchObject({ status: 0, stdout: "old: 1 example, 0 failed.\n" });
    writeFileSync(join(folder, "old/z.rules"), "\ny -> i  e.g. cytie = city");
    expect(run("rules test --lang old")).toMatchObject({ status: 1, stdout: expect.stringContaining("z.rules:2: ") });
  });

  it("diff lists gains and losses by frequency, against the index or another pack", async () => {
    const { folder, run } = await project({ "a.txt": "soone citie cyty cyty gyue my selfe to day to day bee loue" });
    const diff = (options = "") => run(`rules diff --db c.db${options}`).stdout.replace(/ +/g, " ");
    expect(diff()).toBe("old: The readings differ for 0 of 11 forms.\n");

    const changed = "u -> v\ny -> i\nie -> y\nlfe -> lf\njoin to + day\nword bee = be";
    writePack(folder, "new", changed, WORDS);
    const expected = [
      "old: The readings differ for 7 of 12 forms.",
      "",
      "Gained a reading: 3 forms, 5 words of text",
      " 2 cyty cyty? → city",
      " 2 to day (apart) → today",
      " 1 gyue gyue? → give",
      "",
      "Lost every reading: 2 forms, 2 words of text",
      " 1 my selfe myself → (apart)",
      " 1 soone soon → soone?",
      "",
      "Has another best reading: 1 form, 1 word of text",
      " 1 citie cite → city",
      "",
      "Has other further readings or lemmas: 1 form, 1 word of text",
      " 1 bee be, bee → be",
      "",
    ].join("\n");
    expect(diff(" --before old --lang new")).toBe(expected);
    writePack(folder, "old", changed, WORDS);
    expect(diff()).toBe(expected);
  });
});

describe("olim mapping", () => {
  it("writes each spelling once, with its readings", async () => {
    const { run } = await project({ "a.txt": "bee loue lo-\nue my selfe 10 &" });
    expect(run("mapping --db c.db").stdout).toBe(
      "&\t&\n10\t10\nbee\tbe\nbee\tbee\nloue\tlove\nmy\tmy\nmy selfe\tmyself\nselfe\tself\n",
    );
    expect(run("mapping --db c.db --best --details").stdout.split("\n").slice(0, 5)).toEqual([
      "form\tmodern\tlemma\tp\tcount\torigin\tlanguage",
      "&\t&\t&\t1\t1\tunchanged\ten",
      "10\t10\t10\t1\t1\tnumeral\ten",
      "bee\tbe\tbe\t0.75\t1\texception\ten",
      "loue\tlove\tlove\t1\t2\trules\ten",
    ]);
  });

  it("writes LEXC with weights, escapes and combined letters", async () => {
    const { run } = await project({ "a.txt": "bee 10 m\u0304" });
    expect(run("mapping --db c.db --format lexc").stdout.split("\n")).toEqual([
      ...["Multichar_Symbols", "m\u0304", "", "LEXICON Root"],
      '1%0:1%0 # "weight: 0.000" ;',
      'bee:be # "weight: 0.288" ;',
      'bee:bee # "weight: 1.386" ;',
      'm\u0304:m\u0304 # "weight: 0.000" ;',
      "",
    ]);
    expect(lexcText('a b\n:;!<"%#é')).toBe('a% b% %:%;%!%<%"%%%#é');
  });

  it("follows corrections, and keeps them text in a spreadsheet", async () => {
    const { db, run } = await project({ "a.txt": "loue loue bee" });
    correct(db, { form: "bee", verdict: "reject", modern: "be" });
    correct(db, { form: "loue", modern: "=low" }, 1);
    expect(run("mapping --db c.db").stdout).toBe("bee\tbee\nloue\tlove\nloue\t'=low\n");
  });

  it("refuses to write over the index, or for a language that it lacks", async () => {
    const { folder, run } = await project({ "a.txt": "loue" });
    expect(run("mapping --db c.db --out ./c.db").stderr).toContain("would overwrite the index");
    expect(run("mapping --db c.db --lang fi --out fi.tsv").stderr).toContain("Its languages are: en");
    expect(existsSync(join(folder, "fi.tsv"))).toBe(false);
  });
});

describe("olim period", () => {
  it("estimates undated texts only, unless asked, and stores nothing", async () => {
    const { db, run } = await project({ "a.txt": "loue haue giue", "1900.txt": "loue haue giue" });
    const before = readFileSync(db);
    const undated = run("period --db c.db").stdout;
    expect(undated).toMatch(
      /^a\.txt: estimated up to 16\d\d\n {2}has {2}3 of 3 {2}up to 1640 {2}loue, haue, giue {2}u -> v\n$/,
    );
    expect(run("period texts/a.txt --lang old").stdout).toBe(undated);

    const [dated, other] = run("period --db c.db --all --format jsonl")
      .stdout.trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(dated).toEqual({
      document: "1900.txt",
      estimate: other.estimate,
      known: { date: "1900", from: 1900, to: 1900 },
    });
    expect(run("period --db c.db --all").stdout).toContain("1 have an estimate, and 0 lie within it");
    expect(readFileSync(db).equals(before)).toBe(true);
    expect(run("period").stderr).toContain("Name either a text");
  });
});
