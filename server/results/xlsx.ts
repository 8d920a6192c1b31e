/** Writes Office Open XML workbooks as a stream, with every string inline so that none has to be kept. */
import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import yazl from "yazl";
import { escapedXml, packageFrame, RELATIONS, relationships, SCHEMAS, XML } from "./ooxml.js";

type Cell = string | number | null;

/** Excel's own limits. A longer table goes on in a further sheet. */
const SHEET_ROWS = 1_048_575;
const CELL_CHARACTERS = 32_767;

const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

/** What XML cannot hold is written as _xHHHH_, and so is an underscore that would be read as the start of that. */
function escaped(text: string): string {
  return escapedXml(
    text.replace(
      /(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]|_(?=x[\da-fA-F]{4}_)/gu,
      (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
    ),
  );
}

function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

function rowXml(cells: Cell[], number: number): string {
  const written = cells.map((value, at) => {
    if (value === null || value === "") return "";
    const place = `r="${columnName(at)}${number}"`;
    if (typeof value === "number") return `<c ${place}><v>${value}</v></c>`;
    const text = value.length > CELL_CHARACTERS ? `${value.slice(0, CELL_CHARACTERS - 6)} [cut]` : value;
    return `<c ${place} t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
  });
  return `<row r="${number}">${written.join("")}</row>`;
}

function packageParts(sheets: string[]): Record<string, string> {
  const parts = sheets.map((_, at) => `worksheets/sheet${at + 1}.xml`);
  const listed = sheets.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`);
  return {
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships(parts.map((target) => ({ type: "worksheet", target }))),
    ...packageFrame([
      ["xl/workbook.xml", "spreadsheetml.sheet.main"],
      ...parts.map((part): [string, string] => [`xl/${part}`, "spreadsheetml.worksheet"]),
    ]),
  };
}

/** A table under a frozen header row, and `about` as a last sheet. */
export function workbookOf(
  columns: string[],
  batches: AsyncIterable<Cell[][]>,
  about?: Cell[][],
  sheetRows = SHEET_ROWS,
): Readable {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  const iterator = batches[Symbol.asyncIterator]();
  const widths = columns.map(
    (name, at) =>
      `<col min="${at + 1}" max="${at + 1}" width="${/^(left|right|title)$/.test(name) ? 50 : 14}" customWidth="1"/>`,
  );
  const sheets: string[] = [];
  const abandoned = new AbortController();
  output.once("close", () => abandoned.abort());
  let pendingRows: Cell[][] | undefined = [];

  async function* tableSheet(): AsyncGenerator<string> {
    yield `${XML}<worksheet xmlns="${MAIN}">${FROZEN_HEADER}<cols>${widths.join("")}</cols><sheetData>${rowXml(columns, 1)}`;
    for (let written = 0; pendingRows && (pendingRows.length === 0 || written < sheetRows); ) {
      const rows = pendingRows.splice(0, sheetRows - written);
      yield rows.map((row, at) => rowXml(row, written + at + 2)).join("");
      written += rows.length;
      if (pendingRows.length === 0) pendingRows = (await iterator.next()).value;
    }
    yield "</sheetData></worksheet>";
  }

  const addSheet = (name: string, xml: AsyncIterable<string> | string[]): Promise<void> => {
    const entry = new PassThrough();
    zip.addReadStream(entry, `xl/worksheets/sheet${sheets.push(name)}.xml`);
    return pipeline(Readable.from(xml), entry, { signal: abandoned.signal });
  };

  const fill = async (): Promise<void> => {
    while (pendingRows) await addSheet(sheets.length > 0 ? `Table ${sheets.length + 1}` : "Table", tableSheet());
    const rows = about?.map((row, at) => rowXml(row, at + 1)).join("");
    if (rows) await addSheet("About", [`${XML}<worksheet xmlns="${MAIN}"><sheetData>${rows}</sheetData></worksheet>`]);
    for (const [name, xml] of Object.entries(packageParts(sheets))) zip.addBuffer(Buffer.from(XML + xml), name);
    zip.end();
  };
  fill().catch((error) => output.destroy(error));
  return output;
}
