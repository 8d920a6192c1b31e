import type { PageScan } from "./scan.js";

/** What the indexer knows about a text. Every value is as its source wrote it. */
export interface Metadata {
  title?: string;
  author?: string;
  date?: string;
  /** Where the date stands, if that is not plain: "the first edition in the TEI header". */
  dateSource?: string;
  /** A publisher's serial number, which is no year if the file is named after it. */
  serial?: string;
  /** A pack's code, when the header or the sheet states the language. */
  language?: string;
  /** Further columns and header fields, by name. They become filters. */
  fields?: Record<string, string>;
}

/** What a file holds that is not its text, by kind, with the words that a report uses. */
export const OMISSIONS = {
  notice: "Project Gutenberg's notices",
  furniture: "running heads, page numbers and catchwords",
  struck: "struck-out words",
  hidden: "hidden text",
  comment: "editors' comments and descriptions",
  variant: "variant readings",
} as const;

export type Omission = keyof typeof OMISSIONS;

/**
 * A document is a stream of parts, and its text is what a reader would see.
 *
 * Text may be cut anywhere, even inside a word, and a page or a note may begin inside a word.
 * A line ends with "\n" and a paragraph with "\n\n". Inside a word, U+00AD stands for a break that the
 * markup declares, and "•" for an illegible letter. A hyphen at a line's end is left to the tokeniser.
 */
export type Part =
  | { kind: "text"; text: string }
  | { kind: "page"; label: string; image?: string; scan?: PageScan }
  /** The markup states the language from here on: by its code, as "" if it says only "foreign", or not at all. */
  | { kind: "language"; code?: string }
  /** Text for which an editor gives a modern form, a lemma or both: a word, a piece of one, or several. */
  | { kind: "edited"; text: string; modern?: string; lemma?: string }
  /**
   * Stands outside the sentence that it interrupts. A format's reader may nest notes, put pages in them, and mark them
   * as `omitted`. In a source's documents they are flat, and those that are left out are gone.
   */
  | { kind: "note"; parts: Part[]; omitted?: Omission };

/** Years, both included. 44 BC is -44. */
export interface DateRange {
  from: number;
  to: number;
}
