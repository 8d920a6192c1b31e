import { oneLine } from "../lines.js";
import type { Line } from "../schemas.js";

type Excerpt = Pick<Line, "left" | "hit" | "right">;

/** Enough context to hold most sentences. */
export const QUOTATION_CONTEXT = 45;

/** A stop after a short word may be an abbreviation's, as in "M. Smith" and "St. Paul". */
const SENTENCE_END = /(?<=[\p{L}\p{M}]{3}[)\]]?[.?!]['’"”»]?)\s+(?=['‘"“«]?\p{Lu})|\s*\n\n\s*/u;

/** A hit in its sentence. Where the context ends before the sentence does, an ellipsis says so. */
export function sentenceAround({ left, hit, right }: Excerpt, isCut: { left: boolean; right: boolean }): Excerpt {
  // The hit's own letters show whether a sentence ends at its edges.
  const before = (left + hit.slice(0, 1)).split(SENTENCE_END);
  const after = (hit.slice(-3) + right).split(SENTENCE_END);
  const opening = oneLine((before.at(-1) as string).slice(0, -1)).trimStart();
  const closing = oneLine(after[0].slice(hit.slice(-3).length)).trimEnd();
  return {
    left: before.length === 1 && isCut.left ? `… ${opening}` : opening,
    hit: oneLine(hit),
    right: after.length === 1 && isCut.right ? `${closing} …` : closing,
  };
}
