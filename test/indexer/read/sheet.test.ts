import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { openSheet } from "../../../indexer/read/sheet.js";
import { scratch } from "../../support/files.js";
import { fixture } from "./support.js";

async function sheetOf(content) {
  const warnings = [];
  const sheet = await openSheet(join(scratch({ sheet: content }), "sheet"), {
    warn: (message) => warnings.push(message),
  });
  return { ...sheet, warnings };
}

const PLAY = { author: "Molière", title: "Le Misanthrope, comédie", date: "1666" };

test.each([
  ["commas", 'file,author,title,date\na.txt,Molière,"Le Misanthrope, comédie",1666'],
  ["spaces after commas", 'file, author, title, date\n a.txt, Molière , "Le Misanthrope, comédie", 1666\n'],
  [
    "a title and empty rows",
    "Mon corpus, 2020;;;\r\n\r\nFICHIER;Auteur;Titre;Année\r\n;;;\r\nA;Molière;Le Misanthrope, comédie;1666\r\n;;;\r\n",
  ],
  ["a named separator", "sep=|\nDateiname|Verfasser|Titel|Jahr\na.txt|Molière|Le Misanthrope, comédie|1666"],
  [
    "tabs in UTF-16",
    iconv.encode("Tiedosto\tTekijä\tOtsikko\tVuosi\na.txt\tMolière\tLe Misanthrope, comédie\t1666", "utf-16"),
  ],
  [
    "Estonian on a Mac",
    iconv.encode("Kuupäev;Fail;Autor;Pealkiri\r1666;a.txt;Molière;Le Misanthrope, comédie\r", "macintosh"),
  ],
  [
    "Polish, decomposed",
    "\ufeffNazwa pliku;Autor;Tytuł;Data\na.txt;Molière;Le Misanthrope, comédie;1666".normalize("NFD"),
  ],
  [
    "an unknown name for the files",
    ";Source;dc:creator;Title;Date (year)\n;C:\\corpus\\a.txt;Molière;Le Misanthrope, comédie;1666",
  ],
])("reads %s", async (_, content) => {
  const sheet = await sheetOf(content);
  expect(sheet.find("a.txt")).toEqual(PLAY);
  expect(sheet.unmatchedRows()).toEqual([]);
});

test.each(["xlsx", "xls", "ods"])("reads %s as it is shown", async (format) => {
  const sheet = await sheetOf(fixture(`sheet.${format}`));
  expect(sheet.find("a.txt")).toEqual({ author: "Lee", date: "1666", fields: { Box: "2" } });
  expect(sheet.find("007.txt")).toEqual({ author: "Lee", date: "1918-01-22", fields: { Box: "0.3" } });
});

test("other columns are fields, and languages become codes", async () => {
  const sheet = await sheetOf("file,Genre,genre,Langue\na,play,comedy,Français\nb,,,pol\nc,,,Elvish");
  expect(["a", "b", "c"].map((name) => sheet.find(name))).toEqual([
    { language: "fr", fields: { Genre: "play", "genre (column 3)": "comedy" } },
    { language: "pl" },
    { language: "Elvish" },
  ]);
});

test("a year or a span serves where the date is empty", async () => {
  const sheet = await sheetOf("file,date,year,date_from,date_to\na,4.6.1666,,,\nb,,1650,,\nc,,,1595,1610");
  expect(["a", "b", "c"].map((name) => sheet.find(name).date)).toEqual(["4.6.1666", "1650", "1595–1610"]);
});

test("the closest row is chosen", async () => {
  const sheet = await sheetOf("file,title\nx/a.txt,1\ny/a,2\nB.txt,3\nb.txt,4\nMr. Lee,5\nété.xml,6\nc.xml#m,7");
  const names = [
    "x/a.txt",
    "corpus.zip/y/a.xml",
    "B.txt",
    "b.txt",
    "Mr. Lee.txt",
    "été.xml".normalize("NFD"),
    "z/a.txt",
  ];
  expect(names.map((name) => sheet.find(name)?.title)).toEqual(["1", "2", "3", "4", "5", "6", undefined]);
  expect(sheet.find("c.xml", "m").title).toBe("7");
  expect(sheet.warnings).toEqual([]);
});

test("files of one name are told apart by their full paths", async () => {
  const sheet = await sheetOf("file,title\nx/a.txt,1\ny/a.txt,2");
  expect(["/corpus/y/a.txt", "/corpus/x/a.txt"].map((path) => sheet.find("a.txt", undefined, path).title)).toEqual([
    "2",
    "1",
  ]);
  expect(sheet.warnings).toEqual([]);
});

test("a member's row adds to its file's", async () => {
  const sheet = await sheetOf("file,author,date\nc.xml,Lee,1600\nL1,,1642");
  expect([sheet.find("c.xml", "L1"), sheet.find("c.xml", "L2")]).toEqual([
    { author: "Lee", date: "1642" },
    { author: "Lee", date: "1600" },
  ]);
});

test("unmatched, repeated and ambiguous rows are reported", async () => {
  const sheet = await sheetOf("Title\n\nfile,date\na.txt,1\na.txt,2\nb.txt,3\n,4\nx/c.txt,5\ny/c.txt,6\nd,7,8");
  expect(["a.txt", "x/b.txt", "y/b.txt", "c.txt"].map((name) => sheet.find(name)?.date)).toEqual([
    "1",
    "3",
    "3",
    undefined,
  ]);
  expect(sheet.warnings).toEqual([
    expect.stringMatching(/Row 10 has more cells/),
    expect.stringMatching(/Rows 4 and 5 .* first is used/),
    expect.stringMatching(/Row 6 .* x\/b.txt and y\/b.txt/),
    expect.stringMatching(/Rows 8 and 9 .* neither/),
  ]);
  expect(sheet.unmatchedRows()).toEqual([
    "row 5 (a.txt)",
    "row 7 (no file named)",
    "row 8 (x/c.txt)",
    "row 9 (y/c.txt)",
    "row 10 (d)",
  ]);
});

test.each([
  ["", /column called "file"/],
  ["author,date\nLee,1642", /column called "file"/],
  ["a.txt,1642\nb.txt,1643", /header row/],
  ['file,title\na.txt,"Open\nb.txt,B', /row 2 is never closed/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /damaged/],
  [Buffer.from("89504e470d0a", "hex"), /not CSV, TSV, xlsx/],
])("refuses %j", async (content, message) => {
  await expect(sheetOf(content)).rejects.toMatchObject({ code: "bad_sheet", message: expect.stringMatching(message) });
});

test.each([
  "Date written",
  "Dublin Core:Date",
  "http://purl.org/dc/elements/1.1/date",
  "dcterms:created",
  "dc.date.issued",
  "letterDate",
  "Date de rédaction",
  "Entstehungsjahr",
])("the column %j dates a text", async (name) => {
  expect((await sheetOf(`file,Date of birth,${name}\na,1590,1642`)).find("a").date).toBe("1642");
});

test.each(["Date of birth", "Date added", "Date digitised", "Created", "Date notes", "Candidate"])(
  "the column %j does not",
  async (name) => {
    expect((await sheetOf(`file,${name}\na,1642`)).find("a").date).toBeUndefined();
  },
);

test("a day number is a date, and says so; a gzipped file answers to its plain name", async () => {
  const sheet = await sheetOf("file,date\na,6597\nb.txt,-85000\nc,1918");
  expect(["a.txt.gz", "b.txt.gz", "c"].map((name) => sheet.find(name))).toEqual([
    { date: "1918-01-22", dateSource: 'the day number 6597 in the column "date"' },
    { date: "1667-04-10", dateSource: 'the day number -85000 in the column "date"' },
    { date: "1918" },
  ]);
});
