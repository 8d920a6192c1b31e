import { formOf } from "../text/fold.js";
import { ALONE, type Analysis, type LemmaRewrite, NAME, rewriteOf } from "./analysis.js";
import { AutomatonBuilder, Interner, type WordTable } from "./automaton-builder.js";

/** Longer entries are skipped: they are not words, and building recurses once per letter. */
export const MAX_ENTRY_LENGTH = 100;

const LEFT_OUT = 1 << 10;
const FORBIDDEN = 1 << 11;

/** An analysis with the position of its source in the list of sources. */
type SourcedAnalysis = [source: number, traits: number, rewrite?: LemmaRewrite];

/** Paradigms, each after some letters. */
export type Branches = Map<string, number>;

/** Gathers the words of several sources into one automaton. */
export class WordCollector {
  /** The source being read. A word takes its lemmas from the first source that gives it any. */
  source = 0;
  /** False for a source such as a German one, whose capitals do not mark names. */
  capitalsMarkNames = true;
  /** A measure of the work done so far. */
  endingsBuilt = 0;
  private readonly analyses = new Interner<SourcedAnalysis>();
  private readonly analysisSets = new Interner<number[]>();
  private readonly builder = new AutomatonBuilder((a, b) => this.mergeAnalysisSets(a, b));
  private readonly leaves = new Map<string, number>();
  private parts = new Map<string, number>();
  private root = 0;

  /** Takes a word as a dictionary prints it: one with a capital is a name. */
  addWord(written: string, lemma?: string, roles = ALONE): void {
    const word = formOf(written);
    const traits = roles | this.nameFlagOf(written);
    this.addAnalysis(word, lemma ? [traits, rewriteOf(word, formOf(lemma))] : [traits]);
    if (word.includes("œ")) this.addWord(written.replaceAll("œ", "oe").replaceAll("Œ", "Oe"), lemma, roles);
  }

  /** NAME or 0. */
  nameFlagOf(written: string): number {
    return this.capitalsMarkNames && /\p{Lu}/u.test(written) ? NAME : 0;
  }

  addAnalysis(word: string, analysis: Analysis): void {
    if (word !== "") this.addParadigm(word, this.leaf(analysis));
  }

  /** Takes the word out, whichever source has it. */
  leaveOut(word: string): void {
    this.addAnalysis(formOf(word), [LEFT_OUT]);
  }

  /** Cancels what the current source says of the word as a name (`kind` NAME) or as a common word (0). */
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
    this.addBranch(this.parts, head, paradigm);
  }

  addBranch(branches: Branches, head: string, paradigm: number): void {
    if (head.length <= MAX_ENTRY_LENGTH) this.builder.addPart(branches, head, paradigm);
  }

  /** The words so far. More may be added afterwards. */
  finish(): WordTable<Analysis[]> {
    this.root = this.builder.union(this.root, this.builder.join(this.parts));
    this.parts = new Map();
    const analyses = new Interner<Analysis[]>();
    const resolved = new Map<number, number>();
    const map = this.builder.finish(this.root, (value) => {
      if (!resolved.has(value)) {
        const kept = resolveSources(this.analysisSets.at(value).map((one) => this.analyses.at(one)));
        resolved.set(value, kept.length === 0 ? 0 : analyses.numberOf(kept));
      }
      return resolved.get(value) as number;
    });
    return { map, values: analyses.all };
  }

  /** The paradigm that has only the empty ending. */
  leaf(analysis: Analysis): number {
    const key = `${this.source} ${analysis}`;
    let leaf = this.leaves.get(key);
    if (leaf === undefined) {
      leaf = this.builder.leaf(this.analysisSets.numberOf([this.analyses.numberOf([this.source, ...analysis])]));
      this.leaves.set(key, leaf);
    }
    return leaf;
  }

  private mergeAnalysisSets(a: number, b: number): number {
    const sourced = new Set([...this.analysisSets.at(a), ...this.analysisSets.at(b)]);
    return this.analysisSets.numberOf([...sourced].sort((x, y) => x - y));
  }
}

/**
 * Common words come before names. The two are resolved separately, so that Pierre cannot displace the lemma of pierre.
 */
function resolveSources(sourced: SourcedAnalysis[]): Analysis[] {
  if (sourced.some(([, traits]) => traits & LEFT_OUT)) return [];
  return [0, NAME].flatMap((kind) => resolveKind(sourced.filter(([, traits]) => (traits & NAME) === kind)));
}

function resolveKind(made: SourcedAnalysis[]): Analysis[] {
  const forbidding = made.filter(([, traits]) => traits & FORBIDDEN).map(([source]) => source);
  const sourced = made.filter(([source]) => !forbidding.includes(source));
  if (sourced.length === 0) return [];
  const traits = sourced.reduce((all, one) => all | one[1], 0);
  const withLemma = sourced.filter(([, , rewrite]) => rewrite);
  if (withLemma.length === 0) return [[traits]];
  const first = Math.min(...withLemma.map(([source]) => source));
  const rewrites = withLemma.filter(([source]) => source === first).map(([, , rewrite]) => rewrite as LemmaRewrite);
  return [...new Map(rewrites.map((rewrite) => [String(rewrite), rewrite])).values()].map((r) => [traits, r]);
}
