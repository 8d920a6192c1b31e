import type { Rule } from "./rules/types.js";

/** One way to rewrite some letters, at a price. */
export interface Edit {
  old: string;
  modern: string;
  cost: number;
  rule?: Rule;
}

/** Prices the ways to rewrite a word: for each place in it, its end included, the edits that start there. */
export type EditModel = (word: string) => Edit[][];

/** Longer words are left as they are. It also stops obligatory rules from growing a word without end. */
export const LONGEST_WORD = 64;
export const ILLEGIBLE = "•";
const ILLEGIBLE_COST = 0.5;
const NO_EDITS: Edit[] = [];

function holdsAt(context: RegExp | undefined, word: string, at: number): boolean {
  if (!context) return true;
  context.lastIndex = at;
  return context.test(word);
}

export function fits({ old, rule }: Edit, word: string, at: number): boolean {
  return word.startsWith(old, at) && holdsAt(rule?.right, word, at + old.length) && holdsAt(rule?.left, word, at);
}

export function editsOf(rules: Rule[]): Edit[] {
  return rules.flatMap((rule) => rule.changes.map(({ old, modern }) => ({ old, modern, cost: rule.cost, rule })));
}

export function illegibleLetterEdits(alphabet: string): Edit[] {
  return [...alphabet].map((letter) => ({ old: ILLEGIBLE, modern: letter, cost: ILLEGIBLE_COST }));
}

/** A rule's edits stand together, and those of the same old letters fit or fail together. */
function fitting(edits: Edit[], word: string, at: number): Edit[] {
  const kept: Edit[] = [];
  let tested: Edit | undefined;
  let fitted = false;
  for (const edit of edits) {
    if (!tested || edit.rule !== tested.rule || edit.old !== tested.old) fitted = fits(edit, word, at);
    tested = edit;
    if (fitted) kept.push(edit);
  }
  return kept;
}

/** Edits apply side by side: each sees the word as it was, never another's result, so none can feed itself. */
export function editModel(edits: Edit[]): EditModel {
  const insertions = edits.filter(({ old }) => old === "");
  const byFirstLetter = new Map<number, Edit[]>();
  for (const edit of edits.filter(({ old }) => old !== "")) {
    const first = edit.old.charCodeAt(0);
    if (!byFirstLetter.has(first)) byFirstLetter.set(first, [...insertions]);
    byFirstLetter.get(first)?.push(edit);
  }
  return (word) => {
    const lattice: Edit[][] = [];
    for (let at = 0; at <= word.length; at++) {
      const possible = byFirstLetter.get(word.charCodeAt(at)) ?? insertions;
      lattice.push(possible.length === 0 ? NO_EDITS : fitting(possible, word, at));
    }
    return lattice;
  };
}

export interface Rewritten {
  word: string;
  edits: Edit[];
}

function preferred(a: Edit, b: Edit): Edit {
  return (b.old.length - a.old.length || a.cost - b.cost) > 0 ? b : a;
}

/** One pass from left to right, taking at each place the longest edit, and of those the cheapest. */
export function applyAll(model: EditModel, word: string): Rewritten {
  const lattice = model(word);
  const result: Rewritten = { word: "", edits: [] };
  for (let at = 0; at <= word.length; ) {
    const edit = lattice[at].length > 0 ? lattice[at].reduce(preferred) : undefined;
    if (edit) result.edits.push(edit);
    result.word += (edit?.modern ?? "") + (edit?.old ? "" : word.charAt(at));
    at += edit?.old.length || 1;
  }
  return result;
}

/** Applies obligatory rules in order, each once, each to the result of the one before. */
export function cascade(rules: Rule[]): (word: string) => Rewritten {
  const steps = rules.map((rule) => ({ rule, model: editModel(editsOf([rule])) }));
  return (word) => {
    let result: Rewritten = { word, edits: [] };
    for (const { rule, model } of steps) {
      if (!rule.changes.some(({ old }) => result.word.includes(old))) continue;
      const next = applyAll(model, result.word);
      if (next.word.length <= 2 * LONGEST_WORD) result = { word: next.word, edits: [...result.edits, ...next.edits] };
    }
    return result;
  };
}

export function describeEdits(edits: Edit[]): string {
  const show = (letters: string): string => letters.replaceAll(" ", "␣") || "∅";
  return [...new Set(edits.map(({ old, modern }) => `${show(old)} → ${show(modern)}`))].join(", ");
}
