import { AS_FORM } from "../store/codec.js";
import { advanceRevision, type Db, sql } from "../store/database.js";
import { LOCAL_POSITIONS } from "../store/engine.js";
import { addToCounts } from "../store/forms.js";
import { deleteUnusedForms } from "../store/readings.js";
import { rowsByLoad } from "./check.js";
import { allRows, execute } from "./client.js";
import { type Cluster, TABLES, table } from "./cluster.js";
import { clusterOf } from "./ship.js";

/** The documents that one statement deletes. */
const DELETED_AT_ONCE = 5000;
const GONE = "start NOT IN (SELECT start FROM documents)";

const loadOf = (start: number): number => Math.floor(start / LOCAL_POSITIONS);

function shippedWhere(db: Db, shard: number, condition: string): number[] {
  return sql<{ start: number }>(db, `SELECT start FROM shipped WHERE shard = ? AND ${condition}`)
    .all(shard)
    .map(({ start }) => start);
}

/** Takes the words of removed documents off the forms' counts. `rows` = 0 then says that this is done. */
async function subtractCounts(db: Db, cluster: Cluster): Promise<void> {
  for (const [at, shard] of cluster.shards.entries()) {
    const gone = shippedWhere(db, at, `rows > 0 AND ${GONE}`);
    if (gone.length === 0) continue;
    const rows = await allRows(shard, {
      sql: `SELECT form, count(), countIf(width = 1 AND print = ${AS_FORM}), countIf(width = 1 AND print % 2 = 1)
        FROM ${table(cluster, "words")}
        WHERE load IN (${[...new Set(gone.map(loadOf))]}) AND doc IN (SELECT doc FROM gone) GROUP BY form`,
      attached: { gone: { columns: "doc UInt64", rows: gone.map((doc) => [doc]) } },
    });
    for (const [form, count, inLowerCase, asName] of rows) addToCounts(db, form, -count, -inLowerCase, -asName);
    sql(db, `UPDATE shipped SET rows = 0 WHERE shard = ? AND ${GONE}`).run(at);
    deleteUnusedForms(db);
    advanceRevision(db);
  }
}

async function deleteRows(db: Db, cluster: Cluster): Promise<void> {
  for (const [at, shard] of cluster.shards.entries()) {
    const live = new Set(shippedWhere(db, at, `NOT (${GONE})`).map(loadOf));
    const gone = shippedWhere(db, at, `rows = 0 AND ${GONE}`).filter((start) => live.has(loadOf(start)));
    for (const name of TABLES) {
      const alter = (change: string): Promise<void> => execute(shard, `ALTER TABLE ${table(cluster, name)} ${change}`);
      for (const load of (await rowsByLoad(cluster, shard, name)).keys()) {
        if (!live.has(load)) await alter(`DROP PARTITION ${load}`);
      }
      for (let from = 0; from < gone.length; from += DELETED_AT_ONCE) {
        await alter(`DELETE WHERE doc IN (${gone.slice(from, from + DELETED_AT_ONCE)})`);
      }
    }
  }
  db.exec(`DELETE FROM shipped WHERE rows = 0 AND ${GONE}`);
}

/** Clears the shards of removed documents and of broken loads. Searches read neither, so this can be put off. */
export async function sweep(db: Db): Promise<void> {
  for (const step of [subtractCounts, deleteRows]) {
    db.exec("BEGIN IMMEDIATE");
    await step(db, clusterOf(db));
    db.exec("COMMIT");
  }
}
