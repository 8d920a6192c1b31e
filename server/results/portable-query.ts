import { capitalise } from "../../indexer/store/codec.js";
import { piecesOf, wordsIn } from "../../indexer/text/tokenise.js";
import { type Pattern, patternOf, type TokensOfTerm } from "../engines/cql/pattern.js";
import { alternations, type Dialect, escapedForPcre, toCql } from "../engines/cql/syntax.js";
import type { SearchResult } from "../search/context.js";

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
function tokensOfSpellings({ expansion, snapshot, documents, hits }: SearchResult, format: QueryFormat): TokensOfTerm {
  const inChosenTexts = documents && new Set(hits.countByTags().flatMap(({ tags }) => tags));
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
      return pattern.maxTokens > 0 ? `(?:${LETTER}+${NO_LETTER}+){0,${pattern.maxTokens}}?` : "";
    case "sequence": {
      const parts = pattern.parts.filter((part) => regex(part) !== "");
      return parts.map((part, at) => (at > 0 && parts[at - 1].kind !== "gap" ? between : "") + regex(part)).join("");
    }
    case "choice":
      return `(?:${pattern.parts.map(regex).join("|")})`;
  }
}

/** The ticked spellings as a query; none if the index has no spelling for one of its words. */
export function portableQuery(result: SearchResult, format: QueryFormat): string | undefined {
  const pattern = patternOf(result.expansion.plan, tokensOfSpellings(result, format));
  if (!pattern) return undefined;
  const flag = result.search.matchCase ? "" : "(?i)";
  if (format === "cqp") return cqp(pattern, flag);
  return `${flag}(?<!${LETTER})${regex(pattern)}(?:(?!${LETTER})|(?<=['’]))`;
}
