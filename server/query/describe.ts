import type { Alternative } from "./lex.js";
import type { Query, Slot } from "./parse.js";

function wordFor({ kind, text, exact }: Alternative): string {
  if (kind === "regex") return `a word that fits /${text}/`;
  return exact ? `the spelling “${text}”` : /[*?]/.test(text) ? `a word like “${text}”` : `“${text}”`;
}

function phraseFor(slots: Slot[]): string {
  const isPlain = (slot: Slot): boolean => slot.length === 1 && wordFor(slot[0]).startsWith("“");
  if (slots.every(isPlain))
    return `${slots.length > 1 ? "the phrase " : ""}“${slots.map(([{ text }]) => text).join(" ")}”`;
  return slots.map((slot) => (slot.length === 0 ? "any word" : slot.map(wordFor).join(" or "))).join(", then ");
}

/** How a query was read, in plain words: "“slave”, in the texts without “sugar”". */
export function describeQuery(query: Query): string {
  const part = (inner: Query): string =>
    inner.kind === "phrase" && !describeQuery(inner).includes(", then ")
      ? describeQuery(inner)
      : `(${describeQuery(inner)})`;
  switch (query.kind) {
    case "phrase":
      return phraseFor(query.slots);
    case "or":
      return query.queries.map(part).join(" or ");
    case "near":
      return `${part(query.left)} within ${query.distance} ${query.distance === 1 ? "word" : "words"} of ${part(query.right)}`;
    case "notNear":
      return `${part(query.left)} where ${part(query.right)} is not within ${query.distance} ${query.distance === 1 ? "word" : "words"}`;
    case "and":
      return `${part(query.left)} and ${part(query.right)}, in the texts that have both`;
    case "not":
      return `${part(query.left)}, in the texts without ${part(query.right)}`;
  }
}

/** One plain word needs no explaining. */
export function isSelfEvident(query: Query): boolean {
  return (
    query.kind === "phrase" &&
    query.slots.length === 1 &&
    query.slots[0].length === 1 &&
    describeQuery(query).startsWith("“")
  );
}
