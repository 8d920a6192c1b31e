import { OlimError } from "../../indexer/errors.js";
import { tokenise } from "../../indexer/text/tokenise.js";

/** One of a slot's alternatives. Text is cut into words later, in each language's own way. */
export type Alternative = { kind: "text" | "regex"; text: string; exact: boolean };

export type Lexeme =
  Alternative | { kind: "near"; distance: number } | { kind: "|" | "*" | "(" | ")" | "OR" | "AND" | "NOT" };

export const QUERY_LIMITS = { characters: 4000, terms: 64, distance: 100, phrases: 64, depth: 20 };

const PIECE = /\s*(?:(\|)|([("“„«]*)(=?)\/(?=\S)((?:\\.|[^\\/])+)\/([)"”“»]*)(?=$|[\s|])|([^\s|]+))/y;
const OPENING = /^[("“„«]*/;
/** A comma or a stop may follow a closing bracket or quote. */
const CLOSING = /[)"”“»][)"”“».,;:!]*$/;
const OPERATOR = /^(OR|AND|NOT)$/;

/** A run of the query with no space or | in it. Marks at its edges are apart from its `core`. */
export interface Piece {
  opening: string;
  core: string | Alternative;
  closing: string;
}

export function refuse(message: string): never {
  throw new OlimError("bad_query", message);
}

const count = (text: string, sign: string): number => text.split(sign).length - 1;

/** A bracket whose partner is inside the same word, as in "(re)turn" or "wom(en)", stays with the word. */
function wordPiece(word: string): Piece {
  let opening = OPENING.exec(word)?.[0] ?? "";
  let closing = CLOSING.exec(word.slice(opening.length))?.[0] ?? "";
  let core = word.slice(opening.length, word.length - closing.length);
  while (count(core, ")") > count(core, "(") && opening.endsWith("("))
    [opening, core] = [opening.slice(0, -1), `(${core}`];
  while (count(core, "(") > count(core, ")") && closing.startsWith(")"))
    [core, closing] = [`${core})`, closing.slice(1)];
  return { opening, core, closing };
}

export function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  PIECE.lastIndex = 0;
  for (let match = PIECE.exec(text); match; match = PIECE.exec(text)) {
    const [, bar, opening, exact, regex, closing, word] = match;
    if (regex) pieces.push({ opening, core: { kind: "regex", text: regex, exact: exact !== "" }, closing });
    else pieces.push(bar ? { opening: "", core: bar, closing: "" } : wordPiece(word));
  }
  return pieces;
}

function lexemeOf(text: string, isQuoted: boolean, hasOperators: boolean): Lexeme | undefined {
  if (text === "|") return { kind: "|" };
  if (/^=?\*+$/.test(text)) return { kind: "*" };
  if (!isQuoted && hasOperators && OPERATOR.test(text)) return { kind: text as "OR" | "AND" | "NOT" };
  if (!isQuoted && text.startsWith("NEAR/")) {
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

const isBracket = (lexeme: Lexeme | undefined): boolean => lexeme?.kind === "(" || lexeme?.kind === ")";

/** A bracket with no partner is punctuation, and so is a pair with nothing between. */
function withoutLoneBrackets(lexemes: Lexeme[]): Lexeme[] {
  const [kept, open] = [[] as Lexeme[], [] as Lexeme[]];
  for (const lexeme of lexemes) {
    if (lexeme.kind === "(") open.push(lexeme);
    const partner = lexeme.kind === ")" ? open.pop() : undefined;
    if (partner && kept.at(-1) === partner) kept.pop();
    else if (partner || lexeme.kind !== ")") kept.push(lexeme);
  }
  return kept.filter((lexeme) => !isBracket(lexeme) || !open.includes(lexeme));
}

/** OR, AND and NOT are words where they do not stand between two things to search for. */
function withOperatorsAsWords(lexemes: Lexeme[]): Lexeme[] {
  const result: Lexeme[] = [];
  const isWordOr = (lexeme: Lexeme | undefined, ...kinds: string[]): boolean =>
    ["text", "regex", "*", ...kinds].includes(lexeme?.kind ?? "");
  for (const [at, lexeme] of lexemes.entries()) {
    const [before, after, afterThat] = [result.at(-1), lexemes[at + 1], lexemes[at + 2]];
    if (!OPERATOR.test(lexeme.kind)) result.push(lexeme);
    else if (
      lexeme.kind === "AND" &&
      after?.kind === "NOT" &&
      isWordOr(before, ")") &&
      isWordOr(afterThat, "(", "near")
    )
      continue;
    else if (
      isWordOr(before, ")") &&
      isWordOr(after, "(", "OR", "AND", "NOT", ...(lexeme.kind === "NOT" ? ["near"] : []))
    )
      result.push(lexeme);
    else result.push({ kind: "text", text: lexeme.kind, exact: false });
  }
  return result;
}

export function lex(text: string): Lexeme[] {
  const pieces = piecesOf(text);
  const hasOperators = /\p{Ll}/u.test(text);
  const quotesIn = (marks: string): number => marks.replace(/[^"“„«”»]/g, "").length;
  // A last quote with no partner is punctuation.
  let quotesLeft = pieces.reduce((sum, { opening, closing }) => sum + quotesIn(opening + closing), 0) & ~1;
  let isQuoted = false;
  const lexemes: Lexeme[] = [];
  const addMarks = (marks: string): void => {
    for (const mark of marks) {
      if (quotesIn(mark) > 0 && quotesLeft-- > 0) isQuoted = !isQuoted;
      else if ((mark === "(" || mark === ")") && !isQuoted) lexemes.push({ kind: mark });
    }
  };
  for (const { opening, core, closing } of pieces) {
    addMarks(opening);
    const lexeme = typeof core === "string" ? lexemeOf(core, isQuoted, hasOperators) : core;
    if (lexeme) lexemes.push(lexeme);
    addMarks(closing);
  }
  return withOperatorsAsWords(withoutLoneBrackets(lexemes));
}
