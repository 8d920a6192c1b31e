import { OlimError } from "../../errors.js";
import type { Input } from "../input.js";
import { guarded, locked, streamsOf } from "../office/compound-file.js";
import type { RunStyle } from "../text-builder.js";
import { BiffCursor, type BiffRecord, recordsOf, rkNumber } from "./biff.js";
import {
  DATE_FORMATS,
  MergedCells,
  notASheet,
  numberText,
  type Row,
  styledText,
  type Worksheet,
  withLineEnds,
} from "./row.js";

const [BOF, EOF, PASSWORD, DATE_MODE, FONT, FORMAT, CELL_STYLE, SHEET, STRINGS] = [
  0x809, 0x0a, 0x2f, 0x22, 0x31, 0x41e, 0xe0, 0x85, 0xfc,
];
const [SHARED_LABEL, LABEL, NUMBER, RK, RK_RUN, BOOLEAN, FORMULA, FORMULA_TEXT, MERGED] = [
  0xfd, 0x204, 0x203, 0x27e, 0xbd, 0x205, 0x06, 0x207, 0xe5,
];
const MAX_COLUMNS = 256;

interface Workbook {
  strings: string[];
  /** A number as the cell style with this index shows it. */
  show(value: number, style: number): string;
}

function sharedStrings(record: BiffRecord | undefined, fonts: RunStyle[]): string[] {
  const strings: string[] = [];
  const cursor = record && new BiffCursor(record, 8);
  while (cursor && !cursor.done && strings.length < record.data.readUInt32LE(4)) {
    const { text, runs } = cursor.string();
    // No font has the number 4.
    const styled = runs.map(({ start, font }, at) =>
      styledText(text.slice(start, runs[at + 1]?.start), fonts[font > 4 ? font - 1 : font] ?? {}),
    );
    if (runs.some(({ start }, at) => start < runs[at - 1]?.start)) throw new Error("its formats overlap");
    strings.push(withLineEnds(text.slice(0, runs[0]?.start) + styled.join("")));
  }
  return strings;
}

function workbookOf(records: BiffRecord[]): Workbook {
  const all = (wanted: number) => records.filter(({ type }) => type === wanted);
  const codes = new Map(
    all(FORMAT).map((record) => [record.data.readUInt16LE(0), new BiffCursor(record, 2).string().text]),
  );
  const formats = all(CELL_STYLE).map(
    ({ data }) => codes.get(data.readUInt16LE(2)) ?? DATE_FORMATS.get(data.readUInt16LE(2)),
  );
  const fonts = all(FONT).map(({ data }) => ({ struck: (data[2] & 8) !== 0, raised: data[8] === 1 }));
  const from1904 = all(DATE_MODE)[0]?.data[0] === 1;
  return {
    strings: sharedStrings(all(STRINGS)[0], fonts),
    show: (value, style) => numberText(value, formats[style] ?? "", from1904),
  };
}

/** The texts of the cells that a record holds, from its first column on. */
function cellsOf(record: BiffRecord, following: BiffRecord[], { strings, show }: Workbook): string[] {
  const { type, data } = record;
  const rkAt = (at: number): string => show(rkNumber(data.readInt32LE(at + 2)), data.readUInt16LE(at));
  if (type === SHARED_LABEL) return [strings[data.readUInt32LE(6)] ?? ""];
  if (type === LABEL) return [new BiffCursor(record, 6).string().text];
  if (type === RK) return [rkAt(4)];
  if (type === RK_RUN) return Array.from({ length: Math.floor((data.length - 6) / 6) }, (_, at) => rkAt(4 + 6 * at));
  if (type === BOOLEAN) return [data[7] ? "" : data[6] ? "TRUE" : "FALSE"];
  if (type === NUMBER || (type === FORMULA && data.readUInt16LE(12) !== 0xffff))
    return [show(data.readDoubleLE(6), data.readUInt16LE(4))];
  const result = type === FORMULA && data[6] === 0 && following.find((next) => next.type === FORMULA_TEXT);
  return result ? [new BiffCursor(result, 0).string().text] : [];
}

function rowsOf(records: BiffRecord[], workbook: Workbook): Row[] {
  const rows = new Map<number, string[]>();
  /** The last row of each merged cell, by its first row and its column. */
  const lastRows = new Map<number, number>();
  for (const [at, record] of records.entries()) {
    const { type, data } = record;
    for (let range = 2; type === MERGED && range + 8 <= data.length; range += 8) {
      lastRows.set(data.readUInt16LE(range) * MAX_COLUMNS + data[range + 4], data.readUInt16LE(range + 2) + 1);
    }
    for (const [place, text] of cellsOf(record, records.slice(at + 1, at + 3), workbook).entries()) {
      const cells = rows.get(data.readUInt16LE(0)) ?? [];
      rows.set(data.readUInt16LE(0), cells);
      if (data[2] + place < MAX_COLUMNS) cells[data[2] + place] = text;
    }
  }
  const merged = new MergedCells();
  return [...rows]
    .sort(([a], [b]) => a - b)
    .map(([index, cells]) => {
      for (const [column, text] of cells.entries()) {
        const last = lastRows.get(index * MAX_COLUMNS + column);
        if (last) merged.add(column, text, last);
      }
      return merged.row(index + 1, cells);
    });
}

/** The records of the workbook itself and of each sheet, by where they begin. A sheet may have charts inside it. */
function substreamsOf(records: BiffRecord[]): Map<number, BiffRecord[]> {
  const substreams = new Map<number, BiffRecord[]>();
  let [depth, start] = [0, 0];
  for (const record of records) {
    if (record.type === BOF && depth++ === 0) start = record.offset;
    if (!substreams.has(start)) substreams.set(start, []);
    if (depth === 1) substreams.get(start)?.push(record);
    if (record.type === EOF) depth--;
  }
  return substreams;
}

/** The worksheets of an Excel 97-2003 file, which are held in memory. */
export async function xlsWorksheets(input: Input): Promise<Worksheet[]> {
  const streams = await streamsOf(input);
  const stream = streams.get("workbook");
  if (!stream && streams.has("book"))
    throw new OlimError("bad_file", "It is from Excel 95 or earlier. Save it as .xlsx.");
  if (!stream) throw streams.has("encryptedpackage") ? locked() : notASheet();
  return guarded("Excel file", () => {
    const substreams = substreamsOf(recordsOf(stream));
    const globals = substreams.get(0) ?? [];
    if (globals.some(({ type }) => type === PASSWORD)) throw locked();
    const workbook = workbookOf(globals);
    const sheets = globals.filter(({ type, data }) => type === SHEET && data[5] === 0);
    return [...new Map(sheets.map((sheet) => [sheet.data.readUInt32LE(0), sheet]))].map(([start, sheet]) => ({
      name: new BiffCursor(sheet, 6).string(1).text,
      hidden: (sheet.data[4] & 3) !== 0,
      rows: rowsOf(substreams.get(start) ?? [], workbook),
    }));
  });
}
