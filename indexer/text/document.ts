/** What the indexer knows about a text. Every value is as its source wrote it. */
export interface Metadata {
  title?: string;
  author?: string;
  date?: string;
  /** A pack's code, when the header or the sheet states the language. */
  language?: string;
  /** Further columns and header fields, by name. They become filters. */
  fields?: Record<string, string>;
}

/**
 * A document is a stream of parts, and its text is what a reader would see.
 *
 * Text may be cut anywhere, even inside a word, and a page or a note may begin inside a word.
 * A line ends with "\n" and a paragraph with "\n\n". Inside a word, U+00AD stands for a break that the
 * markup declares, and "•" for an illegible letter. A hyphen at a line's end is left to the tokeniser.
 */
export type Part =
  | { kind: "text"; text: string }
  | { kind: "page"; label: string; image?: string }
  /** Text for which an editor gives a modern form, a lemma or both: a word, a piece of one, or several. */
  | { kind: "edited"; text: string; modern?: string; lemma?: string }
  /** Stands outside the sentence that it interrupts. Notes do not nest. */
  | { kind: "note"; parts: Part[] };

/** Years, both included. */
export interface DateRange {
  from: number;
  to: number;
}
