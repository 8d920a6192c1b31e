import { OlimError } from "../../errors.js";
import { checkDepth, checkPiece } from "../../read/limits.js";

/** A token of XML source. The lexer is lossless: the `raw` of all tokens, joined, is the source. */
export interface XmlToken {
  kind: "text" | "entity" | "open" | "close" | "empty" | "cdata" | "doctype" | "other";
  raw: string;
  /** An element's name as written. */
  name: string;
}

const NAME = "[\\p{L}_][\\p{L}\\p{N}\\p{M}_.:·-]*";
const TEXT = /[^<&]+/y;
const ENTITY = new RegExp(`&(?:#\\d+|#x[\\da-fA-F]+|${NAME});`, "uy");
const START_TAG = new RegExp(`<(${NAME})(?:\\s+${NAME}\\s*=\\s*(?:"[^"<]*"|'[^'<]*'))*\\s*(/?)>`, "uy");
const END_TAG = new RegExp(`</(${NAME})\\s*>`, "uy");
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const DOCTYPE_PART = /<!--.*?(?:-->|$)|"[^"]*(?:"|$)|'[^']*(?:'|$)|[[\]>]/gs;
const DELIMITED: [start: string, end: string, kind: XmlToken["kind"]][] = [
  ["<!--", "-->", "other"],
  ["<?", "?>", "other"],
  ["<![CDATA[", "]]>", "cdata"],
];

export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1).toLowerCase();
}

export function attributesOf(tag: string): Record<string, string | undefined> {
  const written = [...tag.matchAll(ATTRIBUTE)];
  return Object.fromEntries(written.map(([, name, double, single]) => [localName(name), double ?? single]));
}

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

function doctypeAt(source: string, at: number): XmlToken | undefined {
  let inSubset = false;
  for (let part = matchAt(DOCTYPE_PART, source, at); part; part = DOCTYPE_PART.exec(source)) {
    if (part[0] === "[" || part[0] === "]") inSubset = part[0] === "[";
    else if (part[0] === ">" && !inSubset) return { kind: "doctype", raw: source.slice(at, part.index + 1), name: "" };
  }
  return undefined;
}

/** Undefined if what begins there is unfinished or malformed. */
function xmlTokenAt(source: string, at: number): XmlToken | undefined {
  if (source[at] !== "<") {
    const raw = matchAt(source[at] === "&" ? ENTITY : TEXT, source, at)?.[0];
    return raw ? { kind: source[at] === "&" ? "entity" : "text", raw, name: "" } : undefined;
  }
  const tag = matchAt(source[at + 1] === "/" ? END_TAG : START_TAG, source, at);
  if (tag) return { kind: source[at + 1] === "/" ? "close" : tag[2] ? "empty" : "open", raw: tag[0], name: tag[1] };
  for (const [start, end, kind] of DELIMITED) {
    const last = source.startsWith(start, at) ? source.indexOf(end, at + start.length) : -1;
    if (last >= 0) return { kind, raw: source.slice(at, last + end.length), name: "" };
  }
  return source.startsWith("<!DOCTYPE", at) ? doctypeAt(source, at) : undefined;
}

/** Whether more source could still complete a token. No tag or entity holds a second "<". */
function mayBeIncomplete(rest: string): boolean {
  return /^<[!?]/.test(rest) || !rest.includes("<", 1);
}

/**
 * Cuts XML into tokens, a batch at a time, and checks that its tags nest. A parser will not do here,
 * because it does not say how an entity or a line end was written.
 */
export async function* scanXml(source: AsyncIterable<string>): AsyncIterable<XmlToken[]> {
  const open: string[] = [];
  let rest = "";
  let line = 1;

  function malformed(cause: string, at: number): OlimError {
    const place = line + rest.slice(0, at).split("\n").length - 1;
    return new OlimError("bad_file", `Malformed XML at line ${place}: ${cause}. Mend it in an XML editor.`);
  }
  const unreadable = (): OlimError => malformed(`cannot read ${JSON.stringify(rest.slice(0, 20))}`, 0);

  for await (const text of source) {
    rest += text;
    const batch: XmlToken[] = [];
    let at = 0;
    for (let token = xmlTokenAt(rest, at); token; token = xmlTokenAt(rest, at)) {
      if (token.kind === "open") checkDepth(open.push(token.name));
      const expected = token.kind === "close" ? open.pop() : token.name;
      if (expected !== token.name) {
        throw malformed(
          expected ? `</${token.name}> where </${expected}> is due` : `</${token.name}> closes nothing`,
          at,
        );
      }
      batch.push(token);
      at += token.raw.length;
    }
    line += rest.slice(0, at).split("\n").length - 1;
    rest = rest.slice(at);
    if (!mayBeIncomplete(rest)) throw unreadable();
    checkPiece(rest.length, "A tag, comment or CDATA section");
    yield batch;
  }
  if (rest) throw unreadable();
  if (open.length > 0) throw malformed(`<${open.at(-1)}> is never closed`, 0);
}
