import type { DateRange } from "../../text/document.js";
import type { RuleContext } from "./context.js";

export interface FileLine {
  file: string;
  line: number;
}

/** A line of a rule file, without its keyword and comment. */
export interface Statement {
  keyword: string;
  text: string;
  place: FileLine;
}

export interface Example {
  old: string;
  modern: string;
  /** Whether the modern form must be the best reading (=), or only among the readings (~). */
  best: boolean;
  place: FileLine;
}

/** A statement that only modernising reads. Its examples are of modernised text, not of readings. */
export interface ModernisingStatement extends Statement {
  examples: Example[];
}

/** Letter sets by name. */
export type Sets = Map<string, string[]>;

export interface RuleBase {
  /** As its author wrote it, without options and examples. */
  text: string;
  place: FileLine;
  cost: number;
  period?: DateRange;
  examples: Example[];
}

export interface Rule extends RuleBase {
  kind: "optional" | "obligatory" | "slip";
  /** Every rewrite that the rule stands for. A space in `modern` parts two words. */
  changes: { old: string; modern: string }[];
  /** Tested at the start and at the end of the old letters. */
  left?: RuleContext;
  right?: RuleContext;
  /** Trusted even where no dictionary can confirm the result, as in names. */
  sure: boolean;
  /** It comes from a `stem` statement, and so speaks of particular words. */
  isStem?: boolean;
}

export const MAX_JOINED = 4;

export interface Join extends RuleBase {
  /** The words allowed at each place, old or modern; undefined for any word. */
  parts: (Set<string> | undefined)[];
  /** The `word` entry that gives the result, if the join comes from one. */
  entry?: string;
}

/** The end of a word with a clitic, as it was written and as it is today, and what the host alone has in its place. */
export interface CliticEnding {
  old: string;
  modern: string;
  host: string;
}

export interface Clitic extends RuleBase {
  /** A productive suffix is read like a clitic, but any word may take it, and it takes the stress. */
  kind: "clitic" | "suffix";
  endings: CliticEnding[];
  left?: RuleContext;
  /** Taken off a word that the lexicon lacks, too, before its lemma is guessed. */
  sure: boolean;
}

export interface ExceptionReading {
  modern: string;
  lemmas?: string[];
  weight: number;
}

export interface Exception {
  readings: ExceptionReading[];
  period?: DateRange;
  place: FileLine;
}

export interface RuleSet {
  sets: Sets;
  rules: Rule[];
  /** Between two spellings that are both modern. Their examples are pairs of such spellings. */
  variants: Rule[];
  joins: Join[];
  clitics: Clitic[];
  /** The lemmas whose forms take clitics, as patterns like those of `archaic`. None means all. */
  hosts: string[];
  /** The last letters of words that are regularly stressed on the last syllable but one, if a clitic moves accents. */
  paroxytone: string[];
  exceptions: Map<string, Exception>;
  /** Words added to the lexicon, with their lemmas. */
  modern: Map<string, string[]>;
  /** Words taken out of it. A * at either end stands for any letters. */
  archaic: string[];
  examples: Example[];
  /** `gloss`, `rewrite` and `inflection` statements. */
  onRequest: ModernisingStatement[];
}

export function emptyRuleSet(): RuleSet {
  return {
    sets: new Map(),
    rules: [],
    variants: [],
    joins: [],
    clitics: [],
    hosts: [],
    paroxytone: [],
    exceptions: new Map(),
    modern: new Map(),
    archaic: [],
    examples: [],
    onRequest: [],
  };
}

/** Thrown with the cause alone; the parser adds the file and the line. */
export class RuleSyntaxError extends Error {}
