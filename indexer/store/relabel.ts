import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import { AS_FORM, BLOCK, decodeForms, decodeLayout, encodeNumbers } from "./codec.js";
import { type Db, sql } from "./database.js";
import { addToCounts, formById, formId } from "./forms.js";
import { addPositions, editPostings, positionsOf, segmentsOf } from "./postings.js";

/** For each `damage`, the rising positions of one form that are to have it. */
export type Relabelling = Map<string, number[]>;

function removePositions(db: Db, form: number, positions: number[], segments: Span[]): void {
  for (const { start, end } of segments) {
    if (end <= positions[0] || start > positions[positions.length - 1]) continue;
    editPostings(db, form, start, (old) => old.filter((at) => positions[firstAtLeast(positions, at)] !== at));
  }
}

/** Writes the new form of each position into the blocks, and moves the counts of capitals along. */
function rewriteBlocks(db: Db, moves: Map<number, number[]>): void {
  const tallies = new Map<number, { inLowerCase: number; asName: number }>();
  const tally = (form: number, print: number, sign: number): void => {
    const own = tallies.get(form) ?? { inLowerCase: 0, asName: 0 };
    own.inLowerCase += sign * Number(print === AS_FORM);
    own.asName += sign * (print & 1);
    tallies.set(form, own);
  };
  for (const [block, pairs] of moves) {
    const select = sql<{ forms: Buffer; layout: Buffer }>(db, "SELECT forms, layout FROM blocks WHERE id = ?");
    const row = select.get(block) as { forms: Buffer; layout: Buffer };
    const [forms, { prints }] = [decodeForms(row.forms), decodeLayout(row.layout)];
    for (let i = 0; i < pairs.length; i += 2) {
      const [offset, form] = [pairs[i], pairs[i + 1]];
      tally(forms[offset], prints[offset], -1);
      tally(form, prints[offset], 1);
      forms[offset] = form;
    }
    sql(db, "UPDATE blocks SET forms = ? WHERE id = ?").run(encodeNumbers(forms), block);
  }
  for (const [form, { inLowerCase, asName }] of tallies) addToCounts(db, form, 0, inLowerCase, asName);
}

/**
 * Moves occurrences of single words to other rows of `forms` with the same spelling: from each form, to each target,
 * these rising positions. A row that is left empty stays until `deleteUnusedForms`.
 */
export function moveOccurrences(db: Db, changes: Map<number, Map<number, number[]>>): void {
  const segments = segmentsOf(db);
  /** By block: an offset and its new form, in turn. */
  const moves = new Map<number, number[]>();
  for (const [id, byTarget] of changes) {
    removePositions(
      db,
      id,
      [...byTarget.values()].flat().sort((a, b) => a - b),
      segments,
    );
    for (const [target, positions] of byTarget) {
      addPositions(db, target, positions, segments);
      for (const position of positions) {
        const block = Math.floor(position / BLOCK);
        if (!moves.has(block)) moves.set(block, []);
        moves.get(block)?.push(position % BLOCK, target);
      }
    }
  }
  rewriteBlocks(db, moves);
}

/** Moves occurrences to the rows that have the same spelling and another `damage`. */
export function relabel(db: Db, changes: Map<number, Relabelling>): void {
  const moves = new Map<number, Map<number, number[]>>();
  // Most damaged forms occur once. Until such a row has readings it can simply be renamed, if its spelling has no other.
  const rename = sql(
    db,
    `UPDATE forms AS own SET damage = ? WHERE id = ? AND count = ? AND read_as IS NULL
       AND NOT EXISTS (SELECT 1 FROM forms WHERE language = own.language AND plain = own.plain AND id != own.id)`,
  );
  for (const [id, byDamage] of changes) {
    const [[only, { length }]] = byDamage;
    if (rename.run(only, id, length).changes > 0) continue;
    const form = formById(db, id);
    moves.set(id, new Map([...byDamage].map(([damage, at]) => [formId(db, { ...form, damage }), at])));
  }
  moveOccurrences(db, moves);
}

/** Takes all marks of damage off the text of a language that the file itself holds. Says whether there were any. */
export function clearDamage(db: Db, language: number): boolean {
  const select =
    "SELECT id, width FROM forms WHERE language = ? AND damage != '' AND id IN (SELECT form FROM postings)";
  const segments = segmentsOf(db);
  const changes = new Map<number, Relabelling>();
  const rows = sql<{ id: number; width: number }>(db, select).all(language);
  for (const { id, width } of rows) {
    const positions = Array.from(positionsOf(db, id).between());
    if (width === 1) changes.set(id, new Map([["", positions]]));
    else removePositions(db, id, positions, segments);
  }
  relabel(db, changes);
  return rows.length > 0;
}
