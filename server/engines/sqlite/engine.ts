import { memoize } from "../../../indexer/memoize.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import { textOf } from "../../../indexer/store/text.js";
import type { Catalogue } from "../../catalogue.js";
import type { Engine } from "../engine.js";
import { findPlans } from "./find.js";
import { type Finder, runsOf, type Unbroken, unbrokenIn } from "./finder.js";
import { Paths } from "./list.js";
import { listHits } from "./list-hits.js";
import { positionsCache } from "./positions-cache.js";
import { sharedStream } from "./stream.js";
import { WordHits } from "./word-hits.js";
import { targetsOfOneWord } from "./word-sources.js";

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
  const stream = sharedStream(db, `${db.name} ${indexedAt}`);
  const count = memoize(
    CACHED_COUNTS,
    (form) => sql<{ count: number }>(db, "SELECT count FROM forms WHERE id = ?").get(form)?.count ?? 0,
  );
  const positions = positionsCache(db);
  let barriers: Unbroken | undefined;
  const unbroken = (): Unbroken => {
    barriers ??= unbrokenIn(db, catalogue.documents);
    return barriers;
  };

  return {
    text,
    stream,
    find(plans, documents) {
      const stretches = documents && runsOf(documents);
      const finder: Finder = { db, text, catalogue, stream, unbroken, paths: new Paths(), positions, count, stretches };
      const targets = targetsOfOneWord(plans);
      const listAll = (): ReturnType<typeof findPlans> => findPlans(finder, plans);
      return targets ? new WordHits(finder, targets, documents, listAll) : listHits(finder, listAll());
    },
    counter(documents) {
      const edges = runsOf(documents).flatMap(({ start, end }) => [start, end]);
      return (form) =>
        positions(form)
          .ranksOf(edges)
          .reduce((sum, rank, at) => sum + (at % 2 === 0 ? -rank : rank), 0);
    },
  };
}
