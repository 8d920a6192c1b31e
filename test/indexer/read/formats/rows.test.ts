import fc from "fast-check";
import { expect, test } from "vitest";
import { fixture, readFiles, readOne, zip } from "../support.js";

async function rowsOf(name, content) {
  const { documents, ...rest } = await readFiles({ [name]: content });
  return { rows: documents.map(({ member, metadata, text }) => [member, metadata, text]), ...rest };
}

test("each row is a document, and an empty one is reported", async () => {
  const { rows, warnings } = await rowsOf(
    "a.csv",
    'Lettres;;\nID;Année;Texte\nL1;1642;"Le Roy;\r\nla ""Reyne"""\n;1650;Deux\nL3;1651;\n',
  );
  expect(rows).toEqual([
    ["L1", { date: "1642", fields: { ID: "L1" } }, 'Le Roy;\nla "Reyne"'],
    ["row 4", { date: "1650" }, "Deux"],
  ]);
  expect(warnings).toEqual([expect.stringContaining("1 in all")]);
});

test("in TSV from a script, a quotation mark is text", async () => {
  const { rows } = await rowsOf("a.tsv", 'text\tdate\n"Tis so\t1642\nHe said "go"\t1643\n');
  expect(rows.map(([, , text]) => text)).toEqual(['"Tis so', 'He said "go"']);
});

test("a single column keeps its commas", async () => {
  const { rows } = await rowsOf("a.csv", 'text\nOne, two\n"Three, four"\nFive, six\n');
  expect(rows.map(([, , text]) => text)).toEqual(["One, two", "Three, four", "Five, six"]);
});

test("long prose is found under any name", async () => {
  const { rows, warnings } = await rowsOf("a.csv", `who,letter\nAnne,${"word ".repeat(60)}\n`);
  expect(rows).toEqual([["row 2", { fields: { who: "Anne" } }, "word ".repeat(60)]]);
  expect(warnings).toEqual([expect.stringContaining('"letter"')]);
});

test.each(["file,date\na.txt,1642\n", "text,date\na.txt,1642\n"])(
  "a metadata sheet is not a text: %j",
  async (sheet) => {
    expect(await rowsOf("a.csv", sheet)).toMatchObject({
      rows: [],
      skipped: [{ message: expect.stringContaining("--meta") }],
    });
  },
);

test("an unclosed quotation mark is reported with its row", async () => {
  const { failed } = await rowsOf("a.csv", 'id,text\n1,fine\n2,"never\n3,closed\n');
  expect(failed).toEqual([{ name: "a.csv", message: expect.stringContaining("row 3") }]);
});

test.each(["xlsx", "xls", "ods"])("every visible worksheet with texts is read from %s", async (format) => {
  const { rows, warnings } = await rowsOf(`a.${format}`, fixture(`rows.${format}`));
  expect(rows).toEqual([
    ["Letters row 2", { date: "1918-01-22" }, expect.stringMatching(/^Wolikogu² koos\ntäna$/)],
    ["Letters row 3", { date: "1642" }, `${"ſo ".repeat(3000)}end`],
  ]);
  expect(warnings).toEqual([expect.stringContaining('hidden worksheet "Draft"'), expect.stringContaining('"About"')]);
});

test("Office's escapes for control characters are read in either case", async () => {
  const cell = (text) => `<row><c t="inlineStr"><is><t>${text}</t></is></c></row>`;
  const file = await zip({
    "xl/workbook.xml": '<workbook><sheet name="A" r:id="r"/></workbook>',
    "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="r" Target="a.xml"/></Relationships>',
    "xl/a.xml": `<worksheet>${cell("text")}${cell("good_x000d_\nfriende_x000D_of_x005f_x000d_mine")}</worksheet>`,
  });
  expect((await readOne("a.xlsx", file)).text).toBe("good\nfriende\nof\nmine");
});

test("whatever a spreadsheet writes comes back, with any separator", async () => {
  const cell = fc.string({ unit: fc.constantFrom(..."ab é,;\t|\"\n'") }).map((text) => `x${text}`);
  await fc.assert(
    fc.asyncProperty(
      fc.array(cell, { minLength: 1 }),
      fc.constantFrom(",", ";", "\t", "|"),
      async (texts, separator) => {
        const quoted = (text) =>
          text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
        const file = [["date", "text"], ...texts.map((text) => ["1642", quoted(text)])]
          .map((row) => row.join(separator))
          .join("\r\n");
        expect((await rowsOf("a.csv", file)).rows.map(([, , text]) => text)).toEqual(texts);
      },
    ),
  );
});
