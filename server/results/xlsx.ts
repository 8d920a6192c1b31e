/** Writes Office Open XML workbooks as a stream, with every string inline so that none has to be kept. */
import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import yazl from "yazl";

type Cell = string | number | null;

/** Excel's own limits. A longer table goes on in a further sheet. */
const SHEET_ROWS = 1_048_575;
const CELL_CHARACTERS = 32_767;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

/** What XML cannot hold is written as _xHHHH_, and so is an underscore that would be read as the start of that. */
function escaped(text: string): string {
  return text
    .replace(
      /(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]|_(?=x[\da-fA-F]{4}_)/gu,
      (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
    )
    .replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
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
  const each = (part: (number: number, name: string) => string): string =>
    sheets.map((name, at) => part(at + 1, name)).join("");
  const relations = (inner: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${inner}</Relationships>`;
  const override = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return {
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${each((n, name) => `<sheet name="${name}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations(
      each((n) => `<Relationship Id="rId${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`),
    ),
    "_rels/.rels": relations(`<Relationship Id="rId1" Type="${RELATIONS}/officeDocument" Target="xl/workbook.xml"/>`),
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${override("workbook", "sheet.main")}${each((n) => override(`worksheets/sheet${n}`, "worksheet"))}</Types>`,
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
