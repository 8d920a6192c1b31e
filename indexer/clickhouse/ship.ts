import { OlimError } from "../errors.js";
import { firstAtLeast } from "../sorted.js";
import { BARRIER } from "../store/codec.js";
import { engineOf, LOCAL_POSITIONS, type StoredEngine, saveEngine } from "../store/engine.js";
import { advanceRevision, type Db, sql } from "../store/open.js";
import { positionsOf, type Stretch } from "../store/postings.js";
import { allRows } from "./client.js";
import { type Cluster, MAX_ROOM, TEXT_BLOCK, table } from "./cluster.js";
import { addBlock, addWord, Insert, type Staged, stagedText } from "./rows.js";

interface Parcel extends Stretch {
  shard: number;
  /** How many rows of `words` it has been given. */
  rows: number;
}

export const clusterOf = (db: Db): Cluster => (engineOf(db) as StoredEngine<Cluster>).settings;

export function hasStagedText(db: Db): boolean {
  return sql(db, "SELECT 1 FROM documents WHERE start < ? LIMIT 1").get(LOCAL_POSITIONS) !== undefined;
}

/** Each document goes to the shard that has the least so far. */
function parcelsOf(db: Db, { shards }: Cluster): Parcel[] {
  const held = shards.map(() => 0);
  const totals = sql<{ shard: number; rows: number }>(
    db,
    "SELECT shard, sum(rows) AS rows FROM shipped GROUP BY shard",
  );
  for (const { shard, rows } of totals.all()) held[shard] = rows;
  return sql<Stretch>(db, "SELECT start, end FROM documents WHERE start < ? ORDER BY start")
    .all(LOCAL_POSITIONS)
    .map(({ start, end }) => {
      const shard = held.indexOf(Math.min(...held));
      held[shard] += end - start;
      return { start, end, shard, rows: 0 };
    });
}

function wordsFrom(text: Staged, position: number, step: 1 | -1, most = Number.POSITIVE_INFINITY): number {
  let count = 0;
  while (count < most && text.form(position + step * count) !== BARRIER) count++;
  return count;
}

async function sendWords(text: Staged, parcel: Parcel, insert: Insert): Promise<void> {
  for (let first = parcel.start; first < parcel.end; ) {
    const length = wordsFrom(text, first, 1);
    for (let lead = 0; lead < length; lead++) {
      const position = first + lead;
      addWord(insert, text, parcel.start, {
        form: text.form(position),
        position,
        width: 1,
        lead,
        room: length - lead - 1,
      });
      if (insert.full) await insert.send();
    }
    parcel.rows += length;
    first += length + 1;
  }
}

async function sendWideForms(db: Db, text: Staged, parcels: Parcel[], inserts: Insert[]): Promise<void> {
  const ends = parcels.map(({ end }) => end);
  const wide = "SELECT id, width FROM forms WHERE width > 1 AND id IN (SELECT form FROM postings)";
  for (const { id: form, width } of sql<{ id: number; width: number }>(db, wide).all()) {
    for (const position of positionsOf(db, form).between()) {
      const parcel = parcels[firstAtLeast(ends, position + 1)];
      const lead = wordsFrom(text, position - 1, -1, MAX_ROOM);
      const room = wordsFrom(text, position + width, 1, MAX_ROOM);
      addWord(inserts[parcel.shard], text, parcel.start, { form, position, width, lead, room });
      parcel.rows++;
      if (inserts[parcel.shard].full) await inserts[parcel.shard].send();
    }
  }
}

async function send(db: Db, cluster: Cluster, load: number, parcels: Parcel[]): Promise<void> {
  const text = stagedText(db);
  const [words, blocks] = (["words", "text"] as const).map((name) =>
    cluster.shards.map((shard) => new Insert(shard, table(cluster, name), load)),
  );
  for (const parcel of parcels) {
    await sendWords(text, parcel, words[parcel.shard]);
    for (let from = parcel.start; from < parcel.end; from += TEXT_BLOCK) {
      addBlock(blocks[parcel.shard], text, parcel, from);
      if (blocks[parcel.shard].full) await blocks[parcel.shard].send();
    }
  }
  await sendWideForms(db, text, parcels, words);
  for (const insert of [...words, ...blocks]) await insert.send();

  for (const [at, shard] of cluster.shards.entries()) {
    const [[stored]] = await allRows(shard, {
      sql: `SELECT count() FROM ${table(cluster, "words")} WHERE load = ${load}`,
    });
    const sent = parcels.reduce((sum, parcel) => sum + (parcel.shard === at ? parcel.rows : 0), 0);
    if (stored === sent) continue;
    const cause = `The ClickHouse shard ${shard} has ${stored} rows of a load of ${sent}`;
    throw new OlimError("engine_failed", `${cause}. Check that each address in --engine is a server of its own.`);
  }
}

/** Gives the documents their positions in this load, and empties the file of their text. */
function handOver(db: Db, load: number, parcels: Parcel[]): void {
  const shift = load * LOCAL_POSITIONS;
  for (const { start, shard, rows } of parcels)
    sql(db, "INSERT INTO shipped VALUES (?, ?, ?)").run(start + shift, shard, rows);
  const staged = `WHERE start < ${LOCAL_POSITIONS}`;
  db.exec(`
    UPDATE documents SET start = start + ${shift}, end = end + ${shift} ${staged};
    UPDATE pages SET start = start + ${shift} ${staged};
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
  const parcels = parcelsOf(db, cluster);
  await send(db, cluster, load, parcels);
  handOver(db, load, parcels);
  db.exec("COMMIT");
}
