import { posix } from "node:path";
import { OlimError } from "../../errors.js";
import type { Input } from "../input.js";
import { checkSize, LIMITS } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { elementsOf } from "../xml/parse.js";
import { childrenOf, find, findAll, rawTextOf, type XmlElement } from "../xml/tree.js";
import { membersOf } from "../zip.js";
import type { Row } from "./row.js";

const MAX_COLUMNS = 16_384;
const DAY = 86_400_000;
/** The built-in number formats that show a date. */
const DATE_FORMATS = new Map([14, 15, 16, 22].map((id) => [String(id), "ymd"])).set("17", "ym");

interface Workbook {
  strings: string[];
  /** For each cell style, its number format. */
  formats: string[];
  /** Days count from 1904, as on old Macs, instead of 1900. */
  from1904: boolean;
}

function stringOf(item: XmlElement | undefined): string {
  const text = findAll(item, "t", ["rph"])
    .map((run) => rawTextOf(run))
    .join("");
  return text
    .replace(/_x([0-9A-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

/** A number as the sheet shows it, but with a date in ISO order. */
function numberText(value: number, format: string, from1904: boolean): string {
  const code = format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "").toLowerCase();
  if (/^0+$/.test(code) && Number.isInteger(value) && value >= 0) return String(value).padStart(code.length, "0");
  if (!/[yd]/.test(code) || Math.abs(value) > 2e6) return String(Number(value.toPrecision(15)));
  // Excel counts a 29 February 1900 that never was.
  const days = from1904 ? value + 1462 : value + (value > 0 && value < 60 ? 1 : 0);
  const date = new Date(Date.UTC(1899, 11, 30) + Math.floor(days) * DAY).toISOString();
  return date.slice(0, code.includes("d") ? 10 : code.includes("m") ? 7 : 4);
}

function cellText(cell: XmlElement, { strings, formats, from1904 }: Workbook): string {
  const { t: type = "n", s: style = "0" } = cell.attributes;
  const value = rawTextOf(find(cell, "v"));
  if (type === "inlineStr") return stringOf(cell);
  if (!value || type === "e") return "";
  if (type === "s") return strings[Number(value)] ?? "";
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type === "d") return value.slice(0, 10);
  return type === "n" && Number.isFinite(Number(value))
    ? numberText(Number(value), formats[Number(style)] ?? "", from1904)
    : value;
}

/** From 0: A1 is in column 0, and AB7 in column 27. */
function columnOf(reference: string): number {
  const letters = [...(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? "A")];
  return letters.reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** The last row of each merged cell, by its first cell. Merges are listed after the rows, so they take a pass. */
async function mergedRows(sheet: Input, options: ReadOptions): Promise<Map<string, number>> {
  const lastRows = new Map<string, number>();
  for await (const { attributes } of elementsOf(sheet, options, ["mergecell"])) {
    const [, first, last] = /^([A-Z]+\d+):[A-Z]+(\d+)$/.exec(attributes.ref ?? "") ?? [];
    if (first) lastRows.set(first, Number(last));
  }
  return lastRows;
}

async function* rowsOf(sheet: Input, workbook: Workbook, options: ReadOptions): AsyncIterable<Row> {
  const merged = await mergedRows(sheet, options);
  /** By column: a merged cell, which holds for each row down to its last. */
  const spanning = new Map<number, { text: string; last: number }>();
  let number = 0;
  for await (const row of elementsOf(sheet, options, ["row"])) {
    number = Number(row.attributes.r) || number + 1;
    const cells: string[] = [];
    for (const cell of childrenOf(row, "c").slice(0, MAX_COLUMNS)) {
      const { r: reference } = cell.attributes;
      const column = reference ? columnOf(reference) : cells.length;
      cells[column] = cellText(cell, workbook);
      const last = merged.get(reference ?? "");
      if (last) spanning.set(column, { text: cells[column], last });
    }
    if (cells.some(Boolean)) for (const [column, { text, last }] of spanning) if (number <= last) cells[column] = text;
    yield { number, cells: Array.from(cells, (cell) => cell ?? "") };
  }
}

/** The visible worksheets of an xlsx file. Only its shared strings are held in memory. */
export async function worksheetsOf(
  input: Input,
  { warn }: ReadOptions,
): Promise<{ name: string; rows: AsyncIterable<Row> }[]> {
  const members = new Map((await membersOf(input)).map((member) => [member.name.toLowerCase(), member]));
  async function all<Item>(path: string, names: string[], convert: (element: XmlElement) => Item): Promise<Item[]> {
    const member = members.get(path);
    const items: Item[] = [];
    if (!member) return items;
    checkSize(member.bytes, LIMITS.wholeFileBytes);
    for await (const element of elementsOf(member, { warn }, names)) items.push(convert(element));
    return items;
  }
  const [book] = await all("xl/workbook.xml", ["workbook"], (element) => element);
  if (!book) throw new OlimError("bad_file", "This is not CSV, TSV or xlsx. Save the sheet as one of those.");
  const codes = new Map(
    await all("xl/styles.xml", ["numfmt"], ({ attributes }) => [attributes.numfmtid, attributes.formatcode]),
  );
  const formatOf = ({ attributes: { numfmtid: id = "" } }: XmlElement) => codes.get(id) ?? DATE_FORMATS.get(id) ?? "";
  const workbook: Workbook = {
    strings: await all("xl/sharedstrings.xml", ["si"], stringOf),
    formats: (await all("xl/styles.xml", ["cellxfs"], (styles) => childrenOf(styles).map(formatOf))).flat(),
    from1904: /^(1|true)$/.test(find(book, "workbookpr")?.attributes.date1904 ?? ""),
  };
  const targets = new Map(
    await all("xl/_rels/workbook.xml.rels", ["relationship"], ({ attributes }) => [attributes.id, attributes.target]),
  );
  return findAll(book, "sheet").flatMap(({ attributes: { id, name = "", state = "visible" } }) => {
    const sheet = members.get(
      posix
        .resolve("/xl", targets.get(id) ?? "")
        .slice(1)
        .toLowerCase(),
    );
    if (state !== "visible") warn(`The hidden worksheet "${name}" is not read. Unhide it if it should be.`);
    return sheet && state === "visible" ? [{ name, rows: rowsOf(sheet, workbook, { warn }) }] : [];
  });
}
