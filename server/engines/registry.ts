import { engineOf } from "../../indexer/store/engine.js";
import type { Snapshot } from "../search/corpus.js";
import { clickHouseEngine } from "./clickhouse/engine.js";
import type { Site } from "./cql/concordancer.js";
import { concordancerEngine } from "./cql/engine.js";
import { KINDS } from "./cql/kinds.js";
import { ALL_ABILITIES } from "./remote.js";
import { sqliteEngine } from "./sqlite/engine.js";

/** The engine that holds an index's positions. Opening one asks nothing of any server. */
export function openEngine(parts: Pick<Snapshot, "db" | "catalogue" | "indexedAt">): Pick<Snapshot, "engine" | "can"> {
  const stored = engineOf<Site>(parts.db);
  if (!stored) return { engine: sqliteEngine(parts), can: ALL_ABILITIES };
  const { kind, settings } = stored;
  const engine =
    kind === "clickhouse" ? clickHouseEngine(parts) : concordancerEngine(parts, settings, KINDS[kind].open(settings));
  return { engine, can: engine.can };
}
