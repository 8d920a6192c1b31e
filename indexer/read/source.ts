import type { Metadata, Omission, Part } from "../text/document.js";

/** Raised when a release reads the same bytes differently. Sources that an earlier version read are read again. */
export const READER_VERSION = 2;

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
  /** The letters of the expected language, in lower case, to choose between code pages. */
  alphabet?: string;
  /** Reports a problem that does not stop the file from being read. */
  warn(message: string): void;
  /** Reads what is not the text as notes, instead of leaving it out. */
  keepAll?: boolean;
  /** Told of the words that are left out. */
  omit?(kind: Omission, words: number): void;
}

/** A file, a member of an archive, or a folder of pages. */
export interface Source {
  /** Relative to the path that the user gave, with "/" between folders. */
  name: string;
  /** Absolute. An archive's member is the archive's path, "/", and the member's name. */
  path: string;
  bytes: number;
  /** The paths of the files that hold its pages in another format, and are left out. */
  copies: string[];
  /** Changes when the same bytes would be read differently: by another READER_VERSION, or with another METS file. */
  reader: string;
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
  /** Pages that a source has in a richer format. */
  copies: (Problem & { path: string })[];
}
