/** The hits that the user has starred or tagged, whichever search they came from. */
import { type Place, QUOTED_WORDS } from "../../indexer/store/places.js";
import { flag, list, type Parsed, text } from "../query/parameters.js";
import type { Snapshot } from "../search/corpus.js";
import { NATURAL_ORDER } from "../store/catalogue.js";
import { locator } from "../store/layout.js";
import { starsOf } from "../store/stars.js";
import { taggedPlaces, userTagNamed } from "../store/user-tags.js";
import { citationText } from "./cite/citation.js";
import { citationAt } from "./cite/quote-hits.js";
import { contextOf, linkToSpan, oneLine } from "./lines.js";
import type { KeptHit } from "./schemas.js";
import { textFinder } from "./text-finder.js";
import type { Table } from "./write-table.js";

export const KEPT_PARAMETERS = {
  starred: flag("only starred hits"),
  tag: list("only hits with this tag; repeat it for any of several", "name"),
  find: text("only hits whose note, words, title or author have words that begin so", "words"),
};

export interface KeptPlace extends Place {
  star?: number;
  note: string;
  tags: string[];
}

/** In text order. */
export function keptPlaces(snapshot: Snapshot, { starred, tag, find }: Parsed<typeof KEPT_PARAMETERS>): KeptPlace[] {
  const { db, catalogue } = snapshot;
  const all = new Map<number, KeptPlace>(taggedPlaces(db).map((place) => [place.id, { ...place, note: "" }]));
  for (const star of starsOf(snapshot))
    all.set(star.id, { ...star, star: star.id, tags: all.get(star.id)?.tags ?? [] });
  const wanted = tag.map((name) => userTagNamed(db, name).name);
  const places = [...all.values()]
    .filter(({ star }) => !starred || star !== undefined)
    .filter(({ tags }) => wanted.length === 0 || tags.some((name) => wanted.includes(name)))
    .sort((a, b) => NATURAL_ORDER.compare(a.document, b.document) || a.at - b.at);
  const described = (place: KeptPlace): string => {
    const { title = "", author = "" } = place.lost ? {} : catalogue.named(place.document);
    return [place.note, oneLine(place.left + place.text + place.right), ...place.tags, title, author].join(" ");
  };
  return find === undefined ? places : textFinder(places, described)(find);
}

/** `address` is put before the links. A lost place has only the words that were saved with it. */
export async function keptHitsOf(
  snapshot: Snapshot,
  places: KeptPlace[],
  { address = "", context = QUOTED_WORDS }: { address?: string; context?: number } = {},
): Promise<KeptHit[]> {
  const { db, catalogue, engine } = snapshot;
  const spans = places.filter(({ lost }) => !lost).map(catalogue.spanOf);
  const text = spans.length > 0 ? await engine.text(spans, context + 1) : undefined;
  const locate = locator(db);
  return places.map(({ document: name, at, width, star, note, tags, ...place }) => {
    const marked = { document: name, at, width, star, note, tags };
    if (place.lost || !text) {
      const unknown = { title: name, author: "", date: "", page: "", inNote: false, link: "" };
      const citation = `${name}, which is gone or no longer has these words.`;
      return { left: place.left, hit: place.text, right: place.right, ...marked, ...unknown, citation, lost: true };
    }
    const [document, span] = [catalogue.named(name), catalogue.spanOf(marked)];
    const { title, author, date } = document;
    const { page, inNote } = locate(document, span.start);
    const where = { page, inNote, link: address + linkToSpan(catalogue, text, span) };
    const citation = citationText(citationAt(snapshot, { document: name, ...where }));
    return { ...contextOf(text, span, context), ...marked, title, author, date, ...where, citation, lost: false };
  });
}

const COLUMNS = ["left", "hit", "right", "note", "document", "title", "author", "date", "page", "link"] as const;

export function keptTable(items: KeptHit[]): Table<KeptHit> {
  return {
    columns: [...COLUMNS, "starred", "tags", "citation"],
    items,
    cells: (hit) => [
      ...COLUMNS.map((column, at) => (at < 3 ? oneLine(hit[column]) : hit[column]).trim()),
      hit.star === undefined ? "" : "yes",
      hit.tags.join("; "),
      hit.citation,
    ],
  };
}
