import { formOf } from "../text/fold.js";
import { ALONE, type Analysis, NAME, type Rewrite, rewriteOf } from "./analysis.js";
import { Builder, Interned, type Table } from "./builder.js";

/** Longer entries are passed over: they are not words, and building recurses once a letter. */
export const LONGEST_WORD = 100;

const LEFT_OUT = 1 << 10;
const FORBIDDEN = 1 << 11;

/** An analysis with the position of its source in the list of sources. */
type Claim = [source: number, traits: number, rewrite?: Rewrite];

/** Gathers the words of several sources into one automaton. */
export class Collector {
  /** The source being read. A word takes its lemmas from the first source that gives it any. */
  source = 0;
  /** False for a source such as a German one, whose capitals do not mark names. */
  capitalsMarkNames = true;
  /** A measure of the work done so far. */
  endingsBuilt = 0;
  private readonly claims = new Interned<Claim>();
  private readonly claimSets = new Interned<number[]>();
  private readonly builder = new Builder((a, b) => this.mergeClaimSets(a, b));
  private readonly leaves = new Map<string, number>();
  private parts = new Map<string, number>();
  private root = 0;

  /** Takes a word as a dictionary prints it: one with a capital is a name. */
  addWord(written: string, lemma?: string, roles = ALONE): void {
    const word = formOf(written);
    const traits = roles | this.kindOf(written);
    this.addAnalysis(word, lemma ? [traits, rewriteOf(word, formOf(lemma))] : [traits]);
    if (word.includes("œ")) this.addWord(written.replaceAll("œ", "oe").replaceAll("Œ", "Oe"), lemma, roles);
  }

  /** NAME or 0. */
  kindOf(written: string): number {
    return this.capitalsMarkNames && /\p{Lu}/u.test(written) ? NAME : 0;
  }

  addAnalysis(word: string, analysis: Analysis): void {
    if (word !== "") this.addParadigm(word, this.leaf(analysis));
  }

  /** Takes the word out, whichever source has it. */
  leaveOut(word: string): void {
    this.addAnalysis(formOf(word), [LEFT_OUT]);
  }

  /** Takes back what the present source says of the word as a name (`kind` NAME) or as a common word (0). */
  forbid(word: string, kind: number): void {
    this.addAnalysis(word, [FORBIDDEN | kind]);
  }

  /** Builds a set of endings, for `addParadigm`. */
  paradigm(endings: Iterable<[string, Analysis]>): number {
    return this.branch([...endings].map(([ending, analysis]) => [ending, this.leaf(analysis)]));
  }

  /** Builds a paradigm out of others, each after some letters. */
  branch(branches: [string, number][]): number {
    this.endingsBuilt += branches.length;
    const parts = new Map<string, number>();
    for (const [letters, paradigm] of branches) this.builder.addPart(parts, letters, paradigm);
    return this.builder.join(parts);
  }

  addParadigm(head: string, paradigm: number): void {
    if (head.length <= LONGEST_WORD) this.builder.addPart(this.parts, head, paradigm);
  }

  /** The words so far. More may be added afterwards. */
  finish(): Table<Analysis[]> {
    this.root = this.builder.union(this.root, this.builder.join(this.parts));
    this.parts = new Map();
    const analyses = new Interned<Analysis[]>();
    const settled = new Map<number, number>();
    const map = this.builder.finish(this.root, (value) => {
      if (!settled.has(value)) {
        const kept = settle(this.claimSets.at(value).map((claim) => this.claims.at(claim)));
        settled.set(value, kept.length === 0 ? 0 : analyses.numberOf(kept));
      }
      return settled.get(value) as number;
    });
    return { map, values: analyses.all };
  }

  private leaf(analysis: Analysis): number {
    const key = `${this.source} ${analysis}`;
    let leaf = this.leaves.get(key);
    if (leaf === undefined) {
      leaf = this.builder.leaf(this.claimSets.numberOf([this.claims.numberOf([this.source, ...analysis])]));
      this.leaves.set(key, leaf);
    }
    return leaf;
  }

  private mergeClaimSets(a: number, b: number): number {
    const claims = new Set([...this.claimSets.at(a), ...this.claimSets.at(b)]);
    return this.claimSets.numberOf([...claims].sort((x, y) => x - y));
  }
}

/** Common words come before names, and each kind is settled apart: Pierre does not take the lemma of pierre away. */
function settle(claims: Claim[]): Analysis[] {
  if (claims.some(([, traits]) => traits & LEFT_OUT)) return [];
  return [0, NAME].flatMap((kind) => settleKind(claims.filter(([, traits]) => (traits & NAME) === kind)));
}

function settleKind(made: Claim[]): Analysis[] {
  const forbidding = made.filter(([, traits]) => traits & FORBIDDEN).map(([source]) => source);
  const claims = made.filter(([source]) => !forbidding.includes(source));
  if (claims.length === 0) return [];
  const traits = claims.reduce((all, claim) => all | claim[1], 0);
  const withLemma = claims.filter(([, , rewrite]) => rewrite);
  if (withLemma.length === 0) return [[traits]];
  const first = Math.min(...withLemma.map(([source]) => source));
  const rewrites = withLemma.filter(([source]) => source === first).map(([, , rewrite]) => rewrite as Rewrite);
  return [...new Map(rewrites.map((rewrite) => [String(rewrite), rewrite])).values()].map((r) => [traits, r]);
}
