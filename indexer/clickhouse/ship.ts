import { OlimError } from "../errors.js";
import { firstAtLeast } from "../sorted.js";
import type { Span } from "../span.js";
import { BARRIER } from "../store/codec.js";
import { advanceRevision, type Db, sql } from "../store/database.js";
import { engineOf, LOCAL_POSITIONS, type StoredEngine, saveEngine } from "../store/engine.js";
import { positionsOf } from "../store/postings.js";
import { columnsOf, type TokenColumns } from "../store/text.js";
import { allRows } from "./client.js";
import { type Cluster, MAX_REACH, TEXT_BLOCK, table } from "./cluster.js";
import { addBlock, addWord, RowBuffer } from "./rows.js";

const CACHED_BLOCKS = 64;

/** A document of a load, with the shard that it goes to. */
interface Assignment extends Span {
  shard: number;
  /** How many rows of `words` it has been given. */
  rows: number;
}

export const clusterOf = (db: Db): Cluster => (engineOf(db) as StoredEngine<Cluster>).settings;

export function hasStagedText(db: Db): boolean {
  return sql(db, "SELECT 1 FROM documents WHERE start < ? LIMIT 1").get(LOCAL_POSITIONS) !== undefined;
}

/** Each document goes to the shard that has the least so far. */
function assignShards(db: Db, { shards }: Cluster): Assignment[] {
  const held = shards.map(() => 0);
  const totals = sql<{ shard: number; rows: number }>(
    db,
    "SELECT shard, sum(rows) AS rows FROM shipped GROUP BY shard",
  );
  for (const { shard, rows } of totals.all()) held[shard] = rows;
  return sql<Span>(db, "SELECT start, end FROM documents WHERE start < ? ORDER BY start")
    .all(LOCAL_POSITIONS)
    .map(({ start, end }) => {
      const shard = held.indexOf(Math.min(...held));
      held[shard] += end - start;
      return { start, end, shard, rows: 0 };
    });
}

function wordsFrom(text: TokenColumns, position: number, step: 1 | -1, limit = Number.POSITIVE_INFINITY): number {
  let count = 0;
  while (count < limit && text.form(position + step * count) !== BARRIER) count++;
  return count;
}

async function sendWords(text: TokenColumns, assignment: Assignment, insert: RowBuffer): Promise<void> {
  for (let first = assignment.start; first < assignment.end; ) {
    const length = wordsFrom(text, first, 1);
    for (let before = 0; before < length; before++) {
      const position = first + before;
      addWord(insert, text, assignment.start, {
        form: text.form(position),
        position,
        width: 1,
        before,
        after: length - before - 1,
      });
      if (insert.full) await insert.send();
    }
    assignment.rows += length;
    first += length + 1;
  }
}

async function sendWideForms(
  db: Db,
  text: TokenColumns,
  assignments: Assignment[],
  inserts: RowBuffer[],
): Promise<void> {
  const ends = assignments.map(({ end }) => end);
  const wide = "SELECT id, width FROM forms WHERE width > 1 AND id IN (SELECT form FROM postings)";
  for (const { id: form, width } of sql<{ id: number; width: number }>(db, wide).all()) {
    for (const position of positionsOf(db, form).between()) {
      const assignment = assignments[firstAtLeast(ends, position + 1)];
      const before = wordsFrom(text, position - 1, -1, MAX_REACH);
      const after = wordsFrom(text, position + width, 1, MAX_REACH);
      addWord(inserts[assignment.shard], text, assignment.start, { form, position, width, before, after });
      assignment.rows++;
      if (inserts[assignment.shard].full) await inserts[assignment.shard].send();
    }
  }
}

async function send(db: Db, cluster: Cluster, load: number, assignments: Assignment[]): Promise<void> {
  const text = columnsOf(db, CACHED_BLOCKS);
  const [words, blocks] = (["words", "text"] as const).map((name) =>
    cluster.shards.map((shard) => new RowBuffer(shard, table(cluster, name), load)),
  );
  for (const assignment of assignments) {
    await sendWords(text, assignment, words[assignment.shard]);
    for (let from = assignment.start; from < assignment.end; from += TEXT_BLOCK) {
      addBlock(blocks[assignment.shard], text, assignment, from);
      if (blocks[assignment.shard].full) await blocks[assignment.shard].send();
    }
  }
  await sendWideForms(db, text, assignments, words);
  for (const insert of [...words, ...blocks]) await insert.send();

  for (const [at, shard] of cluster.shards.entries()) {
    const [[stored]] = await allRows(shard, {
      sql: `SELECT count() FROM ${table(cluster, "words")} WHERE load = ${load}`,
    });
    const sent = assignments.reduce((sum, assignment) => sum + (assignment.shard === at ? assignment.rows : 0), 0);
    if (stored === sent) continue;
    const cause = `The ClickHouse shard ${shard} has ${stored} rows of a load of ${sent}`;
    throw new OlimError("engine_failed", `${cause}. Check that each address in --engine is a server of its own.`);
  }
}

/** Gives the documents their positions in this load, and empties the file of their text. */
function commitLoad(db: Db, load: number, assignments: Assignment[]): void {
  const shift = load * LOCAL_POSITIONS;
  for (const { start, shard, rows } of assignments)
    sql(db, "INSERT INTO shipped VALUES (?, ?, ?)").run(start + shift, shard, rows);
  const staged = `WHERE start < ${LOCAL_POSITIONS}`;
  db.exec(`
    UPDATE documents SET start = start + ${shift}, end = end + ${shift} ${staged};
    UPDATE foreign_passages SET start = start + ${shift}, end = end + ${shift} ${staged};
    UPDATE pages SET start = start + ${shift} ${staged};
    UPDATE scans SET start = start + ${shift} ${staged};
    UPDATE boxes SET start = start + ${shift} ${staged};
    UPDATE notes SET start = start + ${shift}, end = end + ${shift}, anchor = anchor + ${shift} ${staged};
    DELETE FROM postings; DELETE FROM blocks; DELETE FROM segments;`);
  advanceRevision(db);
}

/**
 * Moves the text that the file holds to the shards. Rows count only once the file names their load, which it does
 * in one transaction after the last has arrived. So a load that breaks off adds nothing, and is simply sent again.
 */
export async function ship(db: Db): Promise<void> {
  if (!hasStagedText(db)) return;
  const load = db
    .transaction(() => {
      const cluster = clusterOf(db);
      saveEngine(db, { kind: "clickhouse", settings: { ...cluster, loads: cluster.loads + 1 } });
      return cluster.loads + 1;
    })
    .immediate();
  db.exec("BEGIN IMMEDIATE");
  const cluster = clusterOf(db);
  const assignments = assignShards(db, cluster);
  await send(db, cluster, load, assignments);
  commitLoad(db, load, assignments);
  db.exec("COMMIT");
}
