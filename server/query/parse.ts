import { OlimError } from "../../indexer/errors.js";
import { tokenise } from "../../indexer/text/tokenise.js";

/** One of a slot's alternatives. Text is cut into words later, in each language's own way. */
export type Alternative = { kind: "text" | "regex"; text: string; exact: boolean };

/** Stands for one word of a phrase. With no alternatives it is the lone *, which any word fits. */
export type Slot = Alternative[];

/** Phrases, each within `distances[i]` words of what comes before it. */
export interface Query {
  phrases: Slot[][];
  distances: number[];
}

export const QUERY_LIMITS = { characters: 4000, terms: 64, distance: 100 };

const LEXEME = /\s*(?:(\|)|(=?)\/(?=\S)((?:\\.|[^\\/])+)\/(?=$|[\s|])|([^\s|]+))/y;

type Lexeme = Alternative | "|" | "*" | { kind: "near"; distance: number };

function refuse(message: string): never {
  throw new OlimError("bad_query", message);
}

function lexemeOf(text: string): Lexeme | undefined {
  if (/^=?\*+$/.test(text)) return "*";
  if (text.startsWith("NEAR/")) {
    const distance = /^NEAR\/\d+$/.test(text) ? Number(text.slice("NEAR/".length)) : 0;
    if (distance < 1 || distance > QUERY_LIMITS.distance) {
      refuse(`"${text}" needs a distance from 1 to ${QUERY_LIMITS.distance}, as in "king NEAR/5 queen".`);
    }
    return { kind: "near", distance };
  }
  if (tokenise(text.replace(/[*?]/g, "x"), { elision: false }).length === 0) return undefined;
  if (/^=?\/[^/]*$/.test(text)) refuse(`The pattern ${text} is not closed. End it with /, or leave the first / out.`);
  return { kind: "text", text: text.replace(/^=/, ""), exact: text.startsWith("=") };
}

function lex(text: string): Lexeme[] {
  const lexemes: Lexeme[] = [];
  LEXEME.lastIndex = 0;
  for (let match = LEXEME.exec(text); match; match = LEXEME.exec(text)) {
    const [, bar, exact, regex, word] = match;
    const lexeme = bar ? "|" : regex ? ({ kind: "regex", text: regex, exact: exact !== "" } as const) : lexemeOf(word);
    if (lexeme) lexemes.push(lexeme);
  }
  return lexemes;
}

export function parseQuery(text: string): Query {
  if (text.length > QUERY_LIMITS.characters) {
    throw new OlimError(
      "over_limit",
      `A query may have ${QUERY_LIMITS.characters} characters. Search for a part of it.`,
    );
  }
  const lexemes = lex(text);
  if (lexemes.length === 0) {
    refuse(
      text.trim()
        ? "The query has no word, and punctuation is not searched. Type a word."
        : "The query is empty. Type a word.",
    );
  }
  const isWord = (lexeme: Lexeme | undefined): boolean =>
    lexeme === "*" || (typeof lexeme === "object" && lexeme.kind !== "near");
  const query: Query = { phrases: [[]], distances: [] };
  for (const [at, lexeme] of lexemes.entries()) {
    const phrase = query.phrases[query.phrases.length - 1];
    if (lexeme === "|" || (lexeme !== "*" && lexeme.kind === "near")) {
      const [sign, example] = lexeme === "|" ? ["|", "king|queen"] : ["NEAR", "king NEAR/5 queen"];
      if (!isWord(lexemes[at - 1]) || !isWord(lexemes[at + 1]))
        refuse(`${sign} needs a word on each side, as in "${example}".`);
      if (lexeme === "|") continue;
      query.distances.push(lexeme.distance);
      query.phrases.push([]);
    } else if (lexemes[at - 1] !== "|") {
      phrase.push(lexeme === "*" ? [] : [lexeme]);
    } else if (lexeme === "*") {
      phrase[phrase.length - 1] = [];
    } else if (phrase[phrase.length - 1].length > 0) {
      phrase[phrase.length - 1].push(lexeme);
    }
  }
  if (query.phrases.flat().length > QUERY_LIMITS.terms) {
    throw new OlimError(
      "over_limit",
      `A query may have ${QUERY_LIMITS.terms} words in a row. Search for a part of it.`,
    );
  }
  return query;
}
