import type { Rule } from "./rules/types.js";

/** One way to rewrite some letters, at a price. */
export interface Edit {
  old: string;
  modern: string;
  cost: number;
  rule?: Rule;
}

/** For each place in a word, its end included, the edits that start there, the cheapest first. */
export type EditModel = (word: string) => Edit[][];

/** Longer words are left as they are. It also stops obligatory rules from growing a word without end. */
export const LONGEST_WORD = 64;
export const ILLEGIBLE = "•";
const ILLEGIBLE_COST = 0.5;

function inContext({ old, rule }: Edit, word: string, at: number): boolean {
  return rule?.right?.holdsAt(word, at + old.length) !== false && rule?.left?.holdsAt(word, at) !== false;
}

export function fits(edit: Edit, word: string, at: number): boolean {
  return word.startsWith(edit.old, at) && inContext(edit, word, at);
}

export function editsOf(rules: Rule[]): Edit[] {
  return rules.flatMap((rule) => rule.changes.map(({ old, modern }) => ({ old, modern, cost: rule.cost, rule })));
}

export function illegibleLetterEdits(alphabet: string): Edit[] {
  return [...alphabet].map((letter) => ({ old: ILLEGIBLE, modern: letter, cost: ILLEGIBLE_COST }));
}

/** Edits of one rule and the same old letters, which fit or fail together. */
type Group = Edit[];

interface Node {
  /** Those whose old letters are this node's, or begin them; the cheapest first. */
  groups: Group[];
  /** Those of them that have a context. */
  conditional: Group[];
  /** The edits that fit, by the bits of the conditional groups that do. Few combinations ever occur. */
  fitting: Map<number, Edit[]>;
  next: Map<number, Node>;
}

/** A number holds this many bits exactly. */
const MOST_BITS = 53;
const REMEMBERED_COMBINATIONS = 4096;

const newNode = (): Node => ({ groups: [], conditional: [], fitting: new Map(), next: new Map() });

function trieOfEdits(edits: Edit[]): Node {
  const root = newNode();
  for (const edit of edits) {
    let node = root;
    for (let at = 0; at < edit.old.length; at++) {
      const code = edit.old.charCodeAt(at);
      if (!node.next.has(code)) node.next.set(code, newNode());
      node = node.next.get(code) as Node;
    }
    const last = node.groups.at(-1);
    if (last && last[0].rule === edit.rule && last[0].cost === edit.cost) last.push(edit);
    else node.groups.push([edit]);
  }
  const inherit = (node: Node, shorter: Group[]): void => {
    node.groups = [...shorter, ...node.groups].sort(([a], [b]) => a.cost - b.cost);
    node.conditional = node.groups.filter(([{ rule }]) => rule?.left || rule?.right);
    for (const child of node.next.values()) inherit(child, node.groups);
  };
  inherit(root, []);
  return root;
}

function fitting(root: Node, word: string, at: number): Edit[] {
  let node = root;
  for (let end = at; end < word.length; end++) {
    const longer = node.next.get(word.charCodeAt(end));
    if (!longer) break;
    node = longer;
  }
  const { conditional } = node;
  let bits = 0;
  for (let i = 0; i < conditional.length; i++) bits = 2 * bits + Number(inContext(conditional[i][0], word, at));
  let edits = node.fitting.get(bits);
  if (!edits) {
    edits = node.groups.filter(([edit]) => inContext(edit, word, at)).flat();
    if (conditional.length <= MOST_BITS && node.fitting.size < REMEMBERED_COMBINATIONS) node.fitting.set(bits, edits);
  }
  return edits;
}

/** Edits apply side by side: each sees the word as it was, never another's result, so none can feed itself. */
export function editModel(edits: Edit[]): EditModel {
  const root = trieOfEdits(edits);
  // One word is often searched for several times running.
  let last: { word: string; lattice: Edit[][] } | undefined;
  return (word) => {
    if (last?.word === word) return last.lattice;
    const lattice: Edit[][] = [];
    for (let at = 0; at <= word.length; at++) lattice.push(fitting(root, word, at));
    last = { word, lattice };
    return lattice;
  };
}

/** The edits of both models. */
export function together(first: EditModel, second: EditModel): EditModel {
  return (word) => {
    const others = second(word);
    return first(word).map((own, at) =>
      others[at].length === 0 ? own : own.concat(others[at]).sort((a, b) => a.cost - b.cost),
    );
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
