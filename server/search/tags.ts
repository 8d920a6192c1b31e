import { formOf } from "../../indexer/text/fold.js";
import type { Expansion } from "../query/expand.js";
import { ANY_WORD } from "../query/plan.js";
import { listsSpelling, splitSpelling } from "../query/request.js";

/**
 * The spelling of a whole hit: its query words' forms, with … for other words between them.
 * A damaged form counts as the spelling that it stands for.
 */
export function spellingOf({ matches }: Expansion, tags: number[]): string {
  const forms = tags.map((tag) => (tag === ANY_WORD ? "…" : (matches[tag].restored ?? matches[tag].form.form)));
  return forms.filter((form, at) => form !== "…" || forms[at - 1] !== "…").join(" ");
}

export function hasSpelling(expansion: Expansion, spelling: string): (tags: number[]) => boolean {
  const { matches } = expansion;
  if (splitSpelling(spelling).word !== undefined)
    return (tags) =>
      tags.some((tag) => tag !== ANY_WORD && listsSpelling([spelling], matches[tag].word, matches[tag].form.form));
  return (tags) => spellingOf(expansion, tags) === formOf(spelling);
}
