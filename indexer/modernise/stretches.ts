import type { Normaliser } from "../spelling/normaliser.js";
import { type PhraseOptions, phraseRewriter } from "./phrases/apply.js";
import { dehyphenate, withLayoutOf } from "./project.js";
import { type Change, wordReader } from "./words.js";

export interface AlignedSegment {
  old: string;
  modern: string;
  gloss?: string;
}

export interface ChangeFinder {
  /** The words and phrases that change or have a gloss, in order. */
  changes(text: string): Change[];
}

export interface Moderniser extends ChangeFinder {
  /**
   * The whole text in segments: each word or phrase, changed or not, and each gap between two.
   * The `old` sides make up the text, and the `modern` sides the modernised text, line ends included.
   */
  segments(text: string): AlignedSegment[];
}

/** Anything longer is no word or phrase, and would take long to align. */
const MAX_CHANGE_LENGTH = 500;

/** It caches the forms that it has read, so keep one for many texts. */
export function moderniser(normaliser: Normaliser, options: PhraseOptions = {}): Moderniser {
  const readWords = wordReader(normaliser);
  const rewrite = options.gloss || options.syntax ? phraseRewriter(normaliser, options) : undefined;

  function read(text: string): Change[] {
    const words = readWords(text);
    return (rewrite?.(text, words) ?? words).map((change) =>
      change.end - change.start > MAX_CHANGE_LENGTH
        ? { ...change, modern: text.slice(change.start, change.end) }
        : change,
    );
  }

  function stretches(text: string): AlignedSegment[] {
    const found: AlignedSegment[] = [];
    let done = 0;
    const keep = (end: number): void => {
      if (end > done) found.push({ old: text.slice(done, end), modern: text.slice(done, end) });
    };
    for (const { start, end, modern, gloss } of read(text)) {
      keep(start);
      const old = text.slice(start, end);
      found.push({ old, modern: isSame(old, modern) ? old : withLayoutOf(old, modern), ...(gloss && { gloss }) });
      done = end;
    }
    keep(text.length);
    return found;
  }

  return {
    changes: (text) =>
      read(text).filter(({ start, end, modern, gloss }) => gloss || !isSame(text.slice(start, end), modern)),
    segments: stretches,
  };
}

export function isSame(old: string, modern: string): boolean {
  return old === modern || dehyphenate(old) === modern;
}

/** A gloss as plain text shows it, after its word. */
export function bracketed(gloss: string | undefined): string {
  return gloss ? ` [${gloss}]` : "";
}

export function modernText(stretches: AlignedSegment[]): string {
  return stretches.map(({ modern, gloss }) => modern + bracketed(gloss)).join("");
}
