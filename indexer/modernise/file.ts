import { OlimError } from "../errors.js";
import { decodeChunks } from "../read/decode.js";
import { extensionOf, type Input } from "../read/input.js";
import type { ReadOptions } from "../read/source.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { MixedModerniser } from "./foreign.js";
import type { PhraseOptions } from "./phrases/apply.js";
import { modernisePlainText } from "./plain-text.js";
import { moderniser } from "./stretches.js";
import { moderniseXml } from "./tei/document.js";

export interface ModerniseOptions extends PhraseOptions, Pick<ReadOptions, "encoding" | "warn"> {
  /** Keep each old word beside its modern form, in a TEI `choice`. */
  choice?: boolean;
}

const HEAD_LENGTH = 4096;
const NOT_TEXT = /^(?:PK\cC\cD|%PDF-|\{\\rtf)|\0\0\0/;
const DECLARED_ENCODING = /^(\s*<\?xml[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i;

/** A text may begin with something in angle brackets too, so a fragment must also close its first tag. */
function isXml(head: string, name: string): boolean {
  if (/^\s*<(?:[?!]|(?:\w+:)?(?:TEI|teiCorpus|text|body|div)\b)/.test(head)) return true;
  const first = /^\s*<([\p{L}_][^\s<>/]*)/u.exec(head)?.[1];
  return first !== undefined && (["xml", "tei"].includes(extensionOf(name)) || head.includes(`</${first}>`));
}

/** The modernised text of a plain or an XML file, in pieces. It is meant to be written as UTF-8. */
export async function* moderniseFile(
  input: Pick<Input, "name" | "chunks">,
  normaliser: Normaliser,
  options: ModerniseOptions,
): AsyncIterable<string> {
  const { alphabet, language } = normaliser.pack.settings;
  const { choice = false, warn } = options;
  const modern = new MixedModerniser(normaliser, moderniser(normaliser, options), warn);
  const decoded = decodeChunks(input.chunks(), { ...options, alphabet })[Symbol.asyncIterator]();
  let head = "";
  while (head.length < HEAD_LENGTH) {
    const next = await decoded.next();
    if (next.done) break;
    head += next.value;
  }
  async function* source(first: string): AsyncIterable<string> {
    yield first;
    yield* { [Symbol.asyncIterator]: () => decoded };
  }

  if (NOT_TEXT.test(head.slice(0, HEAD_LENGTH))) {
    throw new OlimError("bad_file", `${input.name} is neither plain text nor XML. Save it as one of these first.`);
  }
  if (isXml(head, input.name)) {
    yield* moderniseXml(modern.prepared(source(head.replace(DECLARED_ENCODING, "$1UTF-8"))), modern, {
      choice,
      language,
      warn,
    });
  } else {
    yield* modernisePlainText(modern.prepared(source(choice ? head.replace(/^\uFEFF/, "") : head)), modern, choice);
  }
}
