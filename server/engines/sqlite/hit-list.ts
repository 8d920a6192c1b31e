import { OlimError } from "../../../indexer/errors.js";
import type { Allocate } from "../../../indexer/store/positions.js";
import { ANY_WORD } from "../../query/plan.js";
import type { MemoryBudget } from "./memory-budget.js";

/** A list takes 12 bytes a hit. */
export const MAX_HITS = 50_000_000;
const MAX_SEQUENCES = 2 ** 22;
/** About what an array and its entries in two maps take. */
const SEQUENCE_BYTES = 200;

/** Hits as parallel arrays, in the order of their starts. */
export class HitList {
  starts: Uint32Array;
  ends: Uint32Array;
  /** Each hit's tags, as an id in `TagSequences`. */
  sequences: Uint32Array;
  length = 0;

  /** `starts` may be given, ready filled. */
  constructor(
    readonly allocate: Allocate,
    capacity = 16,
    starts?: Uint32Array,
  ) {
    if (capacity > MAX_HITS) {
      throw new OlimError(
        "over_limit",
        `A search may have ${MAX_HITS / 1e6} million hits. Add a word or a letter to it.`,
      );
    }
    this.starts = starts ?? allocate(capacity);
    this.ends = allocate(capacity);
    this.sequences = allocate(capacity);
  }

  push(start: number, end: number, sequence: number): void {
    if (this.length === this.starts.length) this.grow();
    this.starts[this.length] = start;
    this.ends[this.length] = end;
    this.sequences[this.length++] = sequence;
  }

  copy(from: HitList, at: number): void {
    this.push(from.starts[at], from.ends[at], from.sequences[at]);
  }

  /** Copies the hits from `start` up to `end`, which must fit, and returns `end`. */
  copyRange(from: HitList, start: number, end: number): number {
    this.starts.set(from.starts.subarray(start, end), this.length);
    this.ends.set(from.ends.subarray(start, end), this.length);
    this.sequences.set(from.sequences.subarray(start, end), this.length);
    this.length += end - start;
    return end;
  }

  spans(): { starts: Uint32Array; ends: Uint32Array } {
    return { starts: this.starts.subarray(0, this.length), ends: this.ends.subarray(0, this.length) };
  }

  /** The most words that a hit has. */
  widest(): number {
    let widest = 0;
    for (let at = 0; at < this.length; at++) widest = Math.max(widest, this.ends[at] - this.starts[at]);
    return widest;
  }

  filter(keep: (at: number) => boolean): HitList {
    const kept = new HitList(this.allocate);
    for (let at = 0; at < this.length; at++) if (keep(at)) kept.copy(this, at);
    return kept;
  }

  private grow(): void {
    const larger = new HitList(
      this.allocate,
      this.length === MAX_HITS ? MAX_HITS + 1 : Math.min(MAX_HITS, 2 * this.length + 16),
    );
    for (const part of ["starts", "ends", "sequences"] as const) {
      larger[part].set(this[part]);
      this[part] = larger[part];
    }
  }
}

export const NO_HITS: HitList = new HitList((length) => new Uint32Array(length), 0);

/** Interns the sequences of tags that a search meets, so that a hit carries one number. */
export class TagSequences {
  readonly tags: number[][] = [[]];
  /** By the first sequence and the gap, and then by the second. */
  private readonly joined = new Map<number, Map<number, number>>();

  static readonly EMPTY = 0;

  constructor(private readonly budget: MemoryBudget) {}

  single(tag: number): number {
    return this.tags.push([tag]) - 1;
  }

  /** The sequence `first`, then `gap` words of any kind, then the sequence `second`. */
  join(first: number, gap: number, second: number): number {
    let bySecond = this.joined.get(first * 256 + gap);
    if (!bySecond) {
      bySecond = new Map();
      this.joined.set(first * 256 + gap, bySecond);
    }
    let sequence = bySecond.get(second);
    if (sequence === undefined) {
      if (this.tags.length >= MAX_SEQUENCES) {
        throw new OlimError("over_limit", "The query's patterns combine in too many ways. Give them more letters.");
      }
      this.budget.charge(SEQUENCE_BYTES + 8 * (this.tags[first].length + gap + this.tags[second].length));
      sequence = this.tags.push(this.tags[first].concat(Array(gap).fill(ANY_WORD), this.tags[second])) - 1;
      bySecond.set(second, sequence);
    }
    return sequence;
  }
}
