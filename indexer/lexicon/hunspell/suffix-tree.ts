import type { Affix } from "./affixes.js";

/** The suffixes that a word's last letters leave possible. */
interface Node {
  suffixes: Affix[];
  /** How many last letters may bear on which of them apply. */
  reach: number;
  children: Map<string, Node>;
  group?: SuffixGroup;
}

/** Suffixes of one flag that apply to the same words. Equal lists are one object. */
export interface SuffixGroup {
  suffixes: Affix[];
  longestStrip: number;
  /** Tells it from the flag's other groups. */
  number: number;
}

const nodeOf = (suffixes: Affix[]): Node => ({
  suffixes,
  reach: suffixes.reduce((most, { strip, condition }) => Math.max(most, strip.length, condition.length), 0),
  children: new Map(),
});

/** A decision tree over a word's letters from the last, built as it is used. A flag may have thousands of suffixes. */
export class SuffixTree {
  private readonly root: Node;
  private readonly numbers: Map<Affix, number>;
  private readonly groups = new Map<string, SuffixGroup>();
  private readonly mayStripAll: boolean;

  constructor(suffixes: Affix[], mayStripAll: boolean) {
    this.root = nodeOf(suffixes);
    this.numbers = new Map(suffixes.map((suffix, at) => [suffix, at]));
    this.mayStripAll = mayStripAll;
  }

  groupFor(word: string): SuffixGroup {
    const node = this.descend(word);
    if (word.length > node.reach) {
      node.group ??= this.intern(node.suffixes);
      return node.group;
    }
    const kept = this.mayStripAll ? 0 : 1;
    return this.intern(
      node.suffixes.filter(({ strip, condition }) => word.length >= Math.max(condition.length, strip.length + kept)),
    );
  }

  /** How many letters before `ending` may bear on the suffixes that follow it, and on what they make. */
  lookBehind(ending: string): number {
    return Math.max(0, this.descend(ending).reach - ending.length);
  }

  private descend(word: string): Node {
    let node = this.root;
    for (let back = 1; back <= node.reach && back <= word.length; back++) {
      const letter = word[word.length - back];
      let child = node.children.get(letter);
      if (!child) {
        const fits = ({ strip, condition }: Affix): boolean =>
          (strip.at(-back) ?? letter) === letter && condition.at(-back)?.test(letter) !== false;
        child = nodeOf(node.suffixes.filter(fits));
        node.children.set(letter, child);
      }
      node = child;
    }
    return node;
  }

  private intern(suffixes: Affix[]): SuffixGroup {
    const key = String(suffixes.map((suffix) => this.numbers.get(suffix)));
    const longestStrip = suffixes.reduce((most, { strip }) => Math.max(most, strip.length), 0);
    const group = this.groups.get(key) ?? { suffixes, longestStrip, number: this.groups.size };
    this.groups.set(key, group);
    return group;
  }
}
