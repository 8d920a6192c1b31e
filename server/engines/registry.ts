import { engineOf } from "../../indexer/store/engine.js";
import { clickHouseEngine } from "./clickhouse/engine.js";
import type { RemoteCorpus } from "./cql/concordancer.js";
import { concordancerEngine } from "./cql/engine.js";
import { KINDS } from "./cql/kinds.js";
import type { Engine, EngineSource } from "./engine.js";
import { sqliteEngine } from "./sqlite/engine.js";

/** The engine that holds an index's positions. Opening one asks nothing of any server. */
export function openEngine(source: EngineSource): Engine {
  const stored = engineOf<RemoteCorpus>(source.db);
  if (!stored) return sqliteEngine(source);
  const { kind, settings } = stored;
  return kind === "clickhouse"
    ? clickHouseEngine(source)
    : concordancerEngine(source, settings, KINDS[kind].open(settings));
}
