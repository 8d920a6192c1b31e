/** The user's work on a text that has left the index waits for it, and goes back to it under whatever name it returns. */
import { systemCode } from "../errors.js";
import type { Span } from "../span.js";
import { overlapOf, sketchOf } from "../text/sketch.js";
import { type Db, sql } from "./database.js";
import { describeDocument } from "./documents.js";
import { findAgain, movePlace, type Place } from "./places.js";
import { mergeSheets, type UserMetadata } from "./sheet-values.js";
import { openingOf, type Text, textOf } from "./text.js";

/** What a text is known by, in any index. */
export interface TextIdentity {
  name: string;
  member: string;
  /** Of its file. */
  fingerprint: string;
  /** Its first words; empty if they are in another engine. */
  opening: string;
}

export interface DescribedText extends TextIdentity {
  sheet: UserMetadata;
}

export interface PresentDocument extends Span {
  id: number;
  name: string;
  member: string;
  fingerprint: string;
  sourceName: string;
  fromFile: string;
  fromSheet: string;
}

const OPENING_LENGTH = 200;
const SELECT_PRESENT = `SELECT documents.id, documents.name, member, fingerprint, sources.name AS sourceName, start, end,
  from_file AS fromFile, from_sheet AS fromSheet FROM documents JOIN sources ON sources.id = source`;
const HAS_WORK = "(from_sheet != '{}' OR documents.name IN (SELECT document FROM places))";

function described(text: Text, document: PresentDocument): DescribedText {
  const { name, member, fingerprint, fromSheet } = document;
  let opening = "";
  try {
    opening = openingOf(text, document, OPENING_LENGTH).replace(/\s+/g, " ").trim();
  } catch (error) {
    // The work can still be rescued from an index whose text is damaged.
    if (!systemCode(error).startsWith("SQLITE_CORRUPT")) throw error;
  }
  return { name, member, fingerprint, opening, sheet: JSON.parse(fromSheet) };
}

/** The documents that have values that the user gave, or passages that they marked. */
export function textsWithWork(db: Db, text: Text, ids?: number[]): DescribedText[] {
  const documents = ids
    ? ids.flatMap((id) => sql<PresentDocument>(db, `${SELECT_PRESENT} WHERE documents.id = ? AND ${HAS_WORK}`).all(id))
    : sql<PresentDocument>(db, `${SELECT_PRESENT} WHERE ${HAS_WORK} ORDER BY 2`).all();
  return documents.map((document) => described(text, document));
}

export function absentTexts(db: Db): (DescribedText & { id: number })[] {
  const select = "SELECT id, name, member, fingerprint, opening, from_sheet AS sheet FROM absent_documents ORDER BY id";
  return sql<TextIdentity & { id: number; sheet: string }>(db, select)
    .all()
    .map((row) => ({ ...row, sheet: JSON.parse(row.sheet) }));
}

export function saveAbsent(db: Db, { name, member, fingerprint, opening, sheet }: DescribedText): void {
  const insert = `INSERT INTO absent_documents (name, member, fingerprint, opening, from_sheet) VALUES (?, ?, ?, ?, ?)
    ON CONFLICT DO UPDATE SET from_sheet = excluded.from_sheet`;
  sql(db, insert).run(name, member, fingerprint, opening, JSON.stringify(sheet));
}

/** To be called before documents are removed or replaced, while their text and their file's fingerprint are there. */
export function setWorkAside(db: Db, documents: { id: number }[]): void {
  if (documents.length === 0) return;
  const ids = documents.map(({ id }) => id);
  for (const text of textsWithWork(db, textOf(db), ids)) saveAbsent(db, text);
}

/**
 * Finds the document with the same contents, or else the one with the same name if it has half the opening words.
 * The name comes first if the other is not `isNew`, since it is then a twin that was there all along.
 */
export function documentFinder(
  db: Db,
  text: Text,
  isNew: (name: string) => boolean = () => true,
): (identity: TextIdentity) => PresentDocument | undefined {
  const documents = sql<PresentDocument>(db, SELECT_PRESENT).all();
  const contentKey = ({ fingerprint, member }: PresentDocument | TextIdentity): string => `${fingerprint} ${member}`;
  const byName = new Map(documents.map((document) => [document.name.normalize("NFC"), document]));
  const byContent = new Map(documents.filter(({ fingerprint }) => fingerprint).map((own) => [contentKey(own), own]));
  const hasOpening = (document: PresentDocument, opening: string): boolean => {
    const own = openingOf(text, document);
    const { first, shared } = overlapOf(sketchOf(opening, Infinity), sketchOf(own, Infinity), Infinity);
    return own === "" || 2 * shared >= first;
  };
  return (identity) => {
    const namesake = byName.get(identity.name.normalize("NFC"));
    if (namesake && contentKey(namesake) === contentKey(identity)) return namesake;
    const same = byContent.get(contentKey(identity));
    if (same && isNew(same.name)) return same;
    return namesake && hasOpening(namesake, identity.opening) ? namesake : same;
  };
}

/** Gives a document the values that it lacks. */
export function fillFromSheet(db: Db, document: PresentDocument, sheet: UserMetadata): void {
  const merged = mergeSheets(sheet, JSON.parse(document.fromSheet));
  describeDocument(db, document.id, document.sourceName, JSON.parse(document.fromFile), merged);
  document.fromSheet = JSON.stringify(merged);
}

/** Gives the work that waits to the texts that have come back. */
export function returnWork(db: Db, written: Set<string>): void {
  const absent = absentTexts(db);
  if (absent.length === 0) return;
  const text = textOf(db);
  const find = documentFinder(db, text, (name) => written.has(name));
  for (const waiting of absent.toReversed()) {
    const document = find(waiting);
    if (!document) continue;
    fillFromSheet(db, document, waiting.sheet);
    let isAllBack = true;
    for (const place of sql<Place>(db, "SELECT * FROM places WHERE document = ? AND lost").all(waiting.name)) {
      const at = findAgain(db, text, { ...place, document: document.name });
      if (at === undefined) isAllBack = false;
      else movePlace(db, place.id, document.name, at);
    }
    // An edited text may lack some words that its earlier self, if that ever returns, still has.
    if (isAllBack || document.fingerprint === waiting.fingerprint)
      sql(db, "DELETE FROM absent_documents WHERE id = ?").run(waiting.id);
  }
}
