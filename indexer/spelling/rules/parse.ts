import { OlimError } from "../../errors.js";
import { formOf, plain, tidy } from "../../text/fold.js";
import { parseClitic } from "./clitics.js";
import { parseExamples, splitOptions } from "./options.js";
import { compileContext, expandChanges, membersOf, SET_NAME } from "./pattern.js";
import {
  type ExceptionReading,
  emptyRuleSet,
  type FileLine,
  MAX_JOINED,
  type ModernisingStatement,
  type Rule,
  type RuleBase,
  type RuleSet,
  RuleSyntaxError,
  type Statement,
} from "./types.js";

const DEFAULT_COST = 1;
const MAX_LINE_LENGTH = 10_000;
const ARROW = /->|=>|→|⇒/;

/** Adds a statement to the set, and returns it if examples can belong to it. */
type Parser = (statement: Statement, into: RuleSet) => RuleBase | ModernisingStatement | undefined;

const wordOf = (text: string): string => plain(formOf(text.trim())).replace(/\s+/g, " ");
const listOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

function sidesOf(text: string, shape: string): [string, string] {
  const sides = text.split("=").map((side) => side.trim());
  if (sides.length !== 2 || sides.includes("")) throw new RuleSyntaxError(`expected "${shape}"`);
  return [sides[0], sides[1]];
}

const parseSet: Parser = ({ text }, { sets }) => {
  const [name, members] = sidesOf(text, "set Name = a b c");
  if (!SET_NAME.test(name))
    throw new RuleSyntaxError(`a set's name is one word with a capital, which "${name}" is not`);
  sets.set(name, [...new Set(listOf(members).flatMap((member) => membersOf(member, sets)))]);
  return undefined;
};

const parseRule: Parser = ({ keyword, text, place }, { rules, sets }) => {
  const { body, options } = splitOptions(text, ["cost", "period", "sure"]);
  const [change, context = "_", ...more] = body.split("/");
  const sides = change.split(ARROW);
  const contexts = context.split("_");
  if (sides.length !== 2) throw new RuleSyntaxError('expected a rule with one arrow, such as "u -> v / _ e"');
  if (contexts.length !== 2 || more.length > 0) {
    throw new RuleSyntaxError('a context has one _ for the letters that change, as in "/ a _ e"');
  }
  const obligatory = /=>|⇒/.test(change);
  const changes = expandChanges(sides[0], sides[1], sets);
  if (obligatory && (keyword === "slip" || new Set(changes.map(({ old }) => old)).size < changes.length)) {
    throw new RuleSyntaxError("an obligatory rule (=>) leaves no choice; write -> instead");
  }
  const rule: Rule = {
    kind: keyword === "slip" ? "slip" : obligatory ? "obligatory" : "optional",
    changes,
    left: compileContext(contexts[0], sets, "left"),
    right: compileContext(contexts[1], sets, "right"),
    cost: options.cost ?? (obligatory ? 0 : DEFAULT_COST),
    sure: options.sure ?? false,
    period: options.period,
    text: body,
    place,
    examples: [],
  };
  rules.push(rule);
  return rule;
};

/** A stem is a free rule for the start of a word, so the word's ending carries over. */
const parseStem: Parser = (statement, into) => {
  const { body, options } = splitOptions(statement.text, ["cost", "period"]);
  const [old, modern] = sidesOf(body, "stem old = modern");
  const rule = parseRule({ ...statement, text: `${old} -> ${modern} / ^ _` }, into) as Rule;
  return Object.assign(rule, { isStem: true, text: `stem ${body}`, cost: options.cost ?? 0, period: options.period });
};

const parseVariant: Parser = (statement, into) => {
  if (/=>|⇒|\+/.test(statement.text.split("/")[0]) || statement.text.includes(";")) {
    throw new RuleSyntaxError('a variant has ->, one word a side and no options, as in "variant or -> our / hon _"');
  }
  return parseRule(statement, { ...into, rules: into.variants });
};

const parseJoin: Parser = ({ text, place }, { joins, sets }) => {
  const { body, options } = splitOptions(text, ["cost", "period"]);
  const parts = body.split("+").map((part) => {
    const words = part.split("|").map((word) => word.trim());
    return words.includes("*") ? undefined : new Set(words.flatMap((word) => membersOf(word, sets)));
  });
  if (parts.length < 2 || parts.length > MAX_JOINED || !(parts[0] || parts[1])) {
    throw new RuleSyntaxError(
      `a join has 2 to ${MAX_JOINED} parts and names one of the first two, as in "join to + day|night"`,
    );
  }
  joins.push({ parts, text: `join ${body}`, place, cost: options.cost ?? 0, period: options.period, examples: [] });
  return joins.at(-1);
};

function parseReading(text: string): ExceptionReading {
  const match = /^([^[\]()]*[^[\]()\s])\s*(?:\[([^[\]]+)\])?\s*(?:\((\d*\.?\d+)\))?$/.exec(text.trim());
  if (!match || Number(match[3]) === 0) {
    throw new RuleSyntaxError(
      `"${text.trim()}" is not a reading; write "modern", "modern [lemma]" or "modern [lemma] (0.2)"`,
    );
  }
  return { modern: wordOf(match[1]), lemmas: match[2]?.split(",").map(wordOf), weight: Number(match[3] ?? 1) };
}

const parseWord: Parser = ({ text, place }, { exceptions, joins }) => {
  const { body, options } = splitOptions(text, ["period"]);
  const [olds, moderns] = sidesOf(body, "word old = modern");
  const readings = moderns.split("|").map(parseReading);
  for (const old of olds.split("|").map(wordOf)) {
    const earlier = exceptions.get(old)?.place;
    if (old === "") throw new RuleSyntaxError("a word is missing beside a |");
    if (earlier?.file === place.file)
      throw new RuleSyntaxError(`"${old}" already has an entry, on line ${earlier.line}`);
    exceptions.set(old, { readings, period: options.period, place });
    const parts = old.split(" ").map((word) => new Set([word]));
    if (parts.length > MAX_JOINED) throw new RuleSyntaxError(`an entry may span at most ${MAX_JOINED} old words`);
    if (parts.length > 1) joins.push({ parts, entry: old, text: `word ${old}`, place, cost: 0, examples: [] });
  }
  return undefined;
};

const parseModern: Parser = ({ text }, { modern }) => {
  const entries = text.match(/[^\s,[\]]+(?:\s*\[[^[\]]*\])?|[[\]]/g) ?? [];
  for (const { modern: word, lemmas } of entries.map(parseReading)) modern.set(word, lemmas ?? [word]);
  return undefined;
};

function patternsOf(text: string): string[] {
  return listOf(text).map((word) => {
    if (!/^\*?[^*]+\*?$/.test(word))
      throw new RuleSyntaxError(`in "${word}", a * may stand only at the start or the end`);
    return wordOf(word);
  });
}

const parseArchaic: Parser = ({ text }, { archaic }) => {
  archaic.push(...patternsOf(text));
  return undefined;
};

const addClitic: Parser = (statement, { clitics, sets }) => {
  clitics.push(parseClitic(statement, sets));
  return clitics.at(-1);
};

const parseHost: Parser = ({ text }, { hosts }) => {
  hosts.push(...patternsOf(text));
  return undefined;
};

const parseStress: Parser = ({ text }, into) => {
  into.paroxytone = listOf(text);
  if (into.paroxytone.some((letter) => !/^\p{Ll}$/u.test(letter)))
    throw new RuleSyntaxError('expected single letters, as in "stress a e i o u n s"');
  return undefined;
};

const keepForModernising: Parser = (statement, { onRequest }) => {
  onRequest.push({ ...statement, examples: [] });
  return onRequest.at(-1);
};

const PARSERS = new Map<string, Parser>([
  ["set", parseSet],
  ["slip", parseRule],
  ["stem", parseStem],
  ["variant", parseVariant],
  ["join", parseJoin],
  ["word", parseWord],
  ["modern", parseModern],
  ["archaic", parseArchaic],
  ["clitic", addClitic],
  ["suffix", addClitic],
  ["host", parseHost],
  ["stress", parseStress],
  ["gloss", keepForModernising],
  ["rewrite", keepForModernising],
  ["inflection", keepForModernising],
]);

function parseStatement(line: string, place: FileLine, into: RuleSet): ReturnType<Parser> {
  // A keyword straight before an arrow is the old side of a rule.
  const [, keyword = "", text = ""] = /^(\S+)\s+(?!->|=>|→|⇒|\s)(.*)$/.exec(line) ?? [];
  const parser = PARSERS.get(keyword);
  if (parser) return parser({ keyword, text, place }, into);
  if (ARROW.test(line)) return parseRule({ keyword: "", text: line, place }, into);
  throw new RuleSyntaxError(
    `expected a rule with -> or =>, or a line that begins with ${[...PARSERS.keys()].join(", ")}`,
  );
}

export function ruleError({ file, line }: FileLine, cause: string): OlimError {
  return new OlimError("bad_pack", `${file}, line ${line}: ${cause}.`);
}

/** Reads a rule file into `into`, after whatever it already holds. The format is in docs/reference/rules.md. */
export function parseRules(text: string, file: string, into: RuleSet = emptyRuleSet()): RuleSet {
  let latest: ReturnType<Parser>;
  for (const [index, written] of text.split(/\r\n|\r|\n/).entries()) {
    const place = { file, line: index + 1 };
    try {
      if (written.length > MAX_LINE_LENGTH) throw new RuleSyntaxError(`a line may have ${MAX_LINE_LENGTH} characters`);
      const [statement, ...examples] = tidy(written.replace(/#.*/, "")).split(/(?:^|\s)e\.g\.(?=\s|$)/);
      if (statement.trim()) latest = parseStatement(statement.trim(), place, into);
      for (const example of examples.flatMap((list) => parseExamples(list, place))) {
        latest?.examples.push(example);
        const isOfReadings = !latest || !("keyword" in latest || latest === into.variants.at(-1));
        if (isOfReadings) into.examples.push(example);
      }
    } catch (error) {
      throw error instanceof RuleSyntaxError ? ruleError(place, error.message) : error;
    }
  }
  return into;
}
