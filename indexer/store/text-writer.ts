import type { Span } from "../span.js";
import { Assembler, type Batch, type Mark, type WordSink } from "../text/assemble.js";
import type { Part } from "../text/document.js";
import type { TokeniserOptions } from "../text/tokenise.js";
import { AS_FORM, BARRIER, withCapacity } from "./codec.js";
import { type Db, sql } from "./database.js";
import { FormRegister } from "./form-register.js";
import { simpleForm } from "./forms.js";
import { addPositions, segmentsOf } from "./postings.js";
import { Gaps, givenText, PrintedWords } from "./printed-words.js";
import { ScanWriter, type WrittenScan } from "./scan-writer.js";
import { SegmentWriter } from "./segment.js";

export interface WrittenText extends Span {
  words: number;
}

/** Words whose language the markup states. The code is empty if it only calls them foreign. */
export interface StatedLanguage extends Span {
  code: string;
}

export interface TextLanguage extends TokeniserOptions {
  id: number;
}

/** Past this many distinct words or letters, the caches are written out and emptied. */
const CACHE_LIMITS = { words: 2_500_000, letters: 40_000_000 };
const SPACE = 32;

/** Writes the text of one document after another. A document's notes follow it, each between barriers. */
export class TextWriter {
  /** Forms that the index had before, and that the new text has too. */
  readonly touched = new Set<number>();
  /** In the order of their positions. */
  readonly stated: StatedLanguage[] = [];
  readonly firstNewForm: number;
  private readonly db: Db;
  private readonly register: FormRegister;
  private readonly segment: SegmentWriter;
  private readonly wideForms = new Map<number, number[]>();
  private readonly words = new Map<number, PrintedWords>();
  private gaps: Gaps;
  /** Of the words of a batch. */
  private forms: Uint32Array = new Uint32Array(0);
  private prints: Uint32Array = new Uint32Array(0);

  constructor(db: Db, segmentPositions?: number) {
    this.db = db;
    this.register = new FormRegister(db, this.touched);
    this.firstNewForm = this.register.size;
    this.segment = new SegmentWriter(db, this.register, segmentPositions);
    this.gaps = new Gaps(db);
  }

  get position(): number {
    return this.segment.position;
  }

  async write(parts: AsyncIterable<Part>, language: TextLanguage, onPart?: () => void): Promise<WrittenText> {
    const start = this.position;
    const scans = new ScanWriter(this.db);
    const notes: { anchor: number; parts: Part[]; scan?: WrittenScan }[] = [];
    const mark = (part: Mark): void => {
      if (part.kind === "note") notes.push({ anchor: this.position, parts: part.parts, scan: scans.pageOfNote() });
      else if (part.kind === "page") {
        sql(this.db, "REPLACE INTO pages VALUES (?, ?, ?)").run(this.position, part.label, part.image ?? "");
        scans.beginPage(part, this.position);
      }
    };
    const body = new Assembler(this.sink(language, scans, mark), language);
    for await (const part of parts) {
      body.add(part);
      onPart?.();
    }
    body.finish();

    for (const { anchor, parts: noteParts, scan } of notes) {
      const noteStart = this.position;
      scans.beginNote(scan, noteStart);
      const note = new Assembler(this.sink(language, scans), language);
      for (const part of noteParts) note.add(part);
      note.finish();
      sql(this.db, "INSERT INTO notes VALUES (?, ?, ?)").run(noteStart, this.position - 1, anchor);
    }
    scans.flush();
    return { start, end: this.position, words: this.position - start - notes.length - 1 };
  }

  /** Ends a text that could not be read to its end. Returns its span, for the caller to erase. */
  abandon(start: number): Span {
    this.segment.push(BARRIER, AS_FORM, this.gaps.codeOf("") >>> 1);
    return { start, end: this.position };
  }

  finish(): void {
    this.segment.finish();
    this.flush();
    const segments = segmentsOf(this.db);
    for (const [form, positions] of this.wideForms) addPositions(this.db, form, positions, segments);
  }

  private flush(): void {
    this.register.save();
    this.words.clear();
    this.gaps = new Gaps(this.db);
  }

  private wordsOf(language: number): PrintedWords {
    const isFull = ({ known }: PrintedWords | Gaps): boolean =>
      known.size > CACHE_LIMITS.words || known.length > CACHE_LIMITS.letters;
    if ([this.gaps, ...this.words.values()].some(isFull)) this.flush();
    if (!this.words.has(language)) this.words.set(language, new PrintedWords(this.db, this.register, language));
    return this.words.get(language) as PrintedWords;
  }

  private sink({ id: language }: TextLanguage, scans: ScanWriter, mark: (part: Mark) => void = () => {}): WordSink {
    const { segment } = this;
    const first = this.position;
    const space = this.gaps.codeOf(" ");
    let batch: Batch;
    let printed: PrintedWords;
    let stated: { start: number; code: string } | undefined;
    const changeLanguage = (code?: string): void => {
      const last = this.stated.at(-1);
      // Some texts state the language of every word.
      if (stated && last?.end === stated.start && last.code === stated.code) last.end = this.position;
      else if (stated && stated.start < this.position) this.stated.push({ ...stated, end: this.position });
      stated = code === undefined ? undefined : { start: this.position, code };
    };
    return {
      mark: (part) => (part.kind === "language" ? changeLanguage(part.code) : mark(part)),
      open: (next) => {
        batch = next;
        printed = this.wordsOf(language);
      },
      words: (from, to, given) => {
        const { text, units, starts, ends } = batch;
        const { gaps } = this;
        scans.add(batch, from, to);
        this.forms = withCapacity(this.forms, to);
        this.prints = withCapacity(this.prints, to);
        const { forms, prints } = this;
        if (!given) printed.ids(batch, from, to, forms);
        else
          for (let at = from; at < to; at++)
            forms[at] = printed.editedId(text.slice(starts[at], ends[at]), given[at - from]);
        const { codes } = printed;
        for (let at = from; at < to; at++) {
          prints[at] = codes[2 * forms[at] + 1];
          forms[at] = codes[2 * forms[at]];
        }
        if (segment.position === first) prints[from] &= ~1;
        for (let at = from; at < to; at++) {
          const gapStart = at > 0 ? ends[at - 1] : 0;
          const gap =
            starts[at] - gapStart === 1 && units[gapStart] === SPACE ? space : gaps.code(units, gapStart, starts[at]);
          segment.push(forms[at], prints[at] & ~(gap & 1), gap >>> 1);
        }
      },
      wide: (text, width, given) => {
        const [form, givenModern, givenLemma] = [text, given.modern, given.lemma].map(givenText);
        if (!givenModern && !givenLemma) return;
        const id = this.register.id({ ...simpleForm(language, form, width), givenModern, givenLemma });
        if (!this.wideForms.has(id)) this.wideForms.set(id, []);
        this.wideForms.get(id)?.push(segment.position - width);
      },
      end: (lastGap) => {
        changeLanguage();
        segment.push(BARRIER, AS_FORM, this.gaps.codeOf(lastGap) >>> 1);
      },
    };
  }
}
