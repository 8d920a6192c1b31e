import { posix } from "node:path";
import type { Input } from "../input.js";
import { checkSize, LIMITS } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { elementsOf } from "../xml/parse.js";
import { childrenOf, find, findAll, rawTextOf, type XmlElement } from "../xml/tree.js";
import {
  DATE_FORMATS,
  MAX_COLUMNS,
  MergedCells,
  notASheet,
  numberText,
  type Row,
  styledText,
  type Worksheet,
  withLineEnds,
} from "./row.js";

interface Workbook {
  strings: string[];
  /** For each cell style, its number format. */
  formats: string[];
  /** Days count from 1904, as on old Macs, instead of 1900. */
  from1904: boolean;
}

/** Office writes a character that XML cannot hold as `_x000D_`, in either case. */
function unescaped(text: string): string {
  return withLineEnds(text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));
}

function stringOf(item: XmlElement | undefined): string {
  const runs = childrenOf(item).map((run) => {
    if (run.name !== "r") return run.name === "t" ? rawTextOf(run) : "";
    const strike = find(run, "strike");
    return styledText(rawTextOf(find(run, "t")), {
      struck: strike && !/^(0|false)$/.test(strike.attributes.val ?? ""),
      raised: find(run, "vertalign")?.attributes.val === "superscript",
    });
  });
  return unescaped(runs.join(""));
}

function cellText(cell: XmlElement, { strings, formats, from1904 }: Workbook): string {
  const { t: type = "n", s: style = "0" } = cell.attributes;
  const value = rawTextOf(find(cell, "v"));
  if (type === "inlineStr") return stringOf(find(cell, "is"));
  if (!value || type === "e") return "";
  if (type === "s") return strings[Number(value)] ?? "";
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type === "d") return value.slice(0, 10);
  return type === "n" && Number.isFinite(Number(value))
    ? numberText(Number(value), formats[Number(style)] ?? "", from1904)
    : unescaped(value);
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
  const spanning = new MergedCells();
  let number = 0;
  for await (const row of elementsOf(sheet, options, ["row"])) {
    number = Number(row.attributes.r) || number + 1;
    const cells: string[] = [];
    for (const cell of childrenOf(row, "c").slice(0, MAX_COLUMNS)) {
      const { r: reference } = cell.attributes;
      const column = reference ? columnOf(reference) : cells.length;
      cells[column] = cellText(cell, workbook);
      const last = merged.get(reference ?? "");
      if (last) spanning.add(column, cells[column], last);
    }
    yield spanning.row(number, cells);
  }
}

/** Only the workbook's shared strings are held in memory. */
export async function xlsxWorksheets(parts: Input[], { warn }: ReadOptions): Promise<Worksheet[]> {
  const members = new Map(parts.map((member) => [member.name.toLowerCase(), member]));
  async function all<Item>(path: string, names: string[], convert: (element: XmlElement) => Item): Promise<Item[]> {
    const member = members.get(path);
    const items: Item[] = [];
    if (!member) return items;
    checkSize(member.bytes, LIMITS.wholeFileBytes);
    for await (const element of elementsOf(member, { warn }, names)) items.push(convert(element));
    return items;
  }
  const [book] = await all("xl/workbook.xml", ["workbook"], (element) => element);
  if (!book) throw notASheet();
  const codes = new Map(
    await all("xl/styles.xml", ["numfmt"], ({ attributes }) => [attributes.numfmtid, attributes.formatcode]),
  );
  const formatOf = ({ attributes: { numfmtid: id = "" } }: XmlElement) =>
    codes.get(id) ?? DATE_FORMATS.get(Number(id)) ?? "";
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
    return sheet ? [{ name, hidden: state !== "visible", rows: rowsOf(sheet, workbook, { warn }) }] : [];
  });
}
