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

export interface SourceDocument {
  /** Tells the documents of one source apart: a row's id, a member of a teiCorpus. Absent if there is one. */
  member?: string;
  /** Complete once `parts` has been read to its end. */
  metadata: Metadata;
  /** Read once, to its end, before the next document is asked for. */
  parts: AsyncIterable<Part>;
}

export interface ReadOptions {
  /** Overrules the detected encoding. */
  encoding?: string;
  /** The letters of the expected language, in lower case: the judge between code pages. */
  alphabet?: string;
  /** For what the user should know about a file that is read all the same. */
  warn(message: string): void;
}

/** A file, a member of a zip, or a folder of pages. */
export interface Source {
  /** Relative to the path that the user gave, with "/" between folders. */
  name: string;
  /** Absolute. A zip's member is the zip's path, "/", and the member's name. */
  path: string;
  bytes: number;
  /** Changes when the content does. */
  fingerprint(): Promise<string>;
  /** Throws an OlimError, here or from a document's parts, if the source cannot be read. */
  documents(options: ReadOptions): AsyncIterable<SourceDocument>;
}

export interface Problem {
  name: string;
  message: string;
}

export interface SourceList {
  /** In natural order of name within each given path. */
  sources: Source[];
  /** Could not be opened, and may hold text. */
  failed: Problem[];
  /** Not texts: images, the metadata sheet, an index. */
  skipped: Problem[];
}

/** Years, both included. */
export interface DateRange {
  from: number;
  to: number;
}
