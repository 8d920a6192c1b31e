import { expect, test } from "vitest";
import { readOne } from "../support.js";

const paged = async (...pages) => (await readOne("a.txt", pages.join("\f"))).text;

test("heads that alternate, with the page's number in them, are left out and give the label", async () => {
  expect(
    await paged(
      "Chapter One\n\nso the king-\n",
      "12  Of Trade\n\ndome of\nmy good\n",
      "Of Wool  13\n\nfriende\n",
      "14  Of Trade\n\nand\n",
      "Of Wool  15\n\nso on\n",
    ),
  ).toBe("{p 11}Chapter One\n\nso the king-\n{p 12}dome of\nmy good\n{p 13}friende\n{p 14}and\n{p 15}so on\n");
});

test("a head in the body's type is known by the sentences that it interrupts", async () => {
  expect(await paged("Of Trade\nMy good\n", "Of Trade\nfriende came.\n", "Of Trade\nSo ends.\n")).toBe(
    "{p 1}My good\n{p 2}friende came.\n{p 3}So ends.\n",
  );
});

test("a line at the foot is left out where sentences go on across it", async () => {
  expect(await paged("To my\ngood\nOF TRADE\n", "friende at\nYorke.\nOF TRADE\n")).toBe(
    "{p 1}To my\ngood\n{p 2}friende at\nYorke.\n",
  );
});

test("a number between the halves of a word, and a catchword", async () => {
  expect(await paged("all the king-\n\n14\n", "dome of Spaine\n")).toBe("{p 14}all the king-\n{p 15}dome of Spaine\n");
  expect(await paged("to my good\nfriende\n", "friende at Yorke\n")).toBe("{p 1}to my good\n{p 2}friende at Yorke\n");
});

test.each([
  ["a greeting", ["Dear Sir,\n\nI am well.\n", "Dear Sir,\n\nI am ill.\n", "Dear Sir,\n\nI am gone.\n"]],
  ["a greeting with no comma", ["My Lord\n\nI am well.\n", "My Lord\n\nI am ill.\n", "My Lord\n\nI am gone.\n"]],
  ["a speaker", ["HAMLET.\nTo be.\nHAMLET.\nOr not.\nSo.\nNo.\n", "HAMLET.\nAy.\n"]],
  ["a diary's days", ["3 June\nRain.\n", "9 June\nSun.\n", "17 June\nWind.\n"]],
  ["a column of sums", ["Paid\n14\n25\n", "Owed\n7\n90\n"]],
  ["totals", ["Paid for ale\nin all\n45\n", "Paid for hay\nbesides\n112\n"]],
  ["a run of days", ["June 1\nRain.\n", "June 2\nSun.\n", "June 3\nWind.\n"]],
  ["a run of years", ["1641\nRain.\n", "1642\nSun.\n", "ANNO 1643\nWind.\n", "ANNO 1644\nSnow.\n"]],
  ["a poem's number", ["SONNET 1\nFrom fairest\n", "SONNET 2\nWhen forty\n", "SONNET 3\nLook in\n"]],
  ["a signature", ["I am well.\nYour servant\nJOHN LEE\n", "I am ill.\nYour friend\nJOHN LEE\n"]],
  ["a year", ["London\n1642\n", "To the reader\nof this.\n"]],
  ["a page that is there twice", ["THE KING\nCAME\n", "THE KING\nCAME\n"]],
])("%s is text", async (_, pages) => {
  expect(await paged(...pages)).toBe(pages.map((page, at) => `{p ${at + 1}}${page}`).join(""));
});

test("a page too long to hold loses nothing", async () => {
  const long = "A LINE\n7\n".repeat(40_000);
  expect((await paged(`x\n${long}y\nz\n`, "end")) === `{p 1}x\n${long}y\nz\n{p 2}end`).toBe(true);
});
