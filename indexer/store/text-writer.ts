import type { Part } from "../read/source.js";
import { Assembler, type Given, type Mark, type WordSink } from "../text/assemble.js";
import { formOf, isCapitalised } from "../text/fold.js";
import { piecesOf, type TokeniserOptions } from "../text/tokenise.js";
import { AS_FORM, BARRIER, CAPITALISED, capitalise, FIRST_STRING } from "./codec.js";
import { eraseMarks, eraseText } from "./erase.js";
import { formId, simpleForm, stringId } from "./forms.js";
import { type Db, sql } from "./open.js";
import type { Stretch } from "./postings.js";
import { SegmentWriter } from "./segment.js";

export interface WrittenText extends Stretch {
  words: number;
}

export interface TextLanguage extends TokeniserOptions {
  id: number;
}

interface Word {
  form: number;
  /** Shifted to leave room for the bit that marks a capital inside a sentence. */
  print: number;
  /** It has a capital and lower-case letters too, as a name does. */
  titleCase: boolean;
}

const REMEMBERED = 1_500_000;
const OPENS_A_SENTENCE = /[.!?:;\n\r\f"“„«(—]/;

/** A slice keeps the whole text that it was cut from in memory; a copy does not. */
const detached = (text: string): string => Buffer.from(text).toString();

function remember<Value>(known: Map<string, Value>, key: string, value: Value): Value {
  if (known.size >= REMEMBERED) known.clear();
  known.set(detached(key), value);
  return value;
}

function describeWord(db: Db, language: number, printed: string, given?: Given): Word {
  const pieces = piecesOf(printed).map(formOf);
  const form = formOf(pieces.join(""));
  const givenModern = given ? formOf(given.modern) : "";
  const identity = {
    ...simpleForm(language, form),
    // ¬ and the soft hyphen say that the word is one. Only a real hyphen leaves that open.
    pieces: pieces.length > 1 && /[-‐‑=⸗]/.test(printed) ? pieces.join(" ") : "",
    givenModern,
    givenLemma: given ? formOf(given.lemma) : "",
  };
  const print =
    printed === form ? AS_FORM : printed === capitalise(form) ? CAPITALISED : FIRST_STRING + stringId(db, printed);
  return { form: formId(db, identity), print: print * 2, titleCase: isCapitalised(printed) && /\p{Ll}/u.test(printed) };
}

/** Writes the text of one document after another. A document's notes follow it, each between barriers. */
export class TextWriter {
  private readonly db: Db;
  private readonly segment: SegmentWriter;
  private readonly words = new Map<number, Map<string, Word>>();
  private readonly gaps = new Map<string, { id: number; opensSentence: boolean }>();

  constructor(db: Db, segmentPositions?: number) {
    this.db = db;
    this.segment = new SegmentWriter(db, segmentPositions);
  }

  get position(): number {
    return this.segment.position;
  }

  async write(parts: AsyncIterable<Part>, language: TextLanguage, onPart?: () => void): Promise<WrittenText> {
    const start = this.position;
    const notes: { anchor: number; parts: Part[] }[] = [];
    const body = new Assembler(
      this.sink(language, (mark) => {
        if (mark.kind === "note") notes.push({ anchor: this.position, parts: mark.parts });
        else sql(this.db, "REPLACE INTO pages VALUES (?, ?, ?)").run(this.position, mark.label, mark.image ?? "");
      }),
      language,
    );
    for await (const part of parts) {
      body.add(part);
      onPart?.();
    }
    body.finish();

    for (const { anchor, parts: noteParts } of notes) {
      const noteStart = this.position;
      const note = new Assembler(this.sink(language), language);
      for (const part of noteParts) note.add(part);
      note.finish();
      sql(this.db, "INSERT INTO notes VALUES (?, ?, ?)").run(noteStart, this.position - 1, anchor);
    }
    return { start, end: this.position, words: this.position - start - notes.length - 1 };
  }

  /** Takes back everything written from `position` on. */
  discardFrom(position: number): void {
    eraseMarks(this.db, { start: position, end: this.position + 1 });
    const written = this.segment.discardFrom(position);
    if (written > position) eraseText(this.db, [{ start: position, end: written }]);
  }

  finish(): void {
    this.segment.flush();
  }

  private gap(text: string): { id: number; opensSentence: boolean } {
    return (
      this.gaps.get(text) ??
      remember(this.gaps, text, { id: stringId(this.db, text), opensSentence: OPENS_A_SENTENCE.test(text) })
    );
  }

  private sink(language: TextLanguage, mark: (part: Mark) => void = () => {}): WordSink {
    const { db, segment } = this;
    const words = this.words.get(language.id) ?? new Map<string, Word>();
    this.words.set(language.id, words);
    const space = this.gap(" ");
    const first = this.position;
    return {
      mark,
      word: (printed, gapBefore, given) => {
        const key = given ? `${printed}\0${given.modern}\0${given.lemma}` : printed;
        const word = words.get(key) ?? remember(words, key, describeWord(db, language.id, printed, given));
        const gap = gapBefore === " " ? space : this.gap(gapBefore);
        const asName = word.titleCase && !gap.opensSentence && segment.position > first;
        segment.push(word.form, asName ? word.print + 1 : word.print, gap.id);
      },
      wide: (printed, width, given) => {
        const form = formOf(printed).replace(/\s+/g, " ");
        const [givenModern, givenLemma] = [given.modern, given.lemma].map((text) => formOf(text).trim());
        if (!givenModern && !givenLemma) return;
        segment.pushWide(
          formId(db, { ...simpleForm(language.id, form, width), givenModern, givenLemma }),
          segment.position - width,
        );
      },
      end: (lastGap) => segment.push(BARRIER, AS_FORM, this.gap(lastGap).id),
    };
  }
}
