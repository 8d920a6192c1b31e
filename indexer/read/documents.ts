import type { Metadata, Part } from "../text/document.js";
import type { Input } from "./input.js";
import type { ReadOptions, SourceDocument } from "./source.js";

/** Begins a document. Its reader may go on filling `metadata` until the document ends. */
export interface DocumentStart {
  kind: "document";
  member?: string;
  metadata: Metadata;
}

export type ReadEvent = Part | DocumentStart;

/** A format's reader: a flat stream, in batches, in which each document's start comes before its parts. */
export type Reader = (input: Input, options: ReadOptions) => AsyncIterable<ReadEvent[]>;

/** Cuts a reader's stream into documents. Members that share a name are numbered, so none hides another. */
export async function* splitDocuments(batches: AsyncIterable<ReadEvent[]>): AsyncIterable<SourceDocument> {
  const iterator = batches[Symbol.asyncIterator]();
  const uses = new Map<string, number>();
  let batch: ReadEvent[] = [];
  let at = 0;

  async function refill(): Promise<boolean> {
    while (at === batch.length) {
      const next = await iterator.next();
      if (next.done) return false;
      batch = next.value;
      at = 0;
    }
    return true;
  }

  async function* parts(): AsyncIterable<Part> {
    while (at < batch.length || (await refill())) {
      const event = batch[at];
      if (event.kind === "document") return;
      at++;
      yield event;
    }
  }

  function unique(member: string): string {
    const count = (uses.get(member) ?? 0) + 1;
    uses.set(member, count);
    return count === 1 ? member : unique(`${member} (${count})`);
  }

  try {
    while (await refill()) {
      const event = batch[at++];
      if (event.kind !== "document") continue;
      const member = event.member === undefined ? {} : { member: unique(event.member) };
      yield { ...member, metadata: event.metadata, parts: parts() };
    }
  } finally {
    await iterator.return?.();
  }
}
