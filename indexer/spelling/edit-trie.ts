import type { Edit } from "./edits.js";

/** Edits of one rule and the same old letters, which fit or fail together. */
type Group = Edit[];

/** What is left of a node's groups between two given letters. */
interface Setting {
  groups: Group[];
  /** Those of them whose contexts look further. */
  open: Group[];
  /** The edits that fit, by the bits of the open groups that do. */
  edits: Map<number, Edit[]>;
}

interface Node {
  /** Those whose old letters are this node's, or begin them; the cheapest first. */
  groups: Group[];
  settings?: Map<number, Setting>;
  next: Map<number, Node>;
}

/** A number holds this many bits exactly. */
const MAX_BITS = 53;
const REMEMBERED_LISTS = 50_000;

export function inContext({ old, rule }: Edit, word: string, at: number): boolean {
  return rule?.right?.holdsAt(word, at + old.length) !== false && rule?.left?.holdsAt(word, at) !== false;
}

function settingOf({ groups }: Node, word: string, at: number): Setting {
  const left = groups.filter(
    ([{ old, rule }]) =>
      rule?.right?.mayHoldAt(word, at + old.length) !== false && rule?.left?.mayHoldAt(word, at) !== false,
  );
  const open = left.filter(([{ rule }]) => rule?.left?.looksFurther || rule?.right?.looksFurther);
  return { groups: left, open, edits: new Map() };
}

/** Edits by their old letters. Most contexts see only one letter, so their tests are made once for each letter. */
export class EditTrie {
  private readonly root: Node = { groups: [], next: new Map() };
  private readonly nodes = [this.root];
  private remembered = 0;

  constructor(edits: Edit[]) {
    for (const edit of edits) {
      const { groups } = this.nodeFor(edit.old);
      const last = groups.at(-1);
      if (last && last[0].rule === edit.rule && last[0].cost === edit.cost) last.push(edit);
      else groups.push([edit]);
    }
    for (const { groups, next } of this.nodes) {
      groups.sort(([a], [b]) => a.cost - b.cost);
      for (const child of next.values()) child.groups = groups.concat(child.groups);
    }
  }

  /** The edits that start at a place in a word, the cheapest first. The list must not be changed. */
  fitting(word: string, at: number): Edit[] {
    let node = this.root;
    let end = at;
    for (; end < word.length; end++) {
      const longer = node.next.get(word.charCodeAt(end));
      if (!longer) break;
      node = longer;
    }
    const letters =
      ((at > 0 ? word.charCodeAt(at - 1) + 1 : 0) << 16) ^ (end < word.length ? word.charCodeAt(end) + 1 : 0);
    node.settings ??= new Map();
    let setting = node.settings.get(letters);
    if (!setting) {
      setting = settingOf(node, word, at);
      node.settings.set(letters, setting);
    }
    let bits = 0;
    for (const group of setting.open) bits = 2 * bits + (inContext(group[0], word, at) ? 1 : 0);
    return setting.edits.get(bits) ?? this.listed(setting, bits, word, at);
  }

  private listed({ groups, open, edits }: Setting, bits: number, word: string, at: number): Edit[] {
    const fitting = groups.filter((group) => !open.includes(group) || inContext(group[0], word, at)).flat();
    if (open.length <= MAX_BITS) edits.set(bits, fitting);
    if (++this.remembered % REMEMBERED_LISTS === 0) for (const node of this.nodes) node.settings = undefined;
    return fitting;
  }

  /** A node is listed after its parent. */
  private nodeFor(letters: string): Node {
    let node = this.root;
    for (let at = 0; at < letters.length; at++) {
      const code = letters.charCodeAt(at);
      if (!node.next.has(code)) node.next.set(code, this.nodes[this.nodes.push({ groups: [], next: new Map() }) - 1]);
      node = node.next.get(code) as Node;
    }
    return node;
  }
}
