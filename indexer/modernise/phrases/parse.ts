import { ruleError } from "../../spelling/rules/parse.js";
import { membersOf, SET_NAME } from "../../spelling/rules/pattern.js";
import { type ModernisingStatement, type RuleSet, RuleSyntaxError, type Sets } from "../../spelling/rules/types.js";
import type { Vocabulary } from "../../spelling/vocabulary.js";
import { addInflection, type Inflection, type Inflections, paradigmOf } from "./inflections.js";

/** One place in a pattern of words. */
export interface PatternItem {
  /** How the replacement refers to what it matched. */
  name: string;
  /** The words and marks that it matches, each with the inflections that it may be. Undefined for any word. */
  words?: Map<string, Inflection[]>;
  has?: Inflection;
  is?: Inflection;
  /** How many words it takes. */
  min: number;
  max: number;
  /** A negative lookahead: it consumes no word. */
  negated: boolean;
  /** Written with a *: its inflection carries over. */
  inflected: boolean;
}

export type ReplacementItem =
  | { kind: "word"; word: string }
  | { kind: "inflected"; lemma: string }
  | { kind: "matched"; name: string; as?: Inflection };

export interface PhraseRule {
  statement: ModernisingStatement;
  items: PatternItem[];
  /** The nearest item first. */
  left: PatternItem[];
  right: PatternItem[];
  replacement?: ReplacementItem[];
  note?: string;
}

interface ParseContext {
  sets: Sets;
  inflections: Inflections;
  vocabulary: Vocabulary;
}

/** In a context: punctuation, or the start or end of the text. */
export const EDGES = ["^", "$"];
const MAX_RUN_LENGTH = 5;
const MAX_ITEMS = 12;
/** Bounds the backtracking. */
const MAX_QUANTIFIED_ITEMS = 4;
const ARROW = /->|→/;
const ITEM = /!?<[^<>]*>\??|\S+/g;
const VARIABLE = /^<\s*([\p{L}\d]+)(\.\.\.|…)?(?:\s+(has|is|as)\s+(\S+))?\s*>$/u;
const MARKS = [",", ";", ":"];

function variableOf(text: string, allowed: string[], { inflections }: ParseContext) {
  const [, name, run, relation, inflectionName] = VARIABLE.exec(text) ?? [];
  if (!name || (relation && (run || !allowed.includes(relation)))) {
    const shapes = allowed.map((word) => `<verb ${word} past>`).join(", ");
    throw new RuleSyntaxError(`"${text}" cannot stand here; write <word>, <words...>, ${shapes}`);
  }
  const inflection = inflections.get(inflectionName);
  if (relation && !inflection) {
    throw new RuleSyntaxError(
      `there is no inflection called ${inflectionName}; define it with "inflection ${inflectionName}: …"`,
    );
  }
  return { name: `<${name}>`, run: Boolean(run), relation, inflection };
}

function wordsOf(choices: string[], inContext: boolean, language: ParseContext): Map<string, Inflection[]> {
  const forms = choices.flatMap((choice): [string, Inflection[]][] => {
    if (MARKS.includes(choice) || EDGES.includes(choice)) {
      if (!inContext) throw new RuleSyntaxError(`"${choice}" may stand only in a context, after the /`);
      return [[choice, []]];
    }
    const members = membersOf(choice.replace(/\*$/, ""), language.sets);
    if (!choice.endsWith("*")) return members.map((word) => [word, []]);
    return members.flatMap((lemma) => [...paradigmOf(lemma, language.inflections, language.vocabulary)]);
  });
  return new Map(forms);
}

function parseItem(written: string, inContext: boolean, language: ParseContext): PatternItem {
  const [, not, body, optional] = /^(!?)(.*?)(\??)$/.exec(written) as RegExpExecArray;
  if (not && optional) throw new RuleSyntaxError(`"${written}" cannot have both ! and ?`);
  const item = { min: optional ? 0 : 1, max: 1, negated: Boolean(not), inflected: body.includes("*") };
  if (!body.startsWith("<")) {
    return {
      ...item,
      name: body.replace(/\*$/, ""),
      words: wordsOf(body.split("|"), inContext || item.negated, language),
    };
  }
  const { name, run, relation, inflection } = variableOf(body, ["has", "is"], language);
  return { ...item, name, max: run ? MAX_RUN_LENGTH : 1, ...(relation && { [relation]: inflection }) };
}

function parseItems(text: string, inContext: boolean, language: ParseContext): PatternItem[] {
  const written = text.replace(/\s*\|\s*/g, "|").match(ITEM) ?? [];
  return written.map((item) => parseItem(item, inContext, language));
}

function parsePattern(pattern: string, context: string, language: ParseContext): Omit<PhraseRule, "statement"> {
  const sides = context.split("_");
  if (sides.length !== 2)
    throw new RuleSyntaxError('a context has one _ for the words that change, as in "/ he _ not"');
  const items = parseItems(pattern, false, language);
  const [left, right] = sides.map((side) => parseItems(side, true, language));
  const all = [...items, ...left, ...right];
  if (items.length === 0 || items[0].negated || items[0].min === 0) {
    throw new RuleSyntaxError("a pattern begins with a word that must be there; put anything else in a context");
  }
  if (all.length > MAX_ITEMS || all.filter(({ min, max }) => min !== max).length > MAX_QUANTIFIED_ITEMS) {
    throw new RuleSyntaxError(
      `a pattern and its context may have ${MAX_ITEMS} items, and ${MAX_QUANTIFIED_ITEMS} with ? or ...`,
    );
  }
  return { items, left: left.reverse(), right };
}

function parseOutput(written: string, items: PatternItem[], language: ParseContext): ReplacementItem {
  const isMatched = (name: string): boolean => items.some((item) => item.name === name && !item.negated);
  if (written.startsWith("<")) {
    const { name, inflection } = variableOf(written, ["as"], language);
    if (!isMatched(name)) throw new RuleSyntaxError(`${name} does not stand before the arrow`);
    return { kind: "matched", name, as: inflection };
  }
  if (SET_NAME.test(written) && isMatched(written)) return { kind: "matched", name: written };
  if (!written.endsWith("*")) return { kind: "word", word: written };
  if (!items.some(({ inflected }) => inflected)) {
    throw new RuleSyntaxError(
      `"${written}" takes its inflection from a word with * before the arrow, and there is none`,
    );
  }
  const lemma = written.slice(0, -1);
  if (language.vocabulary.entries(lemma).length === 0) throw new RuleSyntaxError(`the lexicon lacks "${lemma}"`);
  return { kind: "inflected", lemma };
}

function parsePhrase(statement: ModernisingStatement, language: ParseContext): PhraseRule {
  const { keyword, text } = statement;
  const [, head, sign, tail] = /^(.*?)(->|→|=)\s*(.+)$/.exec(text) ?? [];
  if (sign === "=" && keyword === "gloss" && !tail.startsWith(">")) {
    const [pattern, ...context] = head.split("/");
    return { statement, ...parsePattern(pattern, context.join("/") || "_", language), note: tail.trim() };
  }
  const [replacement, context = "_", ...more] = tail?.split("/") ?? [];
  if (!ARROW.test(sign ?? "") || ARROW.test(tail) || more.length > 0 || !replacement.trim() || tail.includes("=")) {
    const note = keyword === "gloss" ? ' or "gloss word = note"' : "";
    throw new RuleSyntaxError(`expected "${keyword} old words -> modern words"${note}`);
  }
  const pattern = parsePattern(head, context, language);
  const outputs = (replacement.match(ITEM) ?? []).map((written) => parseOutput(written, pattern.items, language));
  return { statement, ...pattern, replacement: outputs };
}

/** A pack's `gloss` and `rewrite` statements. The format is in docs/reference/modernise.md. */
export function parsePhrases({ onRequest, sets }: RuleSet, vocabulary: Vocabulary): PhraseRule[] {
  const language: ParseContext = { sets, vocabulary, inflections: new Map() };
  const phrases: PhraseRule[] = [];
  const inflectionsFirst = onRequest.toSorted((a, b) => +(b.keyword === "inflection") - +(a.keyword === "inflection"));
  for (const statement of inflectionsFirst) {
    try {
      if (statement.keyword === "inflection") addInflection(statement.text, sets, language.inflections);
      else phrases.push(parsePhrase(statement, language));
    } catch (error) {
      throw error instanceof RuleSyntaxError ? ruleError(statement.place, error.message) : error;
    }
  }
  return phrases;
}
