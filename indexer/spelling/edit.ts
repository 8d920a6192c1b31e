import type { Rule } from "./rules/types.js";

/** A weighted rewrite of some letters. The cost is a negative log probability. */
export interface Edit {
  old: string;
  modern: string;
  cost: number;
  rule?: Rule;
}

/** Whether the left and right contexts of the edit's rule hold around its old letters, which start at `at`. */
export function contextHolds({ old, rule }: Edit, word: string, at: number): boolean {
  return rule?.right?.holdsAt(word, at + old.length) !== false && rule?.left?.holdsAt(word, at) !== false;
}
