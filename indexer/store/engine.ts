import { OlimError } from "../errors.js";
import { type Db, sql } from "./database.js";

export const ENGINE_NAMES = { korp: "Korp", blacklab: "BlackLab", clickhouse: "ClickHouse" } as const;
export type EngineKind = keyof typeof ENGINE_NAMES;

/** Where an index's positions are, if not in its own file. The settings never hold a credential. */
export interface StoredEngine<Settings = unknown> {
  kind: EngineKind;
  settings: Settings;
}

/** Text that the file itself holds lies below this position. A document in ClickHouse lies above it. */
export const LOCAL_POSITIONS: number = 2 ** 32;

export function engineOf<Settings>(db: Db): StoredEngine<Settings> | undefined {
  const row = sql<StoredEngine<string>>(db, "SELECT kind, settings FROM engine").get();
  return row && { kind: row.kind, settings: JSON.parse(row.settings) };
}

export function saveEngine(db: Db, { kind, settings }: StoredEngine): void {
  sql(db, "REPLACE INTO engine VALUES (1, ?, ?)").run(kind, JSON.stringify(settings));
}

/** For work that reads the running text from the file. */
export function demandOwnText(db: Db, work: string): void {
  const engine = engineOf(db);
  if (!engine) return;
  const cause = `The texts of ${db.name} are in ${ENGINE_NAMES[engine.kind]}, so Olim cannot ${work}`;
  throw new OlimError("unsupported", `${cause}. Index the texts into a file of their own for that.`);
}

/** A concordancer's texts are not Olim's to add or remove. */
export function refuseIfConnected(db: Db): void {
  const engine = engineOf(db);
  if (!engine || engine.kind === "clickhouse") return;
  const cause = `${db.name} is connected to ${ENGINE_NAMES[engine.kind]}, which keeps the texts`;
  throw new OlimError("unsupported", `${cause}. Change them there and run "olim connect" again, or name another --db.`);
}
