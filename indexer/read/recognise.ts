import { posix } from "node:path";
import { decodeFile } from "./decode.js";
import { detectUtf16 } from "./encoding.js";
import { extensionOf, type Input, readHead } from "./input.js";
import {
  failed,
  IMAGE,
  isBinary,
  isCompoundFile,
  isGzip,
  isPdf,
  isRtf,
  isTar,
  isZip,
  type Refusal,
  refusalOf,
  skipped,
} from "./signatures.js";

export type Format =
  | "plain"
  | "markdown"
  | "html"
  | "docx"
  | "doc"
  | "odt"
  | "rtf"
  | "epub"
  | "abbyy"
  | "pdf"
  | "tei"
  | "xml"
  | "alto"
  | "page"
  | "hocr"
  | "vrt"
  | "conllu"
  | "table";

/** A file that holds other files or describes them. */
export type Container = "zip" | "tar" | "gzip" | "compound" | "mets";

/** As a string, this much still fits V8's young generation. */
const SNIFFED_BYTES = 60_000;
const SYSTEM_FILE = /^(~\$.*|thumbs\.db|desktop\.ini|icon\r|mimetype)$/i;
const IMAGES = /^(jpe?g|png|gif|tiff?|jp2|bmp|webp|heic|svg|ico|psd)$/;
const NOT_TEXTS =
  /^(css|js|py|sh|bat|exe|dll|xslt?|xsd|dtd|ent|rng|rnc|odd|sch|ttf|otf|woff2?|mp[34]|wav|lnk|md5|sha256)$/;
const PROLOG = /^(?:\s|<\?[^>]*>|<!--[\s\S]*?-->)*/;
const CONLLU_WORD = /^\d+(\t[^\t\n]+){9}$/;

const OTHER_OFFICE_FILE = failed("This kind of office file is not read. Save it as .docx, .xlsx or PDF.");
export const DESCRIPTION = skipped("XML that describes other files, not a text.");
const ROOTS: [RegExp, Format | "mets" | Refusal][] = [
  [/^(tei|teicorpus)(\.2)?$|^ets$/, "tei"],
  [/^alto$/, "alto"],
  [/^pcgts$/, "page"],
  [/^(html|head)$/, "html"],
  [/^svg$/, IMAGE],
  [/^mets$/, "mets"],
  [/^(mods|trpdocmetadata|package|ncx|container|stylesheet|schema|grammar)$/, DESCRIPTION],
];

/** The name of the root element in lower case, if `text` begins as markup does. */
function rootOf(text: string): string | undefined {
  const rest = text.slice(PROLOG.exec(text)?.[0].length);
  return /^<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([a-z_][\w.-]*)(?=[\s/>[])/i.exec(rest)?.[1].toLowerCase();
}

function isConllu(lines: string[]): boolean {
  const words = lines.filter((line) => line && !/^(#|\d+[-.]\d)/.test(line)).slice(0, 20);
  if (lines[0].startsWith("# global.columns")) return true;
  return words[0]?.startsWith("1\t") && words.filter((line) => CONLLU_WORD.test(line)).length > words.length * 0.8;
}

/** Tags on lines of their own, and a word on each other line. */
function isVrt(lines: string[]): boolean {
  if (lines.some((line) => /^<!--.{0,10}positional[- ]attributes:/i.test(line))) return true;
  const tokens = lines.filter((line) => line.trim() && !/^\s*<[^<>]*>\s*$/.test(line));
  const single = tokens.filter((line) => /^[^\s<]+(\t|$)/.test(line));
  return single.length > 1 && single.length > tokens.length * 0.9;
}

function markupFormat(text: string, root: string, extension: string): Format | "mets" | Refusal | undefined {
  const known = ROOTS.find(([pattern]) => pattern.test(root))?.[1];
  const isHtml = known === "html" || (!known && /^(x?html?|hocr)$/.test(extension));
  if (isHtml) return /class=["']?[^"'<>]{0,100}\bocr_page\b/.test(text) ? "hocr" : "html";
  if (known) return known;
  if (root === "document" && /abbyy\.com\/FineReader|<charParams/i.test(text)) return "abbyy";
  if (root === "document" && text.includes("vnd.oasis.opendocument.text")) return "odt";
  if (isVrt(text.split("\n"))) return "vrt";
  if (!/^(xml|tei)$/.test(extension) && !/^\s*<\?xml/.test(text)) return undefined;
  return extension === "tei" || /^(text|body|div\d?)$/.test(root) || text.includes("tei-c.org/ns") ? "tei" : "xml";
}

function textFormat(text: string, extension: string): Format | "mets" | Refusal {
  if (extension === "vrt") return "vrt";
  const root = rootOf(text);
  const markup = root && markupFormat(text, root, extension);
  if (markup) return markup;
  if (/^(csv|tsv|tab)$/.test(extension)) return "table";
  if (extension === "conllu" || isConllu(text.split("\n", 200))) return "conllu";
  if (/^(md|markdown)$/.test(extension)) return "markdown";
  if (/^(x?html?)$/.test(extension)) return "html";
  // The parser will say what is wrong with it.
  if (/^(xml|tei|alto)$/.test(extension) && /<[\w?/]/.test(text)) return "tei";
  if (/^(json|jsonl|ndjson)$/.test(extension))
    return failed('JSON is not read. Convert it to CSV with a column called "text".');
  return "plain";
}

/** What a file is, by its first bytes and then by its name. */
export async function recognise(input: Input, head: Buffer): Promise<Format | Container | Refusal> {
  const extension = extensionOf(input.name);
  if (SYSTEM_FILE.test(posix.basename(input.name))) return skipped("A system file, not a text.");
  if (head.length === 0) return skipped("The file is empty.");
  if (isZip(head)) return "zip";
  if (isGzip(head)) return "gzip";
  if (isTar(head) || (extension === "tar" && isBinary(head))) return "tar";
  if (isCompoundFile(head)) return "compound";
  if (isRtf(head)) return "rtf";
  if (isPdf(head)) return "pdf";
  const refusal = refusalOf(head);
  if (refusal) return refusal;
  if (IMAGES.test(extension)) return IMAGE;
  if (NOT_TEXTS.test(extension)) return skipped("Not a text.");
  if (isBinary(head)) return failed("Not a format that Olim reads. Save it as plain text, .docx or PDF.");
  return textFormat(
    await decodeFile(head.subarray(0, SNIFFED_BYTES), { encoding: sniffingEncoding(head), warn() {} }),
    extension,
  );
}

/** Formats are told apart by ASCII, so no code page need be guessed. */
function sniffingEncoding(head: Buffer): string {
  return detectUtf16(head) ?? "windows-1252";
}

/** What a zip is, by its members. Office files and e-books are zips. */
export async function recogniseZip(members: Input[]): Promise<Format | "folder" | Refusal> {
  const names = members.map(({ name }) => name);
  if (names.some((name) => /^word\/document\d*\.xml$/.test(name))) return "docx";
  if (names.includes("xl/workbook.xml")) return "table";
  if (names.includes("META-INF/container.xml") && names.some((name) => name.endsWith(".opf"))) return "epub";
  const declaration = members.find(({ name }) => name === "mimetype");
  const type = declaration ? (await readHead(declaration)).toString("latin1", 0, 99) : "";
  if (type.includes("opendocument.text")) return "odt";
  if (type.includes("opendocument.spreadsheet")) return "table";
  const isOffice = ["[Content_Types].xml", "META-INF/manifest.xml", "Index/Document.iwa"].some((name) =>
    names.includes(name),
  );
  return isOffice ? OTHER_OFFICE_FILE : "folder";
}

/** What a compound file is, by the names of its streams. */
export function recogniseCompoundFile(streams: Map<string, unknown>): Format | Refusal {
  if (streams.has("worddocument")) return "doc";
  if (streams.has("workbook") || streams.has("book")) return "table";
  return streams.has("encryptedpackage")
    ? failed("It is locked with a password. Save a copy without one.")
    : OTHER_OFFICE_FILE;
}
