import type { Attachment, Row } from "../../../indexer/clickhouse/client.js";
import { MARGIN, TEXT_BLOCK, table } from "../../../indexer/clickhouse/cluster.js";
import { BARRIER } from "../../../indexer/store/codec.js";
import { plain } from "../../../indexer/text/fold.js";
import { documentOrder } from "../document-order.js";
import type { Hit, Order } from "../engine.js";
import { H } from "./combine.js";
import { withinLimit } from "./compile.js";
import type { ShardQuery, Shards } from "./shards.js";

/** A hit's place in the random order. It is below 2^53. */
export const randomKey = (seed: number): string => `bitShiftRight(cityHash64(toUInt64(${seed}), doc, ${H.start}), 11)`;

const WORDS = Array.from({ length: MARGIN }, (_, at) => at + 1);

/** The hits with the forms `f1`, `f2`… that they are sorted by. These stop at a barrier or at the hit's end. */
function withKeyForms(hits: string, sort: Order["sort"], text: string): string {
  const anchor = sort === "right" ? H.end : H.start;
  const block = `toUInt32(intDiv(${anchor}, ${TEXT_BLOCK}))`;
  // Hits and text meet by grouping, which can go on on disk as a join cannot.
  const both = `SELECT doc, ${block} AS block, h, emptyArrayUInt32() AS forms FROM (${hits})
    UNION ALL SELECT doc, block, tuple(toUInt32(0), toUInt32(0), emptyArrayInt32(), toUInt8(0), toUInt8(0)) AS h, forms
    FROM ${text} WHERE (doc, block) IN (SELECT doc, ${block} FROM (${hits}))`;
  const grouped = `SELECT doc, groupArrayIf(h, empty(forms)) AS inside, anyIf(forms, notEmpty(forms)) AS words
    FROM (${both}) GROUP BY doc, block HAVING notEmpty(words)`;
  const offset = `${anchor} % ${TEXT_BLOCK} + ${MARGIN + 1}`;
  const forms = WORDS.map((word) => {
    const form = `words[${offset} + ${sort === "left" ? -word : word - 1}]`;
    const present =
      { left: `${H.before} >= ${word}`, right: `${H.after} >= ${word}` }[sort as string] ??
      `${H.end} >= ${H.start} + ${word}`;
    return `toUInt32(if(${present}, ${form}, ${BARRIER})) AS f${word}`;
  });
  return `SELECT doc, arrayJoin(inside) AS h, ${forms.join(", ")} FROM (${grouped})`;
}

/** Each form's rank in collation order, from 1. Forms that collate alike share one. */
function alphabet(forms: Set<number>, spelling: (form: number) => string, collator: Intl.Collator): Attachment {
  const words = [...forms]
    .filter((form) => form !== BARRIER)
    .map((form) => ({ form, word: plain(spelling(form)) }))
    .sort((a, b) => collator.compare(a.word, b.word));
  const rows = [[BARRIER, 0]];
  for (const [at, { form, word }] of words.entries()) {
    rows.push([form, at > 0 && collator.compare(words[at - 1].word, word) === 0 ? rows[at][1] : at + 1]);
  }
  return { columns: "form UInt32, place UInt32", rows };
}

/** The hits, with the columns that come before text order in sorting them. */
async function keyed(
  shards: Shards,
  hits: ShardQuery,
  order: Order,
  spelling: (form: number) => string,
): Promise<ShardQuery & { keys: string[] }> {
  const { sort } = order;
  const documents = documentOrder(hits.documents, sort);
  if (documents) return { ...hits, documents, keys: [] };
  if (sort === "random") return { ...hits, keys: [randomKey(order.seed)] };
  const withForms = withinLimit(withKeyForms(hits.sql, sort, table(shards.cluster, "text")));
  const names = WORDS.map((word) => `f${word}`);
  const used = await shards.gather({ ...hits, sql: `SELECT DISTINCT arrayJoin([${names}]) FROM (${withForms})` });
  const sql = WORDS.reduce((inner, word) => {
    const columns = WORDS.map((other) => (other <= word ? `r${other}` : `f${other}`));
    return `SELECT doc, h, ${columns} FROM (${inner}) AS hits
      ALL INNER JOIN (SELECT form AS f${word}, place AS r${word} FROM alphabet) AS places USING f${word}`;
  }, withForms);
  const attached = {
    ...hits.attached,
    alphabet: alphabet(new Set(used.map(([form]) => form)), spelling, order.collator),
  };
  return { ...hits, sql, attached, keys: WORDS.map((word) => `r${word}`) };
}

function hitOf(row: Row): Hit {
  const [start, doc, end, tags] = row.slice(-4);
  return { start: doc + start, end: doc + end, tags };
}

/** The first `limit` of `total` hits in an order. Each shard sorts its own, and they are merged as they arrive. */
export async function* ordered(
  shards: Shards,
  hits: ShardQuery,
  order: Order,
  spelling: (form: number) => string,
  { limit, total }: { limit: number; total: number },
): AsyncGenerator<Hit> {
  const { keys, ...query } = await keyed(shards, hits, order, spelling);
  const by = [...keys, "rank", H.start].map((key, at) => ({ key, name: `key${at}` }));
  const sql = `SELECT ${by.map(({ key, name }) => `${key} AS ${name}`)}, doc, ${H.end}, ${H.tags}
    FROM (${query.sql}) AS hits ALL INNER JOIN (SELECT doc, rank FROM documents) AS ranks USING doc
    ORDER BY ${by.map(({ name }) => name)}`;
  // Where documents decide the order, a first page needs only the first few, and more are asked for in growing rounds.
  const all = query.documents;
  let size = keys.length > 0 ? all.length : Math.ceil((2 * all.length * limit) / total);
  for (let [from, left] = [0, limit]; from < all.length; from += size, size *= 4) {
    const documents = all.slice(from, from + size);
    for await (const row of shards.merge({ ...query, documents, sql: `${sql} LIMIT ${left}` })) {
      yield hitOf(row);
      if (--left === 0) return;
    }
  }
}
