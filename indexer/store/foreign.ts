import type { Span } from "../span.js";
import { BARRIER } from "./codec.js";
import { type Db, sql } from "./database.js";
import { LOCAL_POSITIONS } from "./engine.js";
import { formById, formId } from "./forms.js";
import { moveOccurrences } from "./relabel.js";
import { columnsOf } from "./text.js";

/** A stretch of a document that is in another language than the rest. Its words are forms of that language. */
export interface ForeignPassage extends Span {
  language: number;
  /** 1 if the text's markup says so, 0 if it was detected. */
  stated: number;
}

const CACHED_BLOCKS = 4;

/** Those in the text that the file itself holds, from a position on. */
export function foreignPassagesOf(db: Db, from = 0, to = LOCAL_POSITIONS): ForeignPassage[] {
  const select =
    "SELECT start, end, language, stated FROM foreign_passages WHERE start >= ? AND start < ? ORDER BY start";
  return sql<ForeignPassage>(db, select).all(from, to);
}

/** Makes the words of rising spans forms of each span's language. Returns the forms whose counts have changed. */
function moveToLanguage(db: Db, spans: (Span & { language: number })[]): number[] {
  const columns = columnsOf(db, CACHED_BLOCKS);
  const byForm = new Map<number, Map<number, number[]>>();
  for (const { start, end, language } of spans) {
    for (let at = start; at < end; at++) {
      const form = columns.form(at);
      const own = byForm.get(form) ?? new Map<number, number[]>();
      if (form !== BARRIER && !own.get(language)?.push(at)) byForm.set(form, own.set(language, [at]));
    }
  }
  const moves = new Map<number, Map<number, number[]>>();
  for (const [id, byLanguage] of byForm) {
    const form = formById(db, id);
    moves.set(
      id,
      new Map([...byLanguage].map(([language, at]) => [formId(db, { ...form, language, damage: "" }), at])),
    );
  }
  moveOccurrences(db, moves);
  return [...moves].flatMap(([id, targets]) => [id, ...targets.keys()]);
}

export function addForeignPassages(db: Db, passages: ForeignPassage[]): number[] {
  const insert = sql(db, "INSERT INTO foreign_passages VALUES (:start, :end, :language, :stated)");
  for (const passage of passages) insert.run(passage);
  return moveToLanguage(
    db,
    passages.toSorted((a, b) => a.start - b.start),
  );
}

/** Gives rising passages back to the language of their documents. */
export function removeForeignPassages(db: Db, passages: Span[], host: number): number[] {
  for (const { start } of passages) sql(db, "DELETE FROM foreign_passages WHERE start = ?").run(start);
  return moveToLanguage(
    db,
    passages.map(({ start, end }) => ({ start, end, language: host })),
  );
}

/** What is left of a text between the foreign passages in it. */
export function withoutForeignPassages(db: Db, { start, end }: Span): Span[] {
  const select = "SELECT coalesce(max(start), 0) FROM foreign_passages WHERE start <= ?";
  const passages = foreignPassagesOf(db, sql<number>(db, select).pluck().get(start), end);
  return [{ end: start }, ...passages]
    .map((before, at) => ({ start: Math.max(start, before.end), end: passages[at]?.start ?? end }))
    .filter((span) => span.start < span.end);
}
