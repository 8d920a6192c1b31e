/** The stage that every format passes through: it parts the text from its apparatus, and leaves out what is no text. */

import type { Omission, Part } from "../../text/document.js";
import { tokenise } from "../../text/tokenise.js";
import type { ReadEvent } from "../documents.js";
import type { ReadOptions } from "../source.js";
import { TypedMarkup } from "./typed-markup.js";

/** Flattens notes: those inside a note follow it, and so do the pages that begin in it. */
function flatten(part: Part, options: ReadOptions, into: ReadEvent[], omittedAround?: Omission): void {
  if (part.kind !== "note") {
    into.push(part);
    return;
  }
  const omitted = options.keepAll ? undefined : (omittedAround ?? part.omitted);
  const own = part.parts.filter((inner) => inner.kind !== "page" && inner.kind !== "note");
  const text = own.map((inner) => ("text" in inner ? inner.text : "")).join("");
  if (omitted) {
    const words = options.omit ? tokenise(text, { elision: false }).length : 0;
    if (words > 0) options.omit?.(omitted, words);
  } else if (/[\p{L}\p{N}\p{Co}&]/u.test(text) || own.some(({ kind }) => kind === "edited"))
    into.push({ kind: "note", parts: own });
  for (const inner of part.parts) {
    if (inner.kind === "page" || inner.kind === "note") flatten(inner, options, into, omitted);
  }
}

/** `ownPages` is for a format that marks its pages itself, as TEI does. */
export async function* separateApparatus(
  batches: AsyncIterable<ReadEvent[]>,
  options: ReadOptions,
  ownPages: boolean,
): AsyncIterable<ReadEvent[]> {
  let markup: TypedMarkup | undefined;
  let events: ReadEvent[] = [];
  function drain(last: boolean): void {
    for (const part of markup?.drain(last) ?? []) flatten(part, options, events);
  }
  for await (const batch of batches) {
    for (const event of batch) {
      if (event.kind === "document") {
        drain(true);
        markup = new TypedMarkup({ metadata: event.metadata, ownPages });
        events.push(event);
      } else markup?.add(event);
    }
    drain(false);
    yield events;
    events = [];
  }
  drain(true);
  yield events;
}
