import { BARRIER } from "../../indexer/store/codec.js";
import type { Document } from "../../indexer/store/documents.js";
import { withCaseOf, withoutAccents } from "../../indexer/text/fold.js";
import { piecesOf } from "../../indexer/text/tokenise.js";
import { requireCapability } from "../engines/capabilities.js";
import { type ContextReader, openReader } from "../search/context-reader.js";
import type { Snapshot } from "../search/corpus.js";
import type { Catalogue } from "../store/catalogue.js";
import { pagesOf } from "../store/layout.js";

const WORDS_AT_A_TIME = 20_000;
/** CWB takes values of under 4,096 bytes, and a start tag's attributes together are one value. */
const TOKEN_BYTES = 1000;
const TAG_BYTES = 4000;
const SENTENCE_END = /[.!?]\S*\s|\n\s*\n/;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** On one line, as XML, and cut with … if it is longer than `bytes`. */
function value(text: string, bytes: number, special = /[&<>]/g): string {
  const escaped = text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .replace(special, (character) => ENTITIES[character]);
  if (escaped.length * 3 <= bytes || Buffer.byteLength(escaped) <= bytes) return escaped;
  return `${Buffer.from(escaped)
    .toString("utf8", 0, Math.max(0, bytes - 3))
    .replace(/\uFFFD+$|&\w*$/, "")}…`;
}

const row = (...columns: string[]): string =>
  `${columns.map((column) => value(column, TOKEN_BYTES) || "_").join("\t")}\n`;

/** The attributes of <text>, under names that CWB accepts. */
function attributesOf(catalogue: Catalogue): Map<string, (document: Document) => string> {
  const attributes = new Map<string, (document: Document) => string>([
    ["id", ({ id }) => `t${id}`],
    ["name", ({ name }) => name],
    ...["title", "author", "date", "language"].map((field) => [field, catalogue.field(field)] as const),
    ["yearfrom", ({ yearFrom }) => String(yearFrom ?? "")],
    ["yearto", ({ yearTo }) => String(yearTo ?? "")],
  ]);
  for (const field of catalogue.extraFields) {
    // A name that ends in a digit could be taken for a nested element's.
    let name = withoutAccents(field)
      .toLowerCase()
      .replace(/[^a-z\d]+/g, "_")
      .replace(/^(?![a-z])/, "field_")
      .slice(0, 40);
    while (attributes.has(name) || /\d$/.test(name)) name += "_";
    attributes.set(name, catalogue.field(field));
  }
  return attributes;
}

export function encodeOptions(catalogue: Catalogue): string {
  const text = ["text:0", ...attributesOf(catalogue).keys()].join("+");
  return `-c utf8 -xsB -P modern -P lemma -S ${text} -S s:0 -S note:0 -S page:0+n`;
}

function textTag(attributes: ReturnType<typeof attributesOf>, document: Document): string {
  const written = (bytes: number): string =>
    [...attributes].map(([name, read]) => ` ${name}="${value(read(document), bytes, /[&<>"]/g)}"`).join("");
  let bytes = TAG_BYTES;
  while (bytes > 8 && Buffer.byteLength(written(bytes)) > TAG_BYTES) bytes = Math.floor(bytes * 0.8);
  return `<text${written(bytes)}>\n`;
}

/** Each mark is a token of its own. */
const marks = (gap: string): string =>
  (gap.match(/[^\s\p{Cc}\p{Cf}]\p{M}*/gu) ?? []).map((mark) => row(mark, mark, mark)).join("");

/** The rows of the word at a position. Of words that are one today, the first has the reading and the rest have "_". */
function wordRows(reader: ContextReader, position: number): { rows: string; width: number } {
  const { text } = reader;
  const printed = (at: number): string => piecesOf(text.wordAt(at)).join("");
  const { reading, width } = reader.modernWord(position, Number.POSITIVE_INFINITY);
  const lemma = reading.lemmas.map(([first]) => first).join(" ");
  let rows = row(printed(position), withCaseOf(printed(position), reading.modern), lemma);
  for (let at = position + 1; at < position + width; at++) rows += marks(text.gapBefore(at)) + row(printed(at), "", "");
  return { rows, width };
}

async function* documentRows(snapshot: Snapshot, document: Document): AsyncGenerator<string> {
  const pages = pagesOf(snapshot.db, document).reverse();
  let [inSentence, inPage, inNote, isBody] = [false, false, false, true];

  for (let at = document.start; at < document.end; ) {
    const until = Math.min(at + WORDS_AT_A_TIME, document.end);
    const reader = await openReader(snapshot, [{ start: at, end: until }], 0);
    const { text } = reader;
    let out = "";
    while (at < until) {
      const gap = text.gapBefore(at);
      if (text.formAt(at) === BARRIER) {
        out += marks(gap) + (inSentence ? "</s>\n" : "") + (inPage ? "</page>\n" : "") + (inNote ? "</note>\n" : "");
        [inSentence, inPage, inNote, isBody] = [false, false, false, false];
        at++;
        continue;
      }
      // What clings to the next word, such as an opening quote, goes with it.
      const cut = inSentence ? gap.search(/\s\S*$|$/) : 0;
      const opens = !inSentence || SENTENCE_END.test(gap);
      out += marks(gap.slice(0, cut)) + (inSentence && opens ? "</s>\n" : "");
      let page: (typeof pages)[number] | undefined;
      while (isBody && pages.length > 0 && pages[pages.length - 1].start <= at) page = pages.pop();
      if (page) out += `${inPage ? "</page>\n" : ""}<page n="${value(page.label, TOKEN_BYTES, /[&<>"]/g)}">\n`;
      const { rows, width } = wordRows(reader, at);
      out += (isBody || inNote ? "" : "<note>\n") + (opens ? "<s>\n" : "") + marks(gap.slice(cut)) + rows;
      [inSentence, inPage, inNote] = [true, inPage || page !== undefined, !isBody];
      at += width;
    }
    yield out;
  }
}

/** The corpus a token to a line, as word, modern form and lemma. A document's notes follow its text. */
export async function* vrtOf(snapshot: Snapshot): AsyncGenerator<string> {
  requireCapability(snapshot.engine, "text");
  const attributes = attributesOf(snapshot.catalogue);
  for (const document of snapshot.catalogue.inTextOrder) {
    yield textTag(attributes, document);
    yield* documentRows(snapshot, document);
    yield "</text>\n";
  }
}
