import { getDocumentProxy } from "unpdf";
import { messageOf, OlimError } from "../../errors.js";
import type { ReadEvent } from "../documents.js";
import { type Input, readWhole } from "../input.js";
import type { ReadOptions } from "../source.js";
import { TextBuilder } from "../text-builder.js";

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;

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

async function linesOf(pdf: Pdf, number: number): Promise<string[]> {
  const page = await pdf.getPage(number);
  // Normalising would turn the long s and ligatures into other letters.
  const { items } = await page.getTextContent({ disableNormalization: true });
  page.cleanup();
  const text = items.map((item) => ("str" in item ? item.str + (item.hasEOL ? "\n" : "") : "")).join("");
  return text.split("\n").filter((line) => line.trim());
}

async function* readPages(pdf: Pdf, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const title = await titleOf(pdf);
  const labels = await pdf.getPageLabels();
  const blank: number[] = [];
  out.document({ metadata: title ? { title } : {} });
  for (let number = 1; number <= pdf.numPages; number++) {
    const lines = await linesOf(pdf, number);
    if (lines.length === 0) blank.push(number);
    out.page(labels?.[number - 1] || String(number));
    for (const line of lines) {
      out.text(line);
      out.line();
    }
    yield out.drain();
  }
  if (blank.length === pdf.numPages) {
    throw new OlimError("bad_file", "The PDF is a scan with no text layer. Run it through OCR, and index the result.");
  }
  if (blank.length > 0) {
    const named = blank.slice(0, MAX_PAGES_NAMED).join(", ") + (blank.length > MAX_PAGES_NAMED ? ", …" : "");
    options.warn(`No text on ${blank.length} of ${pdf.numPages} pages (${named}). If they are scans, they need OCR.`);
  }
}

export async function* readPdf(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  let pdf: Pdf | undefined;
  try {
    pdf = await getDocumentProxy(new Uint8Array(await readWhole(input)), { verbosity: 0 });
    yield* readPages(pdf, options);
  } catch (error) {
    throw unreadablePdf(error);
  } finally {
    await pdf?.loadingTask.destroy();
  }
}
