import { relative } from "node:path";
import type { FileLine } from "../spelling/rules/types.js";

/** What the tools' reports have in common. */

/** As editors and terminals understand it. */
export function formatFileLine({ file, line }: FileLine): string {
  const near = relative(process.cwd(), file);
  return `${near.startsWith("..") ? file : near}:${line}`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatDecimal(value: number): string {
  return String(Math.round(value * 100) / 100);
}

/** Lines up the columns of a table. Those named in `numeric` are set to the right. */
export function table(rows: string[][], numeric: number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  }
  const pad = (cell: string, at: number): string =>
    numeric.includes(at) ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

export function indented(lines: string[], indent = "  "): string[] {
  return lines.map((line) => indent + line);
}
