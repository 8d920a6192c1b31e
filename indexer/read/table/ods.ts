import type { Part } from "../../text/document.js";
import { budgetFor, spend } from "../archive/inflation.js";
import type { Input } from "../input.js";
import { checkSize, LIMITS } from "../limits.js";
import { declareStyle, openDocumentText, xmlPartsOf } from "../office/open-document.js";
import { Styles } from "../office/styles.js";
import type { ReadOptions } from "../source.js";
import { build } from "../text-builder.js";
import { parseXml } from "../xml/parse.js";
import { childrenOf, replay, type XmlElement, type XmlHandler } from "../xml/tree.js";
import { MAX_COLUMNS, MergedCells, notASheet, type Row, styledText, type Worksheet, withLineEnds } from "./row.js";

const countOf = (written: string | undefined): number => Math.max(1, Math.floor(Number(written)) || 1);

function textOfPart(part: Part): string {
  if (part.kind !== "note") return "text" in part ? part.text : "";
  return part.omitted === "struck" ? styledText(part.parts.map(textOfPart).join(""), { struck: true }) : "";
}

function cellText(cell: XmlElement, styles: Styles): string {
  const { "date-value": date, value } = cell.attributes;
  const paragraphs = childrenOf(cell, "p").map((paragraph) =>
    build((out) => replay([paragraph], openDocumentText(out, styles)))
      .map(textOfPart)
      .join(""),
  );
  const shown = withLineEnds(paragraphs.join("\n"));
  // Figures alone are as the sheet shows them: a year, or 007.
  return /^\d+$/.test(shown) ? shown : (date?.replace(/T.*/, "") ?? value ?? shown);
}

/** The worksheets of an OpenDocument spreadsheet, which are held in memory. */
export async function odsWorksheets(input: Input, { warn }: ReadOptions): Promise<Worksheet[]> {
  const styles = new Styles();
  const sheets: (Worksheet & { rows: Row[] })[] = [];
  // A cell or a row may say that it is repeated a million times.
  const budget = budgetFor(input);
  let merged = new MergedCells();
  let number = 0;

  function row(element: XmlElement): void {
    const cells: string[] = [];
    let column = 0;
    for (const cell of childrenOf(element)) {
      const text = cell.name === "table-cell" ? cellText(cell, styles) : "";
      const spanned = countOf(cell.attributes["number-rows-spanned"]);
      if (spanned > 1) merged.add(column, text, number + spanned);
      const end = Math.min(MAX_COLUMNS, column + countOf(cell.attributes["number-columns-repeated"]));
      for (let at = column; text && at < end; at++) cells[at] = text;
      column = end;
    }
    const repeats = countOf(element.attributes["number-rows-repeated"]);
    if (cells.length > 0) spend(budget, repeats * cells.reduce((sum, { length }) => sum + length, 8 * cells.length));
    for (let copy = 1; cells.length > 0 && copy <= repeats; copy++)
      sheets.at(-1)?.rows.push(merged.row(number + copy, cells));
    number += repeats;
  }

  const handler: XmlHandler = {
    open({ name, attributes }) {
      if (name === "style") return (style) => declareStyle(style, styles);
      if (name === "table") {
        sheets.push({ name: attributes.name ?? "", hidden: styles.get(attributes["style-name"]).hidden, rows: [] });
        [merged, number] = [new MergedCells(), 0];
      }
      return name === "table-row" ? row : undefined;
    },
    close() {},
    text() {},
  };
  for (const part of await xmlPartsOf(input)) {
    checkSize(part.bytes, LIMITS.wholeFileBytes);
    for await (const _ of parseXml(part, { warn }, handler));
  }
  if (sheets.length === 0) throw notASheet();
  return sheets;
}
