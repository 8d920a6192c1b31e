import { capitalise } from "../../indexer/store/codec.js";
import { piecesOf, wordsIn } from "../../indexer/text/tokenise.js";
import { choice, type Pattern, patternOf, sequence, type TokensOfTerm } from "../engines/cql/pattern.js";
import { alternations, type Dialect, escapedForPcre, toCql } from "../engines/cql/syntax.js";
import type { Plan } from "../engines/engine.js";
import type { SearchResult } from "../search/pipeline.js";
import { ticked } from "../search/tags.js";

/** A search as a query to paste into another concordancer. */
export const QUERY_FORMATS = ["cqp", "regex"] as const;
export type QueryFormat = (typeof QUERY_FORMATS)[number];

/** CWB's stated limit for a string is 4,096 bytes. */
const STRING_BYTES = 3900;
const LETTER = "[\\p{L}\\p{M}\\p{N}&]";
const NO_LETTER = LETTER.replace("[", "[^");

/** A form has the plain apostrophe, whichever the text has. */
const escaped = (spelling: string): string => escapedForPcre(spelling).replaceAll("'", "['’]");

/** Programs differ in where they cut words, so a form that Olim cuts is offered both whole and cut. */
function normaliser({ expansion, snapshot, documents, hits }: SearchResult, format: QueryFormat): TokensOfTerm {
  const inChosenTexts = documents && new Set(hits.byTags().flatMap(({ tags }) => tags));
  return ({ tag, printed }) => {
    if (inChosenTexts?.has(tag) === false) return [];
    const { form, language } = expansion.matches[tag].form;
    const options = snapshot.languages.find(({ id }) => id === language) ?? { elision: false };
    const shapes = printed ? [form, capitalise(form), form.toUpperCase()].filter(printed) : [form];
    return shapes.flatMap((shape) => {
      const words = wordsIn(shape, options).map((word) => piecesOf(word).join(""));
      if (words.length < 2) return [[shape]];
      if (shape.includes(" ")) return [words];
      const hyphenated = shape.split(/(-)/);
      return format === "regex" ? [[shape]] : [[shape], hyphenated.length > 1 ? hyphenated : words];
    });
  };
}

function planPattern({ phrases, distances }: Plan, spelt: TokensOfTerm): Pattern | undefined {
  return phrases
    .map((phrase) => patternOf(phrase, spelt))
    .reduce((a, b, at) => {
      const gap: Pattern = { kind: "gap", most: distances[at - 1] - 1 };
      return a && b && choice([sequence([a, gap, b]), sequence([b, gap, a])]);
    });
}

function cqp(pattern: Pattern, flag: string): string {
  const dialect: Dialect = {
    isOneOf: (spellings) =>
      alternations(spellings.map(escaped), STRING_BYTES)
        .map((string) => `word="${flag}${string}"`)
        .join(" | "),
    punctuation: `word="${NO_LETTER}+"`,
  };
  return toCql(pattern, dialect);
}

function regex(pattern: Pattern): string {
  const between = `(?:${NO_LETTER}+|(?<=['’]))`;
  switch (pattern.kind) {
    case "token":
      return `(?:${pattern.spellings
        .toSorted((a, b) => b.length - a.length)
        .map(escaped)
        .join("|")})`;
    case "word":
      return `${LETTER}+`;
    case "pause":
      return "";
    case "gap":
      return pattern.most > 0 ? `(?:${LETTER}+${NO_LETTER}+){0,${pattern.most}}?` : "";
    case "sequence": {
      const parts = pattern.parts.filter((part) => regex(part) !== "");
      return parts.map((part, at) => (at > 0 && parts[at - 1].kind !== "gap" ? between : "") + regex(part)).join("");
    }
    case "choice":
      return `(?:${pattern.parts.map(regex).join("|")})`;
  }
}

/** The ticked spellings as a query; none if the index has no spelling for one of its words. */
export function portableQuery(found: SearchResult, format: QueryFormat): string | undefined {
  const spelt = normaliser(found, format);
  const patterns = ticked(found.expansion).flatMap((plan) => planPattern(plan, spelt) ?? []);
  if (patterns.length === 0) return undefined;
  const flag = found.search.matchCase ? "" : "(?i)";
  if (format === "cqp") return cqp(choice(patterns), flag);
  return `${flag}(?<!${LETTER})${regex(choice(patterns))}(?:(?!${LETTER})|(?<=['’]))`;
}
