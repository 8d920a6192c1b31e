import { OlimError } from "../../indexer/errors.js";
import { type Corpus, readThenWrite } from "../search/corpus.js";
import type { Anchor } from "../store/catalogue.js";
import { saveStar } from "../store/stars.js";
import { quoteAnchor } from "./quote.js";

const MAX_NOTE_LENGTH = 10_000;

/** Stars a span. Without a `note`, it keeps the one that it has. */
export async function star(corpus: Corpus, anchor: Anchor, note?: string): Promise<void> {
  if (note !== undefined && note.length > MAX_NOTE_LENGTH) {
    throw new OlimError("over_limit", `A note may have ${MAX_NOTE_LENGTH} characters. Go back and shorten it.`);
  }
  await readThenWrite(
    corpus,
    (snapshot) => quoteAnchor(snapshot, anchor),
    (snapshot, quotation) => saveStar(snapshot, quotation, note),
  );
}
