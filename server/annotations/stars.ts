import { OlimError } from "../../indexer/errors.js";
import { BARRIER } from "../../indexer/store/codec.js";
import { sql } from "../../indexer/store/database.js";
import {
  deleteUnusedPlaces,
  type Place,
  placeId,
  QUOTED_WORDS,
  type Quotation,
  quote,
} from "../../indexer/store/places.js";
import { fetchText } from "../engines/remote.js";
import type { Snapshot } from "../search/corpus.js";

/** A stretch of a document, as links and forms name it. */
export interface Anchor {
  document: string;
  at: number;
  width: number;
}

export interface Star extends Place {
  note: string;
  madeAt: string;
}

export const LONGEST_NOTE = 10_000;

export function starsOf({ db }: Snapshot): Star[] {
  const select =
    "SELECT places.*, note, made_at AS madeAt FROM stars JOIN places ON places.id = place ORDER BY document, at";
  return sql<Star>(db, select).all();
}

/** The stars that are in the texts, by "start end". */
export function starredSpans(snapshot: Snapshot): Map<string, Star> {
  const entries = starsOf(snapshot)
    .filter(({ lost }) => !lost)
    .map((star): [string, Star] => {
      const start = snapshot.catalogue.named(star.document).start + star.at;
      return [`${start} ${start + star.width}`, star];
    });
  return new Map(entries);
}

/** Brings the text that `quoteSpot` will read, if it is on another server. */
export async function fetchSpot({ catalogue, engine }: Snapshot, { document, at, width }: Anchor): Promise<void> {
  const { start, end } = catalogue.named(document);
  const first = Math.min(start + at, end - 1);
  await fetchText(engine, [{ start: first, end: first + width }], QUOTED_WORDS + 1);
}

export function quoteAnchor(
  { catalogue, engine: { text } }: Snapshot,
  { document: name, at, width }: Anchor,
): Quotation {
  const document = catalogue.named(name);
  const start = document.start + at;
  if (start >= document.end || text.formAt(start) === BARRIER || text.reach(start, width - 1) !== start + width - 1) {
    throw new OlimError(
      "not_found",
      `"${name}" has no such place. The text may have changed; search for the words again.`,
    );
  }
  return quote(text, document, { start, end: start + width });
}

/** Stars a stretch. Without a `note`, it keeps the one that it has. */
export function star(snapshot: Snapshot, anchor: Anchor, note?: string): void {
  if (note !== undefined && note.length > LONGEST_NOTE) {
    throw new OlimError("over_limit", `A note may have ${LONGEST_NOTE} characters. Go back and shorten it.`);
  }
  const place = placeId(snapshot.db, quoteAnchor(snapshot, anchor));
  const insert = "INSERT INTO stars VALUES (?, coalesce(?, ''), ?) ON CONFLICT DO UPDATE SET note = coalesce(?, note)";
  sql(snapshot.db, insert).run(place, note ?? null, new Date().toISOString(), note ?? null);
}

export function unstar({ db }: Snapshot, place: number): void {
  sql(db, "DELETE FROM stars WHERE place = ?").run(place);
  deleteUnusedPlaces(db);
}
