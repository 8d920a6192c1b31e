/** What the readers of CSV and of workbooks give, and how they write a cell. */

import { OlimError } from "../../errors.js";
import { asRaised } from "../../text/conventions.js";
import { dateOfDay } from "../../text/dates.js";
import type { RunStyle } from "../text-builder.js";

export interface Row {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: string[];
}

export interface Worksheet {
  name: string;
  hidden?: boolean;
  rows: AsyncIterable<Row> | Iterable<Row>;
}

export const MAX_COLUMNS = 16_384;

export function notASheet(): OlimError {
  return new OlimError("bad_file", "This is not CSV, TSV, xlsx, xls or ods. Save the sheet as one of those.");
}

/** Excel's escape for a carriage return outlives conversion to CSV, and being escaped again. */
export function withLineEnds(cell: string): string {
  return cell.replace(/(?:_x000d_|\r)\n?/gi, "\n");
}

/** A cell is a string, so its struck words are written as a transcriber would type them. */
export function styledText(text: string, { struck, raised }: RunStyle): string {
  return struck ? `<del>${text}</del>` : raised ? asRaised(text) : text;
}

export function withoutStruck(cell: string): string {
  return cell.replace(/<del>[^<]*<\/del>/g, "");
}

/** Excel's built-in number formats that show a date. */
export const DATE_FORMATS: Map<number, string> = new Map([14, 15, 16, 22].map((id) => [id, "ymd"])).set(17, "ym");

/** A number as the sheet shows it, but with a date in ISO order. Old Macs count days `from1904`. */
export function numberText(value: number, format: string, from1904: boolean): string {
  const code = format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "").toLowerCase();
  if (/^0+$/.test(code) && Number.isInteger(value) && value >= 0) return String(value).padStart(code.length, "0");
  if (!/[yd]/.test(code) || code === "standard" || !(Math.abs(value) <= 2e6))
    return String(Number(value.toPrecision(15)));
  // Excel counts a 29 February 1900 that never was.
  const date = dateOfDay(from1904 ? value + 1462 : value + (value > 0 && value < 60 ? 1 : 0));
  return date.slice(0, code.includes("d") ? 10 : code.includes("m") ? 7 : 4);
}

/** Makes a cell that is merged downwards hold for each of its rows. Rows must come in order. */
export class MergedCells {
  private readonly spanning = new Map<number, { text: string; lastRow: number }>();

  add(column: number, text: string, lastRow: number): void {
    this.spanning.set(column, { text, lastRow });
  }

  row(number: number, cells: string[]): Row {
    if (cells.some(Boolean))
      for (const [column, { text, lastRow }] of this.spanning) if (number <= lastRow) cells[column] = text;
    return { number, cells: Array.from(cells, (cell) => cell ?? "") };
  }
}
