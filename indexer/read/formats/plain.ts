import { decodeText } from "../decode.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";

const FORM_FEED = "\f";

/** The first page needs its label before the first form feed is reached. */
async function hasPages(input: Input, options: ReadOptions): Promise<boolean> {
  let suspected = false;
  for await (const chunk of input.chunks()) {
    suspected = chunk.includes(FORM_FEED);
    if (suspected) break;
  }
  if (!suspected) return false;
  // In UTF-16 that byte may be half of another character.
  for await (const text of decodeText(input, { ...options, warn() {} })) if (text.includes(FORM_FEED)) return true;
  return false;
}

export async function* readPlain(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  yield [{ kind: "document", metadata: {} }];
  let page = 1;
  let atLineStart = true;
  if (await hasPages(input, options)) yield [{ kind: "page", label: "1" }];
  for await (const piece of decodeText(input, options)) {
    const events: ReadEvent[] = [];
    for (const [place, text] of piece.split(FORM_FEED).entries()) {
      if (place > 0) {
        if (!atLineStart) events.push({ kind: "text", text: "\n" });
        events.push({ kind: "page", label: String(++page) });
        atLineStart = true;
      }
      if (!text) continue;
      events.push({ kind: "text", text });
      atLineStart = text.endsWith("\n");
    }
    yield events;
  }
}
