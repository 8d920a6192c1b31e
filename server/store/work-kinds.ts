/** The kinds of work that a backup holds. Their names and fields are a released format: see docs/reference/backups.md. */
import { z } from "zod";
import type { TextIdentity } from "../../indexer/store/absent.js";
import {
  absentTexts,
  fillFromSheet,
  type PresentDocument,
  saveAbsent,
  textsWithWork,
} from "../../indexer/store/absent.js";
import { correctionsOf, VERDICTS } from "../../indexer/store/corrections.js";
import { type Db, sql } from "../../indexer/store/database.js";
import type { Quotation } from "../../indexer/store/places.js";
import { sheetValues, type UserMetadata } from "../../indexer/store/sheet-values.js";
import { textOf } from "../../indexer/store/text.js";
import { findUserTag, tagPlace, userTagId } from "./user-tags.js";

/** What a kind may ask of the index that takes a backup in. */
export interface Restoring {
  db: Db;
  documentOf(text: TextIdentity): PresentDocument | undefined;
  /** The id of the place where these words are now, or of a lost one. */
  placeOf(quotation: Quotation): number;
  remark(kind: "absent" | "differs", subject: string): void;
}

export interface WorkKind<Item = unknown> {
  /** The tables that hold it. */
  tables: string[];
  /** For one and for several. */
  nouns: [string, string];
  item: z.ZodType<Item>;
  read(db: Db): Item[];
  /** Adds an item, taking nothing away, and says whether the index lacked it. */
  add(into: Restoring, item: Item): boolean;
}

const kind = <Item>(definition: WorkKind<Item>): WorkKind => definition as WorkKind;

/** For a table of plain text columns and `made_at`. The columns together tell its rows apart. */
function plainRows(table: string, columns: string[], nouns: [string, string]): WorkKind {
  const list = columns.join(", ");
  const marks = columns.map(() => "?").join(", ");
  return kind<Record<string, string>>({
    tables: [table],
    nouns,
    item: z.object(Object.fromEntries([...columns, "madeAt"].map((column) => [column, z.string()]))),
    read: (db) => sql<Record<string, string>>(db, `SELECT ${list}, made_at AS madeAt FROM ${table} ORDER BY id`).all(),
    add({ db }, row) {
      const values = columns.map((column) => row[column]);
      if (sql(db, `SELECT 1 FROM ${table} WHERE (${list}) = (${marks})`).get(values)) return false;
      sql(db, `INSERT INTO ${table} (${list}, made_at) VALUES (${marks}, ?)`).run(...values, row.madeAt);
      return true;
    },
  });
}

const optionalText = z.string().optional();
const metadata = z.object({
  title: optionalText,
  author: optionalText,
  date: optionalText,
  dateSource: optionalText,
  language: optionalText,
  fields: z.record(z.string(), z.string()).optional(),
});
const textItem = z.object({
  name: z.string(),
  member: z.string(),
  fingerprint: z.string(),
  opening: z.string(),
  sheet: metadata.extend({ edits: metadata.optional(), sets: z.array(z.string().min(1)).optional() }),
});
export type BackedUpText = z.infer<typeof textItem>;

const quotation = z.object({
  document: z.string(),
  at: z.int().min(0),
  width: z.int().min(1),
  left: z.string(),
  text: z.string().min(1),
  right: z.string(),
});

function quoted({ document, at, width, left, text, right }: Quotation): Quotation {
  return { document, at, width, left, text, right };
}

const texts = kind({
  tables: ["documents", "absent_documents"],
  nouns: ["text's fields", "texts' fields"],
  item: textItem,
  read: (db) => [...textsWithWork(db, textOf(db)), ...absentTexts(db).map(({ id: _, ...text }) => text)],
  add({ db, documentOf, remark }, text) {
    const document = documentOf(text);
    if (!document) {
      saveAbsent(db, text);
      remark("absent", text.name);
      return false;
    }
    const before: UserMetadata = JSON.parse(document.fromSheet);
    let isNew = text.sheet.sets?.some((set) => !before.sets?.includes(set)) ?? false;
    for (const layer of [(own: UserMetadata) => own, (own: UserMetadata) => own.edits ?? {}]) {
      const stored = sheetValues(layer(before));
      for (const [key, { name, value }] of sheetValues(layer(text.sheet))) {
        if ((stored.get(key)?.value ?? value) !== value) remark("differs", `${name} of ${document.name} ("${value}")`);
        isNew ||= !stored.has(key);
      }
    }
    fillFromSheet(db, document, text.sheet);
    return isNew;
  },
});

const stars = kind({
  tables: ["stars"],
  nouns: ["star", "stars"],
  item: z.object({ note: z.string(), madeAt: z.string(), place: quotation }),
  read: (db) =>
    sql<Quotation & { note: string; madeAt: string }>(
      db,
      "SELECT places.*, note, made_at AS madeAt FROM stars JOIN places ON places.id = place ORDER BY document, at",
    )
      .all()
      .map(({ note, madeAt, ...place }) => ({ note, madeAt, place: quoted(place) })),
  add({ db, placeOf }, { note, madeAt, place }) {
    const id = placeOf(place);
    const storedNote = sql<{ note: string }>(db, "SELECT note FROM stars WHERE place = ?").get(id)?.note;
    if (storedNote?.includes(note)) return false;
    const both = note.includes(storedNote ?? "") ? note : `${storedNote}\n\n${note}`;
    sql(db, "INSERT INTO stars VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET note = excluded.note").run(id, both, madeAt);
    return true;
  },
});

const tags = kind({
  tables: ["tags"],
  nouns: ["tag", "tags"],
  item: z.object({ name: z.string().min(1), madeAt: z.string() }),
  read: (db) => sql<{ name: string; madeAt: string }>(db, "SELECT name, made_at AS madeAt FROM tags ORDER BY id").all(),
  add: ({ db }, { name, madeAt }) => !findUserTag(db, name) && userTagId(db, name, madeAt) > 0,
});

const tagged = kind({
  tables: ["tagged"],
  nouns: ["hit's tag", "hits' tags"],
  item: z.object({ tag: z.string().min(1), madeAt: z.string(), place: quotation }),
  read: (db) =>
    sql<Quotation & { tag: string; madeAt: string }>(
      db,
      `SELECT places.*, name AS tag, tagged.made_at AS madeAt
       FROM tagged JOIN tags ON tags.id = tagged.tag JOIN places ON places.id = place ORDER BY document, at, tags.id`,
    )
      .all()
      .map(({ tag, madeAt, ...place }) => ({ tag, madeAt, place: quoted(place) })),
  add: ({ db, placeOf }, { tag, madeAt, place }) => tagPlace(db, placeOf(place), userTagId(db, tag), madeAt),
});

const corrections = kind({
  tables: ["corrections"],
  nouns: ["correction", "corrections"],
  item: z.object({
    form: z.string().min(1),
    verdict: z.enum(VERDICTS),
    modern: z.string().min(1),
    lemmas: z.array(z.array(z.string())),
    language: z.string(),
    madeAt: z.string(),
    place: quotation.optional(),
  }),
  read: (db) =>
    correctionsOf(db).map(({ form, verdict, modern, lemmas, language, madeAt, place }) => ({
      ...{ form, verdict, modern, lemmas, language, madeAt },
      ...(place && { place: quoted(place) }),
    })),
  add({ db, placeOf }, { language, form, place, verdict, modern, lemmas, madeAt }) {
    const columns = "language, form, place, verdict, modern, lemmas";
    const values = [language, form, place ? placeOf(place) : null, verdict, modern, JSON.stringify(lemmas)];
    if (sql(db, `SELECT 1 FROM corrections WHERE (${columns}) IS (?, ?, ?, ?, ?, ?)`).get(values)) return false;
    sql(db, `INSERT INTO corrections (${columns}, made_at) VALUES (?, ?, ?, ?, ?, ?, ?)`).run(...values, madeAt);
    // Corrections apply in the order of their ids, and one that was made later must still overrule this.
    const later = "SELECT id FROM corrections WHERE language = ? AND form = ? AND made_at > ? ORDER BY id";
    for (const { id } of sql<{ id: number }>(db, later).all(language, form, madeAt)) {
      const copy = `INSERT INTO corrections (${columns}, made_at) SELECT ${columns}, made_at FROM corrections WHERE id = ?`;
      sql(db, copy).run(id);
      sql(db, "DELETE FROM corrections WHERE id = ?").run(id);
    }
    return true;
  },
});

/** In the order of the file. */
export const WORK_KINDS: Record<string, WorkKind> = {
  stars,
  tags,
  tagged,
  corrections,
  searches: plainRows("searches", ["name", "parameters"], ["saved search", "saved searches"]),
  olderNames: plainRows("older_names", ["modern", "older"], ["older name", "older names"]),
  texts,
};
