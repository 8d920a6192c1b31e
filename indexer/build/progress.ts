export interface Progress {
  stage: "reading" | "spelling" | "finishing";
  /** Files while reading, forms while spelling. */
  done: number;
  total: number;
  /** The words read so far in this run. */
  words: number;
  /** The file or the language in hand. */
  name: string;
}

export interface Reporter {
  progress(progress: Progress): void;
  /** Something that the user should know, and that stops nothing. */
  notify(message: string): void;
}
