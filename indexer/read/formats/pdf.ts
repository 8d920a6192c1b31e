import { getDocumentProxy, getResolvedPDFJS } from "unpdf";
import { messageOf, OlimError } from "../../errors.js";
import { asNoteReference } from "../../text/conventions.js";
import { withFurniture } from "../apparatus/furniture.js";
import { budgetFor } from "../archive/inflation.js";
import type { ReadEvent } from "../documents.js";
import { type Input, readWhole } from "../input.js";
import { checkInflation } from "../pdf/inflation.js";
import { letterSpacingOf, mayBeLetterSpaced, type Shown } from "../pdf/letter-spacing.js";
import { footnotesIn, fromTheTop, linesOf, type PdfLine } from "../pdf/lines.js";
import { isRubbish } from "../pdf/rubbish.js";
import type { ReadOptions } from "../source.js";
import { type Role, TextBuilder } from "../text-builder.js";

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type PdfPage = Awaited<ReturnType<Pdf["getPage"]>>;

const MAX_PAGES_NAMED = 10;
/** What programs put in the place of a title. */
const NO_TITLE = /^(untitled|microsoft word|sans titre|document\d*$)|\.\w{2,4}$/i;

function unreadablePdf(error: unknown): OlimError {
  if (error instanceof OlimError) return error;
  if ((error as Error).name === "PasswordException") {
    return new OlimError("bad_file", "The PDF is locked with a password. Save a copy without one.");
  }
  const cause = messageOf(error).replace(/\.$/, "");
  return new OlimError("bad_file", `The PDF is damaged (${cause}). Copy or download it again.`);
}

/** Its author and date are those of the file, not of the text. */
async function titleOf(pdf: Pdf): Promise<string | undefined> {
  const { Title: title } = (await pdf.getMetadata()).info as { Title?: unknown };
  return typeof title === "string" && title.trim() && !NO_TITLE.test(title.trim()) ? title.trim() : undefined;
}

async function shownText(page: PdfPage): Promise<Shown[]> {
  // PDF.js needs this to load a font, and Node 20 lacks it.
  if (!("transferToFixedLength" in ArrayBuffer.prototype)) {
    Object.defineProperty(ArrayBuffer.prototype, "transferToFixedLength", {
      configurable: true,
      value(this: ArrayBuffer, length: number) {
        return this.slice(0, length);
      },
    });
  }
  const { OPS } = await getResolvedPDFJS();
  const { fnArray, argsArray } = await page.getOperatorList();
  return argsArray.filter((_, at) => fnArray[at] === OPS.showText).map(([shown]) => shown);
}

async function* pagesOf(pdf: Pdf): AsyncIterable<PdfLine[]> {
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    // Normalising would turn the long s and ligatures into other letters.
    const { items } = await page.getTextContent({ disableNormalization: true });
    const lines = linesOf(items.filter((item) => "str" in item));
    if (lines.some(({ text }) => mayBeLetterSpaced(text))) {
      const closeUp = letterSpacingOf(await shownText(page));
      for (const line of lines) line.text = closeUp(line.text);
    }
    page.cleanup();
    yield lines;
  }
}

function writeLines(out: TextBuilder, lines: PdfLine[], role?: Role): void {
  if (role) out.open(role);
  for (const { text } of lines) {
    out.text(text);
    out.line();
  }
  if (role) out.close();
}

function named(pages: number[], total: number): string {
  const more = pages.length > MAX_PAGES_NAMED ? ", …" : "";
  return `${pages.length} of ${total} pages (${pages.slice(0, MAX_PAGES_NAMED).join(", ")}${more})`;
}

async function* readPages(pdf: Pdf, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const title = await titleOf(pdf);
  const labels = await pdf.getPageLabels();
  // Labels that only count the pages say less than the numbers printed on them.
  const ownLabels = labels?.some((label, at) => label !== String(at + 1)) ? labels : [];
  const [blank, rubbish]: number[][] = [[], []];
  let number = 0;
  out.document({ metadata: title ? { title } : {} });
  for await (const [lines, found] of withFurniture(pagesOf(pdf), fromTheTop)) {
    number++;
    if (lines.length === 0) blank.push(number);
    else if (isRubbish(lines.map(({ text }) => text).join("\n"))) rubbish.push(number);
    const furniture = fromTheTop(lines).filter((_, index) => found.lines.has(index));
    const text = lines.filter((line) => !furniture.includes(line));
    const notes = new Set(footnotesIn(text, found.bodySize));
    for (const line of notes) line.text = line.text.replace(/^\d{1,3}(?=\p{Lu})/u, asNoteReference);
    out.page(ownLabels[number - 1] || found.number || String(number));
    writeLines(out, furniture, "furniture");
    writeLines(
      out,
      text.filter((line) => !notes.has(line)),
    );
    writeLines(
      out,
      text.filter((line) => notes.has(line)),
      "note",
    );
    yield out.drain();
  }
  if (blank.length === number) {
    throw new OlimError("bad_file", "The PDF is a scan with no text layer. Run it through OCR, and index the result.");
  }
  if (blank.length > 0) options.warn(`No text on ${named(blank, number)}. If they are scans, they need OCR.`);
  if (rubbish.length === 0) return;
  const cause = `The text of ${named(rubbish, number)} is rubbish, because the PDF's fonts do not say which letters they draw`;
  options.warn(`${cause} (they have no Unicode map). Run it through OCR, and index the result.`);
}

export async function* readPdf(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  let pdf: Pdf | undefined;
  try {
    const bytes = await readWhole(input);
    checkInflation(bytes, budgetFor(input));
    pdf = await getDocumentProxy(new Uint8Array(bytes), {
      verbosity: 0,
      disableFontFace: true,
      maxImageSize: 1,
    });
    yield* readPages(pdf, options);
  } catch (error) {
    throw unreadablePdf(error);
  } finally {
    await pdf?.loadingTask.destroy();
  }
}
