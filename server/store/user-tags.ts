/** The tags that a user gives to hits. They have nothing to do with the numbers that a plan's terms are tagged with. */
import { OlimError } from "../../indexer/errors.js";
import type { Span } from "../../indexer/span.js";
import { type Db, sql } from "../../indexer/store/database.js";
import { deleteUnusedPlaces, type Place } from "../../indexer/store/places.js";
import { fieldKey } from "./catalogue.js";
import type { IndexState } from "./state.js";

export interface UserTag {
  id: number;
  name: string;
  /** How many passages have it. */
  hits: number;
}

export interface TaggedPlace extends Place {
  tags: string[];
}

/** The oldest first, so that a tag keeps its key when another is added. */
export function userTagsOf(db: Db): UserTag[] {
  const select = `SELECT id, name, coalesce(hits, 0) AS hits FROM tags
    LEFT JOIN (SELECT tag, count(*) AS hits FROM tagged GROUP BY tag) ON tag = id ORDER BY id`;
  return sql<UserTag>(db, select).all();
}

export function findUserTag(db: Db, name: string): Omit<UserTag, "hits"> | undefined {
  const tags = sql<Omit<UserTag, "hits">>(db, "SELECT id, name FROM tags").all();
  return tags.find((tag) => fieldKey(tag.name) === fieldKey(name));
}

export function userTagNamed(db: Db, name: string): Omit<UserTag, "hits"> {
  const tag = findUserTag(db, name);
  if (tag) return tag;
  const names = userTagsOf(db).map((own) => own.name);
  throw new OlimError(
    "not_found",
    `There is no tag "${name}". ${names.length > 0 ? `The tags are: ${names.join(", ")}.` : "Make one first."}`,
  );
}

/** The id of a tag, which is added if it is new. */
export function userTagId(db: Db, name: string, madeAt = new Date().toISOString()): number {
  const insert = "INSERT INTO tags (name, made_at) VALUES (?, ?)";
  return findUserTag(db, name)?.id ?? Number(sql(db, insert).run(name, madeAt).lastInsertRowid);
}

/** Says whether the place lacked it. */
export function tagPlace(db: Db, place: number, tag: number, madeAt = new Date().toISOString()): boolean {
  return sql(db, "INSERT OR IGNORE INTO tagged VALUES (?, ?, ?)").run(place, tag, madeAt).changes > 0;
}

/** Says whether the place had it. */
export function untagPlace(db: Db, place: number, tag: number): boolean {
  const { changes } = sql(db, "DELETE FROM tagged WHERE place = ? AND tag = ?").run(place, tag);
  deleteUnusedPlaces(db);
  return changes > 0;
}

export function deleteUserTag(db: Db, tag: number): number {
  const { changes } = sql(db, "DELETE FROM tagged WHERE tag = ?").run(tag);
  sql(db, "DELETE FROM tags WHERE id = ?").run(tag);
  deleteUnusedPlaces(db);
  return changes;
}

/** Under the name of another tag, the two become one. */
export function renameUserTag(db: Db, tag: number, name: string): void {
  const other = findUserTag(db, name);
  if (other && other.id !== tag) {
    sql(db, "UPDATE OR IGNORE tagged SET tag = ? WHERE tag = ?").run(other.id, tag);
    deleteUserTag(db, tag);
  } else sql(db, "UPDATE tags SET name = ? WHERE id = ?").run(name, tag);
}

export function taggedPlaces(db: Db): TaggedPlace[] {
  const select = `SELECT places.*, json_group_array(name ORDER BY tags.id) AS tags
    FROM tagged JOIN tags ON tags.id = tag JOIN places ON places.id = place GROUP BY place ORDER BY document, at`;
  const rows = sql<Place & { tags: string }>(db, select).all();
  return rows.map((row) => ({ ...row, tags: JSON.parse(row.tags) }));
}

/** The tagged places that are not lost, each with its positions. With `names`, those that have any of them. */
export function taggedSpans({ db, catalogue }: IndexState, names?: string[]): (TaggedPlace & Span)[] {
  const wanted = names?.map((name) => userTagNamed(db, name).name);
  return taggedPlaces(db)
    .filter(({ lost, tags }) => !lost && (!wanted || tags.some((tag) => wanted.includes(tag))))
    .map((place) => ({ ...place, ...catalogue.spanOf(place) }));
}

export function userTagFinder(state: IndexState): (span: Span) => string[] | undefined {
  const places = new Map(taggedSpans(state).map(({ start, end, tags }) => [`${start} ${end}`, tags]));
  return ({ start, end }) => (places.size > 0 ? places.get(`${start} ${end}`) : undefined);
}
