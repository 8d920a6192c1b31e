const MIN_STEM = 3;
const MAX_ENDING = 3;
/** A stem with more endings than this is a common prefix, not a word's. */
const MAX_ENDINGS = 24;

function* cuts(word: string): Generator<[stem: string, ending: string]> {
  for (let cut = word.length; cut >= Math.max(MIN_STEM, word.length - MAX_ENDING); cut--)
    yield [word.slice(0, cut), word.slice(cut)];
}

/**
 * Which endings alternate on the same stem, learned from a list of words. Without this, a rare inflection of a common
 * word looks just like a damaged copy of it: "grounds" beside "ground".
 */
export class Paradigms {
  private readonly endings = new Map<string, string[]>();
  /** For two endings, the number of stems that take both. For one, the number that take it. */
  private readonly pairs = new Map<string, Map<string, number>>();
  private readonly stems = new Map<string, number>();

  constructor(words: string[]) {
    for (const word of words) {
      for (const [stem, ending] of cuts(word)) {
        // Unlike `push`, `concat` keeps no spare room. One ending too many is enough to rule a stem out.
        const known = this.endings.get(stem) ?? [];
        if (known.length <= MAX_ENDINGS) this.endings.set(stem, known.concat(ending));
        this.stems.set(ending, (this.stems.get(ending) ?? 0) + 1);
      }
    }
    for (const endings of this.endings.values()) {
      if (endings.length < 2 || endings.length > MAX_ENDINGS) continue;
      for (const ending of endings) {
        const partners = this.pairs.get(ending) ?? new Map<string, number>();
        for (const other of endings) if (other[0] !== ending[0]) partners.set(other, (partners.get(other) ?? 0) + 1);
        this.pairs.set(ending, partners);
      }
    }
  }

  /** The probability that a word would be in the list, judged by the others that share its stem. */
  probability(word: string): number {
    let best = 0;
    for (let cut = word.length; cut >= Math.max(MIN_STEM, word.length - MAX_ENDING); cut--) {
      const others = this.endings.get(word.slice(0, cut));
      const partners = others && others.length <= MAX_ENDINGS && this.pairs.get(word.slice(cut));
      if (!partners) continue;
      for (const other of others) {
        // Less the word's own pair, and one for chance.
        const together = (partners.get(other) ?? 0) - 2;
        if (together > 0) best = Math.max(best, together / ((this.stems.get(other) as number) + 10));
      }
    }
    return best;
  }
}
