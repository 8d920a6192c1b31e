import type { Pattern } from "./pattern.js";

/** What sets one CQP-like language apart from another. */
export interface Dialect {
  /** A test, to stand between square brackets, that a token is one of these. */
  isOneOf(spellings: string[]): string;
  /** The same for punctuation; none if the corpus has no such tokens. */
  punctuation?: string;
}

/** Joins alternatives into as few strings as there can be, of at most `bytes` each. */
export function alternations(escaped: string[], bytes: number): string[] {
  const joined: string[] = [];
  let free = 0;
  for (const one of escaped) {
    free -= Buffer.byteLength(one) + 1;
    if (free >= 0) {
      joined[joined.length - 1] += `|${one}`;
    } else {
      joined.push(one);
      free = bytes - Buffer.byteLength(one);
    }
  }
  return joined;
}

const hex = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;

/** For PCRE between double quotes. CQP misreads \" and a \\ before the closing quote, so these go by number. */
export function escapedForPcre(text: string): string {
  return text.replace(/["\\\p{Cc}]|([$()*+.?[\]^{|}])/gu, (character, plain) =>
    plain ? `\\${plain}` : hex(character),
  );
}

/** CQP's parser has a stack of 200, and each alternative of a choice takes a place. A bracket frees them as it closes. */
const MAX_ALTERNATIVES = 50;

function bracketed(alternatives: string[]): string {
  if (alternatives.length <= MAX_ALTERNATIVES) return `(${alternatives.join(" | ")})`;
  const half = alternatives.length >> 1;
  return bracketed([bracketed(alternatives.slice(0, half)), bracketed(alternatives.slice(half))]);
}

export function toCql(pattern: Pattern, dialect: Dialect): string {
  const { punctuation } = dialect;
  switch (pattern.kind) {
    case "token":
      return `[${dialect.isOneOf(pattern.spellings)}]`;
    case "word":
      return punctuation ? `[!(${punctuation})]` : "[]";
    case "pause":
      return punctuation ? `[${punctuation}]*` : "";
    case "gap":
      return pattern.maxTokens > 0 ? `[]{0,${pattern.maxTokens}}` : "";
    case "sequence":
      return pattern.parts
        .map((part) => toCql(part, dialect))
        .filter(Boolean)
        .join(" ");
    case "choice":
      return bracketed(
        pattern.parts.map((part) => (part.kind === "sequence" ? `(${toCql(part, dialect)})` : toCql(part, dialect))),
      );
  }
}
