import { NO_STATE, type WordAutomaton, walk } from "./lexicon.js";

/**
 * An acyclic automaton that maps words to positive numbers. The arcs of state s are those from `firstArc[s]` up to
 * `firstArc[s + 1]`, sorted by letter. `values[s]` is 0 where no word ends. The last state is the start.
 */
export interface WordMapData {
  firstArc: Int32Array;
  values: Int32Array;
  letters: Uint16Array;
  targets: Int32Array;
}

export class WordMap implements WordAutomaton {
  readonly start: number;
  readonly values: Int32Array;
  private readonly firstArc: Int32Array;
  private readonly letters: Uint16Array;
  private readonly targets: Int32Array;

  constructor(data: WordMapData) {
    this.start = data.values.length - 1;
    this.values = data.values;
    this.firstArc = data.firstArc;
    this.letters = data.letters;
    this.targets = data.targets;
  }

  step(state: number, code: number): number {
    let low = this.firstArc[state];
    let high = this.firstArc[state + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      const letter = this.letters[middle];
      if (letter === code) return this.targets[middle];
      if (letter < code) low = middle + 1;
      else high = middle;
    }
    return NO_STATE;
  }

  accepts(state: number): boolean {
    return this.values[state] !== 0;
  }

  letterBits(state: number): number {
    let bits = 0;
    for (let arc = this.firstArc[state]; arc < this.firstArc[state + 1]; arc++) bits |= 1 << this.letters[arc];
    return bits;
  }

  /** 0 if the word is not there. */
  get(word: string): number {
    const state = walk(this, this.start, word);
    return state === NO_STATE ? 0 : this.values[state];
  }

  /** Visits the words in order. If there are more than `limit`, it visits that many, evenly spaced. */
  forEach(visit: (word: string, value: number) => void, limit = Number.POSITIVE_INFINITY): void {
    const sizes = this.wordCountsByState();
    const stride = Math.max(1, sizes[this.start] / limit);
    let passed = 0;
    let wanted = 0;
    const descend = (state: number, word: string): void => {
      if (passed + sizes[state] <= wanted) {
        passed += sizes[state];
        return;
      }
      if (this.accepts(state) && ++passed > wanted) {
        visit(word, this.values[state]);
        wanted += stride;
      }
      for (let arc = this.firstArc[state]; arc < this.firstArc[state + 1]; arc++) {
        descend(this.targets[arc], word + String.fromCharCode(this.letters[arc]));
      }
    };
    descend(this.start, "");
  }

  /** One pass is enough, because every arc leads to an earlier state. */
  private wordCountsByState(): Float64Array {
    const sizes = new Float64Array(this.values.length);
    for (let state = 0; state < sizes.length; state++) {
      if (this.accepts(state)) sizes[state] = 1;
      for (let arc = this.firstArc[state]; arc < this.firstArc[state + 1]; arc++) {
        sizes[state] += sizes[this.targets[arc]];
      }
    }
    return sizes;
  }
}
