import { memoize } from "../../../indexer/memoize.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import { textOf } from "../../../indexer/store/text.js";
import type { Catalogue } from "../../store/catalogue.js";
import type { Engine } from "../engine.js";
import { findPlans } from "./execute.js";
import { type BarrierTest, barrierTestFor, type Execution, mergeAdjacent } from "./execution.js";
import { sharedForwardIndex } from "./forward-index.js";
import { TagSequences } from "./hit-list.js";
import { listHits } from "./list-hits.js";
import { positionsCache } from "./positions-cache.js";
import { WordHits } from "./word-hits.js";
import { targetsOfOneWord } from "./word-postings.js";

const CACHED_COUNTS = 300_000;

export function sqliteEngine({
  db,
  catalogue,
  indexedAt,
}: {
  db: Db;
  catalogue: Catalogue;
  indexedAt: string;
}): Engine {
  const text = textOf(db);
  const stream = sharedForwardIndex(db, `${db.name} ${indexedAt}`);
  const count = memoize(
    CACHED_COUNTS,
    (form) => sql<{ count: number }>(db, "SELECT count FROM forms WHERE id = ?").get(form)?.count ?? 0,
  );
  const positions = positionsCache(db);
  let barriers: BarrierTest | undefined;
  const unbroken = (): BarrierTest => {
    barriers ??= barrierTestFor(db, catalogue.documents);
    return barriers;
  };

  return {
    text,
    stream,
    find(plans, documents) {
      const spans = documents && mergeAdjacent(documents);
      const execution: Execution = {
        db,
        text,
        catalogue,
        forwardIndex: stream,
        barrierTest: unbroken,
        sequences: new TagSequences(),
        positions,
        count,
        scope: spans,
      };
      const terms = targetsOfOneWord(plans);
      const listAll = (): ReturnType<typeof findPlans> => findPlans(execution, plans);
      return terms ? new WordHits(execution, terms, documents, listAll) : listHits(execution, listAll());
    },
    counter(documents) {
      const edges = mergeAdjacent(documents).flatMap(({ start, end }) => [start, end]);
      return (form) =>
        positions(form)
          .ranksOf(edges)
          .reduce((sum, rank, at) => sum + (at % 2 === 0 ? -rank : rank), 0);
    },
  };
}
