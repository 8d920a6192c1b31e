import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { indexed, tei } from "../../support/corpus.js";
import { TEXTS } from "../../support/engines/indexes.js";
import { tokenQuery } from "../../support/engines/token-query.js";
import { olim } from "../../support/olim.js";

const TEXT = `${TEXTS.map(({ text }) => text).join(".\n")} by the sea-coast, that glove’s LOUE`;
const QUERIES = [
  "love",
  "the king",
  "king the king",
  "myself",
  "seacoast",
  "the * king",
  "love tomorrow",
  "queen NEAR/3 kingdom",
  "&",
  "glove's",
  "=loue|king*",
];

test("a query for another concordancer finds there what Olim finds", async () => {
  const { db, hits } = await indexed({ "a.txt": TEXT });
  const expanded = (format) =>
    olim(["expand", ...QUERIES, "--format", format, "--db", db])
      .stdout.trimEnd()
      .split("\n");
  const [cqp, regex] = [expanded("cqp"), expanded("regex")];
  const tokens = TEXT.match(/[\p{L}'’&]+|\S/gu);
  const closed = (hit) => hit.replace(/\s/g, "");
  for (const [at, q] of QUERIES.entries()) {
    const expected = await hits(q);
    expect(expected.length, q).toBeGreaterThan(0);
    expect(TEXT.match(new RegExp(regex[at].replace("(?i)", ""), "giu")), regex[at]).toEqual(expected);
    expect(
      tokenQuery(cqp[at], "cqp")(tokens).map(({ start, end }) => tokens.slice(start, end).join("")),
      cqp[at],
    ).toEqual(expected.map(closed));
  }
});

test("it has only the ticked spellings, and says when there is none", async () => {
  const { db } = await indexed({ "a.txt": "Loue loue love loueth" });
  const expanded = (...args) => olim(["expand", ...args, "--format", "cqp", "--db", db]);
  expect(expanded("love", "--without", "loueth", "--without", "love").stdout).toBe('[word="(?i)loue"]\n');
  expect(expanded("=Loue", "--match-case").stdout).toBe('[word="Loue"]\n');
  expect(expanded("heaven")).toMatchObject({ stdout: "\n", stderr: expect.stringContaining("no spelling") });
});

const SHEET = `file,title,date,Año 2,id\na.xml,"A ""<Title>"" & ${"ſ".repeat(3000)}",1590,x,y\n`;
const BODY = `<p><pb n="1"/>My selfe &amp; the king-\ndome, 'tis true.<note>A loue</note> <pb n="2"/>"Loue &lt;s&gt;"</p>`;

test("VRT has a row for each word and mark, with the modern form and the lemma", async () => {
  const { db } = await indexed({ "a.xml": tei(BODY) }, { sheet: SHEET });
  const { stdout, stderr } = olim(["vrt", "--db", db]);
  const [tag, ...rows] = stdout.trimEnd().split("\n");
  expect(tag).toMatch(
    /^<text id="t1" name="a.xml" title="A &quot;&lt;Title&gt;&quot; &amp; ſ+…" .* yearfrom="1590" .* ano_2_="x" id_="y">$/,
  );
  expect(Buffer.byteLength(tag)).toBeLessThan(4096);
  expect(stderr).toContain("+ano_2_+id_");
  expect(rows.map((row) => row.replaceAll("\t", "/"))).toMatchInlineSnapshot(`
    [
      "<page n="1">",
      "<s>",
      "My/Myself/myself",
      "selfe/_/_",
      "&amp;/&amp;/&amp;",
      "the/the/the",
      "kingdome/kingdom/kingdom",
      ",/,/,",
      "'/'/'",
      "tis/it is/it be",
      "true/true/true",
      "././.",
      "</s>",
      "</page>",
      "<page n="2">",
      "<s>",
      ""/"/"",
      "Loue/Love/love",
      "&lt;/&lt;/&lt;",
      "s/s/s",
      "&gt;/&gt;/&gt;",
      ""/"/"",
      "</s>",
      "</page>",
      "<note>",
      "<s>",
      "A/A/a",
      "loue/love/love",
      "</s>",
      "</note>",
      "</text>",
    ]
  `);
});

test.skipIf(spawnSync("cwb-encode", ["-h"]).error)("cwb-encode takes the VRT without a warning", async () => {
  const { db, folder } = await indexed({ "a.xml": tei(BODY), "b.txt": TEXT }, { sheet: SHEET });
  const { stdout, stderr } = olim(["vrt", "--db", db]);
  mkdirSync(join(folder, "cwb"));
  const options = stderr.split(": ")[1].trim().split(" ");
  expect(
    spawnSync("cwb-encode", ["-d", join(folder, "cwb"), ...options], { input: stdout, encoding: "utf8" }),
  ).toMatchObject({ status: 0, stderr: "" });
});
