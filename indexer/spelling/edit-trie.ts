import { contextHolds, type Edit } from "./edit.js";

/** Edits of one rule and the same old letters, which fit or fail together. */
type EditGroup = Edit[];

/** A node's groups that can apply between one pair of neighbouring letters. */
interface ContextCache {
  groups: EditGroup[];
  /** The groups whose contexts look beyond those two letters. */
  undecided: EditGroup[];
  /** The edits that fit, keyed by a bit mask of the undecided groups that hold. */
  edits: Map<number, Edit[]>;
}

interface TrieNode {
  /** The groups whose old letters are a prefix of this node's, the cheapest first. */
  groups: EditGroup[];
  caches?: Map<number, ContextCache>;
  next: Map<number, TrieNode>;
}

/** A number holds this many bits exactly. */
const MAX_BITS = 53;
const MAX_CACHED_LISTS = 50_000;

function contextCacheOf({ groups }: TrieNode, word: string, at: number): ContextCache {
  const left = groups.filter(
    ([{ old, rule }]) =>
      rule?.right?.mayHoldAt(word, at + old.length) !== false && rule?.left?.mayHoldAt(word, at) !== false,
  );
  const undecided = left.filter(([{ rule }]) => rule?.left?.looksFurther || rule?.right?.looksFurther);
  return { groups: left, undecided, edits: new Map() };
}

/** Edits by their old letters. Most contexts see only one letter, so their tests are made once for each letter. */
export class EditTrie {
  private readonly root: TrieNode = { groups: [], next: new Map() };
  private readonly nodes = [this.root];
  private cachedLists = 0;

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
    node.caches ??= new Map();
    let cache = node.caches.get(letters);
    if (!cache) {
      cache = contextCacheOf(node, word, at);
      node.caches.set(letters, cache);
    }
    let bits = 0;
    for (const group of cache.undecided) bits = 2 * bits + (contextHolds(group[0], word, at) ? 1 : 0);
    return cache.edits.get(bits) ?? this.computeFitting(cache, bits, word, at);
  }

  private computeFitting({ groups, undecided, edits }: ContextCache, bits: number, word: string, at: number): Edit[] {
    const fitting = groups.filter((group) => !undecided.includes(group) || contextHolds(group[0], word, at)).flat();
    if (undecided.length <= MAX_BITS) edits.set(bits, fitting);
    if (++this.cachedLists % MAX_CACHED_LISTS === 0) for (const node of this.nodes) node.caches = undefined;
    return fitting;
  }

  /** A node is listed after its parent. */
  private nodeFor(letters: string): TrieNode {
    let node = this.root;
    for (let at = 0; at < letters.length; at++) {
      const code = letters.charCodeAt(at);
      if (!node.next.has(code)) node.next.set(code, this.nodes[this.nodes.push({ groups: [], next: new Map() }) - 1]);
      node = node.next.get(code) as TrieNode;
    }
    return node;
  }
}
