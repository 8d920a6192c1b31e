import { basename } from "node:path";
import { BoxAligner, lettersOf, type Overflow } from "../text/align-boxes.js";
import type { Batch } from "../text/assemble.js";
import type { Part } from "../text/document.js";
import type { BoxedText } from "../text/scan.js";
import type { Db } from "./database.js";
import { addBoxes, addScan } from "./scans.js";

/** A page that has been written, as far as its notes need it. */
export interface WrittenScan {
  id: number;
  asides?: BoxAligner;
  /** Kept only if some of it was not running text after all, such as a note typed in brackets. */
  body?: BoxAligner;
}

/** Writes the scans of one document, and the boxes of its words as they get their positions. */
export class ScanWriter {
  private readonly db: Db;
  private scan?: WrittenScan;
  private asides: BoxedText[][] = [];
  private isInNote = false;
  /** The letters of the words from position `first` on, which are not aligned yet. */
  private words: string[] = [];
  private first = 0;
  private carried?: Overflow;

  constructor(db: Db) {
    this.db = db;
  }

  /** `start` is the position of the next word. */
  beginPage({ label, scan }: Extract<Part, { kind: "page" }>, start: number): void {
    if (!scan) return;
    this.flush();
    const id = addScan(this.db, { ...scan, source: basename(scan.source), label, start });
    this.scan = { id, body: new BoxAligner(scan.body) };
    this.asides = scan.asides;
    this.first = start;
  }

  /** The page of a note that is called here. Its words come later, after `beginNote`. */
  pageOfNote(): WrittenScan | undefined {
    if (this.scan) this.scan.asides ??= new BoxAligner(this.asides);
    return this.scan;
  }

  beginNote(scan: WrittenScan | undefined, start: number): void {
    this.flush();
    [this.scan, this.first, this.isInNote] = [scan, start, true];
  }

  add({ text, starts, ends }: Batch, from: number, to: number): void {
    if (this.scan) for (let at = from; at < to; at++) this.words.push(lettersOf(text.slice(starts[at], ends[at])));
  }

  /** Writes the boxes of the page or note that has ended. */
  flush(): void {
    const { scan, words, isInNote } = this;
    [this.scan, this.words] = [undefined, []];
    const aligner = isInNote && (!scan?.body || scan.asides?.has(words)) ? scan?.asides : scan?.body;
    if (!scan || !aligner) return;
    const { boxes, overflow } = aligner.align(words, this.first, isInNote ? undefined : this.carried);
    addBoxes(this.db, { scan: scan.id, boxes });
    if (isInNote) return;
    // A blank page may lie between the pieces of a word.
    if (words.length > 0 || boxes.length > 0) this.carried = overflow;
    aligner.rewind();
    if (!aligner.hasSkipped) scan.body = undefined;
  }
}
