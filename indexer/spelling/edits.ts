import { contextHolds, type Edit } from "./edit.js";
import { EditTrie } from "./edit-trie.js";
import type { Rule } from "./rules/types.js";

/** For each place in a word, its end included, the edits that start there, the cheapest first. */
export type EditModel = (word: string) => Edit[][];

/** Longer words are left as they are. It also stops obligatory rules from growing a word without end. */
export const MAX_WORD_LENGTH = 64;
export const ILLEGIBLE = "•";
const ILLEGIBLE_COST = 0.5;

export function fits(edit: Edit, word: string, at: number): boolean {
  return word.startsWith(edit.old, at) && contextHolds(edit, word, at);
}

export function editsOf(rules: Rule[]): Edit[] {
  return rules.flatMap((rule) => rule.changes.map(({ old, modern }) => ({ old, modern, cost: rule.cost, rule })));
}

export function illegibleLetterEdits(alphabet: string): Edit[] {
  return [...alphabet].map((letter) => ({ old: ILLEGIBLE, modern: letter, cost: ILLEGIBLE_COST }));
}

/** Edits apply in parallel: contexts see the original word, so no edit can feed another. */
export function editModel(edits: Edit[]): EditModel {
  const trie = new EditTrie(edits);
  // One word is often searched for several times running.
  let last: { word: string; lattice: Edit[][] } | undefined;
  return (word) => {
    if (last?.word === word) return last.lattice;
    const lattice: Edit[][] = [];
    for (let at = 0; at <= word.length; at++) lattice.push(trie.fitting(word, at));
    last = { word, lattice };
    return lattice;
  };
}

/** Every way to drop, add, change or swap one letter, each at the same cost. */
export function oneLetterEdits(alphabet: string, cost = 1): EditModel {
  const known = new Map<string, Edit[]>();
  const editsAt = (twoLetters: string): Edit[] => {
    const [here, next] = [twoLetters.charAt(0), twoLetters.charAt(1)];
    const pairs = [...alphabet].map((letter) => ["", letter]);
    if (here) pairs.push([here, ""], ...[...alphabet].map((letter) => [here, letter]));
    if (next) pairs.push([here + next, next + here]);
    const edits = pairs.filter(([old, modern]) => old !== modern).map(([old, modern]) => ({ old, modern, cost }));
    known.set(twoLetters, edits);
    return edits;
  };
  return (word) =>
    Array.from({ length: word.length + 1 }, (_, at) => word.slice(at, at + 2)).map(
      (letters) => known.get(letters) ?? editsAt(letters),
    );
}

/** Two lists that have the cheapest first, as one. */
function merged(first: Edit[], second: Edit[]): Edit[] {
  const all: Edit[] = [];
  for (let i = 0, j = 0; i < first.length || j < second.length; )
    all.push(j === second.length || (i < first.length && first[i].cost <= second[j].cost) ? first[i++] : second[j++]);
  return all;
}

/** The edits of both models. */
export function unionOfModels(first: EditModel, second: EditModel): EditModel {
  return (word) => {
    const others = second(word);
    return first(word).map((own, at) => (others[at].length === 0 ? own : merged(own, others[at])));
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
      if (next.word.length <= 2 * MAX_WORD_LENGTH)
        result = { word: next.word, edits: [...result.edits, ...next.edits] };
    }
    return result;
  };
}

export function describeEdits(edits: Edit[]): string {
  const show = (letters: string): string => letters.replaceAll(" ", "␣") || "∅";
  return [...new Set(edits.map(({ old, modern }) => `${show(old)} → ${show(modern)}`))].join(", ");
}
