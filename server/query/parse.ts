/**
 * A recursive-descent parser. From the loosest to the tightest: AND and NOT; OR; NEAR and NOT NEAR; words in a row; |.
 * Brackets inside a phrase are multiplied out, so "the (East OR West) Indies" needs no more than phrases and OR.
 */
import { OlimError } from "../../indexer/errors.js";
import { type Alternative, type Lexeme, lex, QUERY_LIMITS, refuse } from "./lex.js";

/** Stands for one word of a phrase. With no alternatives it is the lone *, which any word fits. */
export type Slot = Alternative[];

export interface PhraseQuery {
  kind: "phrase";
  slots: Slot[];
}

/** Finds spans of text. */
export type SpanQuery =
  | PhraseQuery
  | { kind: "or"; queries: SpanQuery[] }
  | { kind: "near" | "notNear"; left: SpanQuery; right: SpanQuery; distance: number };

/** AND and NOT are conditions on whole texts. */
export interface TextQuery {
  kind: "and" | "not";
  left: Query;
  right: Query;
}

export type Query = SpanQuery | TextQuery;

export const isTextQuery = (query: Query): query is TextQuery => query.kind === "and" || query.kind === "not";

export function phrasesIn(query: Query): PhraseQuery[] {
  if (query.kind === "phrase") return [query];
  return (query.kind === "or" ? query.queries : [query.left, query.right]).flatMap(phrasesIn);
}

function overLimit(limit: string): never {
  throw new OlimError("over_limit", `A query may have ${limit}. Search for a part of it.`);
}

function asSpanQuery(query: Query): SpanQuery {
  if (!isTextQuery(query)) return query;
  return refuse(
    'AND and NOT choose whole texts, so they cannot be in brackets beside OR, NEAR or a word. Try "(a OR b) AND c".',
  );
}

const eitherOf = (slots: Slot[]): Slot => (slots.some((slot) => slot.length === 0) ? [] : slots.flat());

/** The phrases that a part of a longer phrase stands for. */
function choicesOf(query: Query): Slot[][] {
  const span = asSpanQuery(query);
  if (span.kind === "phrase") return [span.slots];
  if (span.kind !== "or") refuse("NEAR cannot be in brackets inside a phrase. Put the whole phrase on one side of it.");
  const choices = span.queries.flatMap(choicesOf);
  return choices.every((slots) => slots.length === 1) ? [[eitherOf(choices.flat())]] : choices;
}

function anyOf(queries: SpanQuery[]): SpanQuery {
  if (queries.length > QUERY_LIMITS.phrases) overLimit(`${QUERY_LIMITS.phrases} phrases`);
  return queries.length === 1 ? queries[0] : { kind: "or", queries };
}

const phraseOf = (slots: Slot[]): PhraseQuery => ({ kind: "phrase", slots });

class Parser {
  private at = 0;
  private depth = 0;

  constructor(private readonly lexemes: Lexeme[]) {}

  query(): Query {
    let left = this.or();
    for (let kind = this.peek(); kind === "AND" || kind === "NOT"; kind = this.peek()) {
      this.at++;
      left = { kind: kind === "AND" ? "and" : "not", left, right: this.or() };
    }
    return left;
  }

  private peek(ahead = 0): Lexeme["kind"] | undefined {
    return this.lexemes[this.at + ahead]?.kind;
  }

  private accept(kind: Lexeme["kind"]): boolean {
    const isThere = this.peek() === kind;
    if (isThere) this.at++;
    return isThere;
  }

  private or(): Query {
    const queries = [this.near()];
    while (this.accept("OR")) queries.push(this.near());
    return queries.length === 1 ? queries[0] : anyOf(queries.map(asSpanQuery));
  }

  private near(): Query {
    let left = this.sequence();
    while (this.peek() === "near" || (this.peek() === "NOT" && this.peek(1) === "near")) {
      const kind = this.accept("NOT") ? "notNear" : "near";
      const { distance } = this.lexemes[this.at++] as { distance: number };
      left = { kind, left: asSpanQuery(left), right: asSpanQuery(this.sequence()), distance };
    }
    return left;
  }

  private sequence(): Query {
    const parts = [this.alternatives()];
    while (["text", "regex", "*", "("].includes(this.peek() ?? "")) parts.push(this.alternatives());
    if (parts.length === 1) return parts[0];
    let phrases: Slot[][] = [[]];
    for (const choices of parts.map(choicesOf)) {
      if (phrases.length * choices.length > QUERY_LIMITS.phrases) overLimit(`${QUERY_LIMITS.phrases} phrases`);
      phrases = phrases.flatMap((start) => choices.map((slots) => [...start, ...slots]));
    }
    return anyOf(phrases.map(phraseOf));
  }

  private alternatives(): Query {
    const parts = [this.atom()];
    while (this.accept("|")) parts.push(this.atom());
    if (parts.length === 1) return parts[0];
    return anyOf(choicesOf({ kind: "or", queries: parts.map(asSpanQuery) }).map(phraseOf));
  }

  private atom(): Query {
    const lexeme: Lexeme | undefined = this.lexemes[this.at++];
    if (lexeme?.kind === "text" || lexeme?.kind === "regex") return phraseOf([[lexeme]]);
    if (lexeme?.kind === "*") return phraseOf([[]]);
    if (lexeme?.kind !== "(") {
      const isBar = [lexeme, this.lexemes[this.at - 2]].some((near) => near?.kind === "|");
      return refuse(
        isBar
          ? '| needs a word on each side, as in "king|queen".'
          : 'NEAR needs a word on each side, as in "king NEAR/5 queen".',
      );
    }
    if (++this.depth > QUERY_LIMITS.depth) overLimit(`brackets ${QUERY_LIMITS.depth} deep`);
    const inside = this.query();
    this.depth--;
    this.accept(")");
    return inside;
  }
}

export function parseQuery(text: string): Query {
  if (text.length > QUERY_LIMITS.characters) overLimit(`${QUERY_LIMITS.characters} characters`);
  const lexemes = lex(text);
  if (lexemes.length === 0) {
    refuse(
      text.trim()
        ? "The query has no word, and punctuation is not searched. Type a word."
        : "The query is empty. Type a word.",
    );
  }
  const query = new Parser(lexemes).query();
  const phrases = phrasesIn(query);
  if (phrases.length > QUERY_LIMITS.phrases) overLimit(`${QUERY_LIMITS.phrases} phrases`);
  if (longestRun(query) > QUERY_LIMITS.terms) overLimit(`${QUERY_LIMITS.terms} words in a row`);
  return query;
}

/** The most query words that one hit can need. */
function longestRun(query: Query): number {
  if (query.kind === "phrase") return query.slots.length;
  if (query.kind === "or") return Math.max(...query.queries.map(longestRun));
  const [left, right] = [longestRun(query.left), longestRun(query.right)];
  return isTextQuery(query) ? Math.max(left, right) : left + right;
}
