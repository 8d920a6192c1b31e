import { OlimError } from "../../errors.js";
import type { Metadata } from "../../text/document.js";
import { decodeLines } from "../decode.js";
import type { Event } from "../documents.js";
import { Flow } from "../flow.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { metadataFrom } from "../table/columns.js";
import { annotation, hasSeveral, lemmaOf } from "../tokens.js";

const DOCUMENT_START = /^#\s*newdoc\b/;
const COMMENT = /^#\s*(meta::|newdoc[ _])?([^=]{1,80})=(.*)/;
const MODERN = /(?:^|\|)(?:CorrectForm|Modern|ModernForm|Norm|Normali[sz]ed|Reg)=([^|]+)/i;
const STANDARD_COLUMNS = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC";

interface Token {
  text: string;
  modern?: string;
  lemma?: string;
  spaceAfter: boolean;
}

/** A token that is several words, such as French "du". It takes the lemma of its longest word. */
interface Contraction extends Token {
  lastId: number;
  longest: number;
}

export async function* readConllu(input: Input, options: ReadOptions): AsyncIterable<Event[]> {
  const flow = new Flow();
  const several = await hasSeveral(input, options, DOCUMENT_START);
  let columns = STANDARD_COLUMNS.split(" ");
  /** What the comments say of the document that the next token begins; nothing once it has begun. */
  let upcoming: { id?: string; metadata: Metadata } | undefined = { metadata: {} };
  let contraction: Contraction | undefined;
  let documents = 0;
  let number = 0;

  function write({ text, modern, lemma, spaceAfter }: Token): void {
    if (upcoming) {
      documents++;
      flow.document({ member: several ? upcoming.id || String(documents) : undefined, metadata: upcoming.metadata });
      upcoming = undefined;
    }
    flow.edited(text, modern, lemma);
    if (spaceAfter) flow.space();
    contraction = undefined;
  }

  function comment(line: string): void {
    const [, prefix, name, value] = COMMENT.exec(line)?.map((piece) => piece?.trim()) ?? [];
    if (DOCUMENT_START.test(line) && several) upcoming ??= { metadata: {} };
    if (/^#\s*newpar\b/.test(line)) flow.paragraph();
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
    if (id?.includes("-")) contraction = { ...token, lastId: Number(id.split("-")[1]), longest: 0 };
    else if (!contraction) write(token);
    else {
      if (text.length > contraction.longest) Object.assign(contraction, { longest: text.length, lemma: token.lemma });
      if (Number(id) >= contraction.lastId) write(contraction);
    }
  }

  for await (const lines of decodeLines(input, options)) {
    for (const line of lines) {
      number++;
      if (line.startsWith("#")) comment(line);
      else if (line.trim()) word(line);
      else {
        if (contraction) write(contraction);
        flow.line();
      }
    }
    yield flow.take();
  }
  if (contraction) write(contraction);
  yield flow.take();
}
