import { table } from "../../../indexer/clickhouse/cluster.js";
import { clusterOf, hasStagedText } from "../../../indexer/clickhouse/ship.js";
import { OlimError } from "../../../indexer/errors.js";
import { type StringTable, stringTableOf, textFrom } from "../../../indexer/store/text.js";
import { piecesOf } from "../../../indexer/text/tokenise.js";
import { type Plan, phrasesOf } from "../../query/plan.js";
import { formCounts } from "../../store/vocabulary.js";
import { ALL_CAPABILITIES } from "../capabilities.js";
import type { Engine, EngineSource } from "../engine.js";
import { type CompileContext, compilePlan, needsPrints, withinLimit } from "./compile.js";
import { hitSetOf } from "./hit-set.js";
import { type ShardQuery, type Shards, shardsOf } from "./shards.js";
import { fetchColumns } from "./text.js";

/** About 100 bytes a hit. */
const MAX_JOINED_HITS = 4_000_000;

/** A shard cannot run a term's `printed` test, so it is first asked how each such form is printed. */
async function printsIn(
  shards: Shards,
  strings: StringTable,
  plan: Plan,
  scope: Omit<ShardQuery, "sql">,
): Promise<CompileContext["printsOf"]> {
  const terms = phrasesOf(plan).flatMap(({ transitions }) =>
    transitions.filter(needsPrints).flatMap((transition) => transition.terms ?? []),
  );
  const prints = new Map(terms.map(({ form }) => [form, new Set<number>()]));
  if (prints.size > 0) {
    const rows = await shards.gather({
      ...scope,
      sql: `SELECT DISTINCT form, intDiv(print, 2) FROM ${table(shards.cluster, "words")}
        WHERE form IN (SELECT form FROM forms) AND doc IN (SELECT doc FROM documents)`,
      attached: { forms: { columns: "form UInt32", rows: [...prints.keys()].map((form) => [form]) } },
    });
    for (const [form, print] of rows) prints.get(form)?.add(print);
  }
  return (form) =>
    [...(prints.get(form) ?? [])].map((print) => ({ print, word: piecesOf(strings.printed(form, print)).join("") }));
}

export function clickHouseEngine({ db, catalogue }: EngineSource, maxJoined = MAX_JOINED_HITS): Engine {
  const [shards, strings, countOf] = [shardsOf(db, clusterOf(db)), stringTableOf(db), formCounts(db)];
  const isLoading = hasStagedText(db);
  const refuseIfLoading = (): void => {
    if (!isLoading) return;
    const cure = 'Wait for "olim index" to finish, or run it again if it was stopped';
    throw new OlimError("index_busy", `Some texts have not reached ClickHouse yet. ${cure}.`);
  };
  return {
    name: "ClickHouse",
    capabilities: { ...ALL_CAPABILITIES, occurrences: false, collocates: false, changeTexts: false, inProcess: false },
    async text(spans, context, signal) {
      refuseIfLoading();
      return textFrom(await fetchColumns(shards, catalogue, spans, context, signal), strings);
    },
    async search(plan, { documents, signal }) {
      refuseIfLoading();
      await shards.check(signal);
      const chosen = documents && new Set(documents);
      const scope = { documents: catalogue.inTextOrder.filter((document) => chosen?.has(document) ?? true), signal };
      const printsOf = await printsIn(shards, strings, plan, scope);
      const { list, terms } = compilePlan(
        { words: table(shards.cluster, "words"), countOf, printsOf, maxJoined },
        plan,
      );
      const query = list ? { ...scope, sql: withinLimit(list.sql), attached: { terms } } : { sql: "", documents: [] };
      return hitSetOf({ shards, catalogue, spelling: strings.spelling }, query);
    },
  };
}
