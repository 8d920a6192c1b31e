import type { Span } from "../../indexer/span.js";
import { sql } from "../../indexer/store/database.js";
import { deleteUnusedPlaces, type Place, placeId, type Quotation } from "../../indexer/store/places.js";
import type { IndexState } from "./state.js";

export interface Star extends Place {
  note: string;
  madeAt: string;
}

export function starsOf({ db }: IndexState): Star[] {
  const select =
    "SELECT places.*, note, made_at AS madeAt FROM stars JOIN places ON places.id = place ORDER BY document, at";
  return sql<Star>(db, select).all();
}

/** The stars that are not lost, each with its positions. */
export function starredSpans(state: IndexState): (Star & Span)[] {
  return starsOf(state)
    .filter(({ lost }) => !lost)
    .map((star) => ({ ...star, ...state.catalogue.spanOf(star) }));
}

export function starFinder(state: IndexState): (span: Span) => Star | undefined {
  const stars = new Map(starredSpans(state).map((star) => [`${star.start} ${star.end}`, star]));
  return ({ start, end }) => (stars.size > 0 ? stars.get(`${start} ${end}`) : undefined);
}

/** Without a `note`, a star keeps the one that it has. */
export function saveStar({ db }: IndexState, quotation: Quotation, note?: string): void {
  const insert = "INSERT INTO stars VALUES (?, coalesce(?, ''), ?) ON CONFLICT DO UPDATE SET note = coalesce(?, note)";
  sql(db, insert).run(placeId(db, quotation), note ?? null, new Date().toISOString(), note ?? null);
}

export function deleteStar({ db }: IndexState, place: number): void {
  sql(db, "DELETE FROM stars WHERE place = ?").run(place);
  deleteUnusedPlaces(db);
}
