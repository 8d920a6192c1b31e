import type { Span } from "../span.js";
import { formOf, plain } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";
import { BARRIER } from "./codec.js";
import { type Db, sql } from "./database.js";
import { retokenisedFinder } from "./retokenised.js";
import { type Text, textOf } from "./text.js";

/** A passage that a user has starred, tagged or corrected. It quotes the text, so that it can be found again. */
export interface Place {
  id: number;
  document: string;
  /** Words from the document's start. */
  at: number;
  width: number;
  left: string;
  text: string;
  right: string;
  /** Its document is gone, or no longer has these words. It is kept in case they come back. */
  lost: number;
}

export type Quotation = Omit<Place, "id" | "lost">;

export const QUOTED_WORDS = 8;

export function quote(text: Text, document: { name: string; start: number }, { start, end }: Span): Quotation {
  const from = text.reach(start, -QUOTED_WORDS);
  const to = text.reach(end - 1, QUOTED_WORDS) + 1;
  return {
    document: document.name,
    at: start - document.start,
    width: end - start,
    left: from < start ? text.between(from, start) + text.gapBefore(start) : "",
    text: text.between(start, end),
    right: to > end ? text.gapBefore(end) + text.between(end, to) : "",
  };
}

/** The id of a place, which is added if it is new. */
export function placeId(db: Db, { document, at, width, left, text, right }: Quotation, lost = 0): number {
  const select =
    "SELECT id FROM places WHERE document = ? AND at = ? AND width = ? AND lost = ? AND (NOT lost OR text = ?)";
  const insert = "INSERT INTO places (document, at, width, left, text, right, lost) VALUES (?, ?, ?, ?, ?, ?, ?)";
  const found = sql<{ id: number }>(db, select).get(document, at, width, lost, text);
  return found?.id ?? Number(sql(db, insert).run(document, at, width, left, text, right, lost).lastInsertRowid);
}

export function deleteUnusedPlaces(db: Db): void {
  db.exec(`DELETE FROM places WHERE id NOT IN (SELECT place FROM stars) AND id NOT IN (SELECT place FROM tagged)
    AND id NOT IN (SELECT place FROM corrections WHERE place IS NOT NULL)`);
}

function quotedForms({ left, text, right }: Quotation, elision: number): string[][] {
  return [left, text, right].map((quoted) => wordsIn(quoted, { elision: elision === 1 }).map(formOf));
}

type NamedDocument = Span & { name: string; elision: number };

function documentNamed(db: Db, name: string): NamedDocument | undefined {
  const select = `SELECT documents.name, start, end, elision FROM documents JOIN languages ON languages.id = language
    WHERE documents.name = ?`;
  return sql<NamedDocument>(db, select).get(name);
}

/** Finds a quotation in a text that may have changed: where most of its context matches, at least half. The nearest wins a tie. */
export function findAgain(db: Db, text: Text, place: Quotation): number | undefined {
  const document = documentNamed(db, place.document);
  if (!document) return undefined;
  const [left, own, right] = quotedForms(place, document.elision);
  const agreeing = (words: string[], from: number): number =>
    words.filter((word, i) => text.formAt(from + i) !== BARRIER && text.spelling(text.formAt(from + i)) === word)
      .length;

  const meant = document.start + place.at;
  const all = [...left, ...own, ...right];
  if (meant < document.end && agreeing(all, meant - left.length) === all.length) return place.at;

  let best: { at: number; score: number } | undefined;
  for (let start = document.start; start < document.end; start++) {
    if (text.spelling(text.formAt(start)) !== own[0] || agreeing(own, start) < own.length) continue;
    const neighbours = agreeing(left, start - left.length) + agreeing(right, start + own.length);
    const at = start - document.start;
    const score = neighbours - Math.abs(at - place.at) / (document.end + place.at + 1);
    if (2 * neighbours >= left.length + right.length && (!best || score > best.score)) best = { at, score };
  }
  return best?.at;
}

export function movePlace(db: Db, id: number, document: string, at: number): void {
  sql(db, "UPDATE places SET document = ?, at = ?, lost = 0 WHERE id = ?").run(document, at, id);
}

/** Quotes a place afresh, for words that are cut differently now. A correction on it takes the new form. */
function requote(db: Db, text: Text, { id }: Place, document: NamedDocument, span: Span): void {
  const now = quote(text, document, span);
  const update = "UPDATE places SET at = ?, width = ?, left = ?, text = ?, right = ?, lost = 0 WHERE id = ?";
  sql(db, update).run(now.at, now.width, now.left, now.text, now.right, id);
  const form = plain(quotedForms(now, document.elision)[1].join(" "));
  sql(db, "UPDATE corrections SET form = ? WHERE place = ?").run(form, id);
}

function followRetokenised(db: Db, text: Text, places: Place[]): void {
  for (const name of new Set(places.map(({ document }) => document))) {
    const document = documentNamed(db, name);
    if (!document) continue;
    const find = retokenisedFinder(text, document);
    for (const place of places.filter((own) => own.document === name)) {
      const span = find(quotedForms(place, document.elision), place.at);
      if (span) requote(db, text, place, document, span);
    }
  }
}

/** Fewer words than this could be anywhere by chance. */
const MIN_MOVED_WORDS = 6;

/** Looks for whole quotations in other documents, in one pass over them. One that is in two places is not moved. */
function followElsewhere(db: Db, text: Text, places: Place[], documentNames: Set<string>): void {
  const select = "SELECT documents.name, start, end, elision FROM documents JOIN languages ON languages.id = language";
  const documents = sql<NamedDocument>(db, select)
    .all()
    .filter(({ name }) => documentNames.has(name));
  const found = new Map<Place, { name: string; at: number }[]>(places.map((place) => [place, []]));
  for (const elision of new Set(documents.map((document) => document.elision))) {
    const byFirstWord = new Map<string, { place: Place; words: string[]; before: number }[]>();
    for (const place of places) {
      const [left, own, right] = quotedForms(place, elision);
      const words = [...left, ...own, ...right];
      if (words.length < MIN_MOVED_WORDS) continue;
      byFirstWord.set(words[0], [...(byFirstWord.get(words[0]) ?? []), { place, words, before: left.length }]);
    }
    for (const { name, start, end } of documents.filter((document) => document.elision === elision)) {
      for (let at = start; at < end && byFirstWord.size > 0; at++) {
        for (const { place, words, before } of byFirstWord.get(text.spelling(text.formAt(at))) ?? []) {
          if (words.every((word, i) => text.spelling(text.formAt(at + i)) === word))
            found.get(place)?.push({ name, at: at + before - start });
        }
      }
    }
  }
  for (const [{ id }, [only, other]] of found) if (only && !other) movePlace(db, id, only.name, only.at);
}

/**
 * Moves the places in these documents to where their words now stand, which is another of them if a file was split or
 * its rows have shifted. Returns the ids of those that their own document no longer has.
 */
export function followPlaces(db: Db, documentNames: string[]): number[] {
  const [text, names] = [textOf(db), new Set(documentNames)];
  const missing: Place[] = [];
  for (const name of names) {
    for (const place of sql<Place>(db, "SELECT * FROM places WHERE document = ?").all(name)) {
      const at = findAgain(db, text, place);
      const document = documentNamed(db, name);
      // Its characters may be the same, and yet fewer words than they were.
      const width = document ? quotedForms(place, document.elision)[1].length : 0;
      if (at === undefined || !document) {
        sql(db, "UPDATE places SET lost = 1 WHERE id = ?").run(place.id);
        missing.push(place);
      } else if (width > 0 && width !== place.width) {
        requote(db, text, place, document, { start: document.start + at, end: document.start + at + width });
      } else movePlace(db, place.id, name, at);
    }
  }
  const newlyLost = missing.filter(({ lost }) => !lost);
  if (newlyLost.length > 0) followElsewhere(db, text, newlyLost, names);
  followRetokenised(
    db,
    text,
    newlyLost.filter(({ id }) => isLost(db, id)),
  );
  return missing.map(({ id }) => id);
}

export function isLost(db: Db, id: number): boolean {
  return sql(db, "SELECT 1 FROM places WHERE id = ? AND lost").get(id) !== undefined;
}
