import { piecesOf } from "./lex.js";

/** Marks the parameters of a search that was saved when queries had operators, brackets and quotes. */
const SYNTAX = ["syntax", "2"] as const;

/** Writes a query of index format 1, when those were words and punctuation, so that it finds what it found then. */
export function withoutOperators(text: string): string {
  const pieces = piecesOf(text);
  if (pieces.every(({ opening, core, closing }) => !opening && !closing && !/^(OR|AND|NOT)$/.test(String(core))))
    return text;
  const written = pieces.map(({ core }) =>
    typeof core === "string" ? core.replace(/^(OR|AND|NOT)$/, '"$1"') : `${core.exact ? "=" : ""}/${core.text}/`,
  );
  return written.filter(Boolean).join(" ");
}

export function toSaved(parameters: URLSearchParams): URLSearchParams {
  return new URLSearchParams([...parameters, [...SYNTAX]]);
}

export function fromSaved(saved: string): string {
  const parameters = new URLSearchParams(saved);
  if (!parameters.has(SYNTAX[0])) parameters.set("q", withoutOperators(parameters.get("q") ?? ""));
  parameters.delete(SYNTAX[0]);
  return parameters.toString();
}
