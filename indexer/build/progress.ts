export interface Progress {
  stage: "comparing" | "reading" | "learning" | "spelling" | "damage" | "finishing";
  /** Files while reading, rounds while learning, forms while spelling, words while looking for damage. */
  done: number;
  total: number;
  /** The words read so far in this run. */
  words: number;
  /** The current file or language. */
  name: string;
}

export interface Reporter {
  progress(progress: Progress): void;
  /** A warning or remark for the user. The run goes on. */
  notify(message: string): void;
}
