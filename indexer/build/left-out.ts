import type { Problem } from "../read/source.js";
import { OMISSIONS, type Omission } from "../text/document.js";
import { pluralise, some } from "./wording.js";

const MAX_NAMED = 3;

/** What a run has left out of the files that it read. */
export class LeftOut {
  private readonly kinds = new Map<Omission, { words: number; files: string[] }>();

  add(file: string, words: Map<Omission, number>): void {
    for (const [kind, count] of words) {
      const total = this.kinds.get(kind) ?? { words: 0, files: [] };
      total.words += count;
      total.files.push(file);
      this.kinds.set(kind, total);
    }
  }

  /** A line for each kind, and one that says how to keep it. */
  describe(copies: Problem[]): string[] {
    const lines = [...this.kinds].map(
      ([kind, { words, files }]) =>
        `Left out ${OMISSIONS[kind]}: ${pluralise(words, "word")} in ${some(files, MAX_NAMED)}.`,
    );
    const repeated = copies.map(({ name, message }) => `${name} (${message})`);
    if (copies.length > 0) lines.push(`Left out pages that are read in another format: ${some(repeated, MAX_NAMED)}.`);
    return lines.length > 0 ? [...lines, "To search what was left out, index again with --keep-all."] : [];
  }
}
