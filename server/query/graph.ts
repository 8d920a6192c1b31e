import { OlimError } from "../../indexer/errors.js";
import { LIKELY_JOIN, longestJoin } from "../../indexer/spelling/joins.js";
import { unchangedReading } from "../../indexer/spelling/rule-normaliser.js";
import { MAX_JOINED } from "../../indexer/spelling/rules/types.js";
import { readHyphenated } from "../../indexer/spelling/whole-word.js";
import { formOf, modernKey, plain, tidy } from "../../indexer/text/fold.js";
import { isUnconfirmed, modernWords, type Reading } from "../../indexer/text/reading.js";
import { isHyphen, piecesOf, tokenise } from "../../indexer/text/tokenise.js";
import { partsOf } from "./compounds.js";
import { type Alternative, QUERY_LIMITS } from "./lex.js";
import {
  type MatchOptions,
  modernMatcher,
  regexMatcher,
  spellingMatcher,
  type TermMatcher,
  wildcardMatcher,
} from "./matchers.js";
import { type LanguageIndex, MIN_QUERY_READING, meaningsOf } from "./meanings.js";
import { olderNamesOf } from "./older-names.js";
import type { Slot } from "./parse.js";

/** One word, between two nodes of a phrase's lattice. With no `matcher`, any word matches. */
export interface Edge {
  from: number;
  to: number;
  /** The query word that this stands for, as it is shown. */
  word: string;
  matcher?: TermMatcher;
  /** Set on the edge of a plain word's own spelling: what the word is taken to mean. */
  meanings?: Reading[];
  /** Set if this is a word of an older name for `word`, rather than of `word` itself. */
  olderName?: string;
  /** Set if this is one of the parts of `word`, written apart: both of them. */
  apart?: string;
  /** How likely it is that the query meant this. 1 if left out. */
  weight?: number;
}

type EdgeNotes = Pick<Edge, "apart" | "weight">;

/** A phrase as a word lattice. Word boundaries have moved, so paths differ in length: "it is" and "'tis". */
export interface Graph {
  edges: Edge[];
  start: number;
  end: number;
}

/** A plain word of the query, which may be joined with the next. */
interface Literal {
  from: number;
  to: number;
  typed: string;
  hyphenAfter: boolean;
  meanings: Reading[];
}

/** Two words side by side are as often a phrase as a compound, so such a hit is doubtful. */
const APART_WEIGHT = 0.45;

const WILDCARD = /[*?]/;

/** The words of an alternative. Wildcards are letters to the tokeniser. */
function wordsOf({ text }: Alternative, index: LanguageIndex): { typed: string; hyphenAfter: boolean }[] {
  const tokens = tokenise(text.replace(/[*?]/g, "x"), index.language);
  return tokens.map(({ start, end }, at) => ({
    typed: tidy(piecesOf(text.slice(start, end)).join("")),
    hyphenAfter: at + 1 < tokens.length && isHyphen(text.slice(end, tokens[at + 1].start)),
  }));
}

/** Modern words typed together mean what they spell, not every word that they resemble: "dit-il" is not "dit". */
function intendedReadings(run: Literal[], readings: Reading[]): Reading[] {
  const spelt = modernKey(run.map(({ typed }) => typed).join(""));
  const areModern = run.every(({ meanings }) => meanings[0].origin === "modern");
  return readings.filter(
    ({ modern, p }, at) => at === 0 || modernKey(modern) === spelt || (!areModern && p >= MIN_QUERY_READING),
  );
}

class GraphBuilder {
  readonly edges: Edge[] = [];
  private readonly literals: Literal[] = [];
  private readonly index: LanguageIndex;
  private readonly options: MatchOptions;
  private nodes: number;

  constructor(index: LanguageIndex, options: MatchOptions, slots: number) {
    this.index = index;
    this.options = options;
    this.nodes = slots + 1;
  }

  /** The nodes of a new path of `length` edges. */
  private path(from: number, to: number, length: number): number[] {
    return [from, ...Array.from({ length: length - 1 }, () => this.nodes++), to];
  }

  private addMeaning(from: number, to: number, typed: string, meaning: Reading, notes: EdgeNotes = {}): void {
    const words = modernWords(meaning.modern, this.index.language);
    const nodes = this.path(from, to, words.length);
    for (const [at, modern] of words.entries()) {
      const word = { modern, lemmas: meaning.lemmas[at] ?? [modern], typed: at === 0 ? typed : modern };
      this.edges.push({
        from: nodes[at],
        to: nodes[at + 1],
        word: this.shown(typed),
        matcher: modernMatcher(this.index, word, this.options),
        ...notes,
      });
    }
  }

  private shown(typed: string): string {
    return this.options.matchCase ? typed : formOf(typed);
  }

  addAlternative(from: number, to: number, alternative: Alternative, interpret = meaningsOf): void {
    const options: MatchOptions = alternative.exact ? { ...this.options, match: "exact" } : this.options;
    const sign = alternative.exact ? "=" : "";
    if (alternative.kind === "regex") {
      this.edges.push({
        from,
        to,
        word: `${sign}/${alternative.text}/`,
        matcher: regexMatcher(this.index, alternative.text, options),
      });
      return;
    }
    const words = wordsOf(alternative, this.index);
    if (words.length > QUERY_LIMITS.terms) {
      throw new OlimError(
        "over_limit",
        `A query may have ${QUERY_LIMITS.terms} words in a row. Search for a part of it.`,
      );
    }
    const nodes = this.path(from, to, words.length);
    for (const [at, { typed, hyphenAfter }] of words.entries()) {
      const edge = { from: nodes[at], to: nodes[at + 1], word: sign + this.shown(typed) };
      if (WILDCARD.test(typed)) {
        this.edges.push({
          ...edge,
          matcher: /^\*+$/.test(typed) ? undefined : wildcardMatcher(this.index, typed, options),
        });
        continue;
      }
      const meanings = options.match === "exact" ? undefined : interpret(this.index, typed);
      this.edges.push({ ...edge, matcher: spellingMatcher(this.index, typed, options), meanings });
      for (const meaning of meanings ?? []) this.addMeaning(edge.from, edge.to, typed, meaning, { weight: meaning.p });
      if (meanings) this.literals.push({ ...edge, typed, hyphenAfter, meanings });
    }
  }

  /** Every run of plain words that starts with these. */
  private *runsFrom(run: Literal[]): Generator<Literal[]> {
    if (run.length > 1) yield run;
    if (run.length === MAX_JOINED) return;
    for (const next of this.literals) if (next.from === run[run.length - 1].to) yield* this.runsFrom([...run, next]);
  }

  /** "Mahomet" is a path beside "Muhammad", and "New Amsterdam" beside "New York". */
  addOlderNames(): void {
    const runs = this.literals.flatMap((first) => [
      [first],
      ...takeAtMost(this.runsFrom([first]), MAX_RUNS / this.literals.length),
    ]);
    const literals = this.literals.length;
    for (const run of runs) {
      const typed = run.map((literal) => literal.typed).join(" ");
      const lemmas = run.length === 1 && this.options.match === "lemma" ? run[0].meanings[0].lemmas[0] : [];
      for (const olderName of new Set([typed, ...lemmas].flatMap((name) => olderNamesOf(this.index, name)))) {
        const first = this.edges.length;
        this.addAlternative(
          run[0].from,
          run[run.length - 1].to,
          { kind: "text", text: olderName, exact: false },
          literally,
        );
        for (const edge of this.edges.slice(first)) Object.assign(edge, { word: this.shown(typed), olderName });
      }
    }
    this.literals.length = literals;
  }

  /** "Kriegs Volck" is a path beside "Kriegsvolk". Only the last part is inflected. */
  addCompoundsApart(): void {
    const vocabulary = this.index.normaliser?.proposer.vocabulary;
    for (const { from, to, typed, meanings } of this.literals) {
      const [{ modern }] = meanings.filter((meaning) => !isUnconfirmed(meaning)).concat(meanings);
      for (const [first, last] of partsOf(this.index, modern)) {
        const lemmas = [[], vocabulary?.lemmas(last) ?? []];
        const apart = `${first} ${last}`;
        this.addMeaning(from, to, typed, { ...unchangedReading(apart), lemmas }, { apart, weight: APART_WEIGHT });
      }
    }
  }

  /** "sea-coast" and "my selfe" also stand for the one word that they make. */
  addJoins(): void {
    const { normaliser } = this.index;
    let budget = MAX_RUNS;
    for (const first of this.literals) {
      for (const run of this.runsFrom([first])) {
        if (!normaliser || budget-- <= 0) return;
        const forms = run.map(({ typed }) => formOf(typed));
        const hyphenated = run.slice(0, -1).every(({ hyphenAfter }) => hyphenAfter);
        const parts = run.map(({ meanings }, at) => ({ form: forms[at], readings: meanings }));
        const join = hyphenated ? undefined : longestJoin(normaliser, parts, "capital");
        const joined = join?.width === run.length && join.readings[0].p >= LIKELY_JOIN ? join.readings : [];
        const typed = run.map((literal) => literal.typed).join(hyphenated ? "-" : " ");
        for (const meaning of intendedReadings(
          run,
          hyphenated ? readHyphenated(normaliser, forms, "capital") : joined,
        )) {
          this.addMeaning(first.from, run[run.length - 1].to, typed, meaning);
        }
      }
    }
  }
}

/** Alternatives multiply the runs that could be joined; a query typed by hand has a few dozen. */
const MAX_RUNS = 2000;

/** An older name means itself, and not the modern word that it may look like. */
const literally: typeof meaningsOf = (_index, typed) => [unchangedReading(plain(formOf(typed)))];

function takeAtMost<Item>(items: Iterable<Item>, limit: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) >= limit) break;
  return taken;
}

export function graphOf(index: LanguageIndex, slots: Slot[], options: MatchOptions): Graph {
  const builder = new GraphBuilder(index, options, slots.length);
  for (const [at, slot] of slots.entries()) {
    if (slot.length === 0) builder.edges.push({ from: at, to: at + 1, word: "*" });
    for (const alternative of slot) builder.addAlternative(at, at + 1, alternative);
  }
  builder.addJoins();
  builder.addCompoundsApart();
  builder.addOlderNames();
  return { edges: builder.edges, start: 0, end: slots.length };
}
