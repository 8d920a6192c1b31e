import { OlimError } from "../../indexer/errors.js";
import { BARRIER } from "../../indexer/store/codec.js";
import { QUOTED_WORDS, type Quotation, quote } from "../../indexer/store/places.js";
import type { Snapshot } from "../search/corpus.js";
import type { Anchor } from "../store/catalogue.js";

/** The words at an anchor with their context, by which they are found again after re-indexing. */
export async function quoteAnchor(
  { catalogue, engine }: Snapshot,
  { document: name, at, width }: Anchor,
): Promise<Quotation> {
  const document = catalogue.named(name);
  const start = Math.min(document.start + at, document.end - 1);
  const span = { start, end: start + width };
  const text = await engine.text([span], QUOTED_WORDS + 1);
  if (text.formAt(start) === BARRIER || text.reach(start, width - 1) !== span.end - 1) {
    throw new OlimError(
      "not_found",
      `"${name}" has no such place. The text may have changed; search for the words again.`,
    );
  }
  return quote(text, document, span);
}
