import { OlimError } from "../../errors.js";
import type { Metadata } from "../../text/document.js";
import { decodeLines } from "../decode.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { metadataFrom } from "../table/columns.js";
import { TextBuilder } from "../text-builder.js";
import { annotation, hasSeveralDocuments, lemmaOf } from "./token-lines.js";

const DOCUMENT_START = /^#\s*newdoc\b/;
const COMMENT = /^#\s*(meta::|newdoc[ _])?([^=]{1,80})=(.*)/;
const MODERN = /(?:^|\|)(?:CorrectForm|Modern|ModernForm|Norm|Normali[sz]ed|Reg)=([^|]+)/i;
const STANDARD_COLUMNS = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC";

interface ConlluToken {
  text: string;
  modern?: string;
  lemma?: string;
  spaceAfter: boolean;
}

/** A multiword token, such as French "du". It takes the lemma of its longest word. */
interface MultiwordToken extends ConlluToken {
  lastId: number;
  longest: number;
}

export async function* readConllu(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const out = new TextBuilder();
  const several = await hasSeveralDocuments(input, options, DOCUMENT_START);
  let columns = STANDARD_COLUMNS.split(" ");
  /** The id and metadata for the document that the next token starts. Undefined once it has started. */
  let upcoming: { id?: string; metadata: Metadata } | undefined = { metadata: {} };
  let multiword: MultiwordToken | undefined;
  let documents = 0;
  let number = 0;

  function write({ text, modern, lemma, spaceAfter }: ConlluToken): void {
    if (upcoming) {
      documents++;
      out.document({ member: several ? upcoming.id || String(documents) : undefined, metadata: upcoming.metadata });
      upcoming = undefined;
    }
    out.edited(text, modern, lemma);
    if (spaceAfter) out.space();
    multiword = undefined;
  }

  function comment(line: string): void {
    const [, prefix, name, value] = COMMENT.exec(line)?.map((piece) => piece?.trim()) ?? [];
    if (DOCUMENT_START.test(line) && several) upcoming ??= { metadata: {} };
    if (/^#\s*newpar\b/.test(line)) out.paragraph();
    else if (name === "global.columns") columns = value.split(/\s+/);
    else if (upcoming && prefix && name === "id") upcoming.id = value;
    else if (upcoming && name) {
      const { fields, ...described } = metadataFrom([[name, value]]);
      Object.assign(upcoming.metadata, described);
      if (fields && prefix) upcoming.metadata.fields = { ...upcoming.metadata.fields, ...fields };
    }
  }

  function word(line: string): void {
    const cells = line.split("\t");
    const [id, text, lemma, misc = ""] = ["ID", "FORM", "LEMMA", "MISC"].map((name) => cells[columns.indexOf(name)]);
    if (text === undefined) {
      throw new OlimError(
        "bad_file",
        `Line ${number} is not CoNLL-U, whose columns are parted by tabs. Mend the line.`,
      );
    }
    // An empty node is a word that the sentence only implies.
    if (id?.includes(".")) return;
    const token = {
      text,
      modern: annotation(text, MODERN.exec(misc)?.[1]),
      lemma: lemmaOf(text, lemma),
      spaceAfter: !misc.includes("SpaceAfter=No"),
    };
    if (id?.includes("-")) multiword = { ...token, lastId: Number(id.split("-")[1]), longest: 0 };
    else if (!multiword) write(token);
    else {
      if (text.length > multiword.longest) Object.assign(multiword, { longest: text.length, lemma: token.lemma });
      if (Number(id) >= multiword.lastId) write(multiword);
    }
  }

  for await (const lines of decodeLines(input, options)) {
    for (const line of lines) {
      number++;
      if (line.startsWith("#")) comment(line);
      else if (line.trim()) word(line);
      else {
        if (multiword) write(multiword);
        out.line();
      }
    }
    yield out.drain();
  }
  if (multiword) write(multiword);
  yield out.drain();
}
