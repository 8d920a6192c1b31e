import { clusterOf, hasStagedText } from "../../../indexer/clickhouse/ship.js";
import { OlimError } from "../../../indexer/errors.js";
import { CONTEXT_WORDS } from "../../../indexer/spelling/normaliser.js";
import type { Db } from "../../../indexer/store/database.js";
import { languageIndexes } from "../../query/expand.js";
import { lineMaker } from "../../results/lines.js";
import type { Neighbours, Results, SearchContext } from "../../results/results.js";
import type { Snapshot } from "../../search/corpus.js";
import { ticked } from "../../search/tags.js";
import type { Catalogue } from "../../store/catalogue.js";
import type { Hit } from "../engine.js";
import { ALL_ABILITIES, type RemoteEngine, unsupported } from "../remote.js";
import { H } from "./combine.js";
import { ordered } from "./order.js";
import { countByTags, type Searcher, type Selection, select } from "./select.js";
import { shardsOf } from "./shards.js";
import { shardText } from "./text.js";

const NAME = "ClickHouse";
const BATCH = 500;
/** About 100 bytes a hit. */
const MAX_HELD = 4_000_000;
/** A line also reads the words that decide the readings of its outermost words. */
const SPARE_WORDS = CONTEXT_WORDS + 8;

function changed(): OlimError {
  return new OlimError("engine_failed", "The shards no longer have the hits that they counted. Search again.");
}

async function neighbours(
  searcher: Searcher,
  question: SearchContext,
  hits: Selection,
  total: number,
  position: number,
): Promise<Neighbours> {
  const { catalogue } = question.snapshot;
  const own = catalogue.documentAt(position);
  const sql = `SELECT 1 FROM (${hits.sql}) WHERE ${H.start} = ${position - own.start}`;
  const isHit =
    (await searcher.shards.gather({ ...hits, sql, documents: hits.documents.filter((document) => document === own) }))
      .length > 0;
  const later = new Set(catalogue.inTextOrder.slice(catalogue.inTextOrder.indexOf(own) + 1));
  const isAfter = ({ start }: Hit): boolean =>
    later.has(catalogue.documentAt(start)) || (start > position && start < own.end);

  const order = isHit ? question.order : { ...question.order, sort: "text" as const };
  const found: Neighbours = {};
  let passed = 0;
  for await (const hit of ordered(searcher.shards, hits, order, searcher.text.spelling, { limit: total, total })) {
    if (isHit ? found.rank !== undefined : isAfter(hit)) return { ...found, next: hit };
    if (hit.start === position) found.rank = passed;
    else found.previous = hit;
    passed++;
  }
  return found;
}

async function resultsOf(searcher: Searcher, question: SearchContext): Promise<Results> {
  const { shards, text, fetchText } = searcher;
  const { snapshot, expansion, search, signal } = question;
  const hits = await select(searcher, question, ticked(expansion));
  const byTags = await countByTags(shards, hits);
  const unticked = expansion.matches.some(({ unticked: off }) => off)
    ? await countByTags(shards, await select(searcher, question, expansion.plans))
    : byTags;
  const total = byTags.reduce((sum, count) => sum + count.hits, 0);

  return {
    total,
    byTags: () => byTags,
    untickedByTags: () => unticked,
    async cells() {
      const sql = `SELECT doc, ${H.tags} AS tags, count() FROM (${hits.sql}) GROUP BY doc, tags`;
      const rows = await shards.gather({ ...hits, sql });
      if (rows.reduce((sum, row) => sum + row[2], 0) !== total) throw changed();
      return rows.map(([doc, tags, count]) => ({ document: snapshot.catalogue.documentAt(doc), tags, hits: count }));
    },
    async *lines(offset, limit, style) {
      const end = Math.min(offset + limit, total);
      if (offset >= end) return;
      const lineOf = lineMaker(question, style);
      let [passed, batch] = [0, [] as Hit[]];
      for await (const hit of ordered(shards, hits, question.order, text.spelling, { limit: end, total })) {
        if (++passed <= offset || (batch.push(hit) < BATCH && passed < end)) continue;
        await fetchText(batch, (style?.context ?? search.context) + SPARE_WORDS, signal);
        yield batch.map(lineOf);
        batch = [];
      }
      if (passed < end) throw changed();
    },
    collocates: () => Promise.reject(unsupported(NAME, "count collocates")),
    async within(spans) {
      const own = snapshot.catalogue.documentAt(spans[0].start);
      const overlaps = spans.map(
        ({ start, end }) => `${H.end} > ${start - own.start} AND ${H.start} < ${end - own.start}`,
      );
      const rows = await shards.gather({
        ...hits,
        sql: `SELECT ${H.start}, ${H.end} FROM (${hits.sql}) WHERE ${overlaps.join(" OR ")}`,
        documents: hits.documents.filter((document) => document === own),
      });
      return rows.map(([start, end]) => ({ start: own.start + start, end: own.start + end }));
    },
    async around(position) {
      const found = total > 0 ? await neighbours(searcher, question, hits, total, position) : {};
      await fetchText([found.previous ?? [], found.next ?? []].flat(), 0, signal);
      return found;
    },
  };
}

/** A shard can go by a hit's spellings, but cannot run a model over its context. */
async function hidesDoubtful(snapshot: Snapshot): Promise<boolean> {
  return (await languageIndexes(snapshot, true)).every(({ normaliser }) => !normaliser?.inContext);
}

export function clickHouseEngine({ db, catalogue }: { db: Db; catalogue: Catalogue }, held = MAX_HELD): RemoteEngine {
  const shards = shardsOf(db, clusterOf(db));
  const searcher = { shards, held, ...shardText(db, catalogue, shards) };
  const unfinished = hasStagedText(db);
  const demandWhole = (): void => {
    if (!unfinished) return;
    const cure = 'Wait for "olim index" to finish, or run it again if it was stopped';
    throw new OlimError("index_busy", `Some texts have not reached ClickHouse yet. ${cure}.`);
  };
  return {
    name: NAME,
    can: { ...ALL_ABILITIES, correctPlaces: false, collocates: false, changeTexts: false },
    hidesDoubtful,
    text: searcher.text,
    async fetchText(spans, reach, signal) {
      demandWhole();
      await searcher.fetchText(spans, reach, signal);
    },
    async search(question) {
      demandWhole();
      if (question.search.hideDoubtful && !(await hidesDoubtful(question.snapshot))) {
        throw unsupported(
          NAME,
          "hide the hits that a model doubts in their context",
          "Untick doubtful spellings instead.",
        );
      }
      await shards.check(question.signal);
      return resultsOf(searcher, question);
    },
  };
}
