import { ANY_WORD } from "../../query/plan.js";

/**
 * The SQLite engine's operations on lists of hits, as SQL for one shard. A list is a query with the columns `doc`
 * and `h`, the tuple that `hit` makes.
 */
export interface HitQuery {
  sql: string;
  /** It has at most this many hits, on all shards together. */
  maxHits: number;
  /** No hit repeats another or lies inside one. */
  isOutermost: boolean;
}

interface HitColumns {
  start: string;
  end: string;
  tags: string;
  /** The words before and after it, up to a barrier. */
  before: string;
  after: string;
}

export function columnsOf(tuple: string): HitColumns {
  const [start, end, tags, before, after] = [1, 2, 3, 4, 5].map((at) => `tupleElement(${tuple}, ${at})`);
  return { start, end, tags, before, after };
}

export function hit({ start, end, tags, before, after }: HitColumns): string {
  return `tuple(toUInt32(${start}), toUInt32(${end}), ${tags}, toUInt8(${before}), toUInt8(${after}))`;
}

export const H: HitColumns = columnsOf("h");
const [A, B] = [columnsOf("a"), columnsOf("b")];

const anyWords = (count: number | string): string => `arrayResize(emptyArrayInt32(), ${count}, toInt32(${ANY_WORD}))`;

export function union(lists: HitQuery[]): HitQuery {
  if (lists.length === 1) return lists[0];
  return {
    sql: lists.map(({ sql }) => sql).join(" UNION ALL "),
    maxHits: lists.reduce((sum, { maxHits }) => sum + maxHits, 0),
    isOutermost: false,
  };
}

export function widened(list: HitQuery, before: number, after: number): HitQuery {
  if (before + after === 0) return list;
  const wider = hit({
    start: `${A.start} - ${before}`,
    end: `${A.end} + ${after}`,
    tags: `arrayConcat(${anyWords(before)}, ${A.tags}, ${anyWords(after)})`,
    before: `${A.before} - ${before}`,
    after: `${A.after} - ${after}`,
  });
  const fitting = `SELECT doc, h AS a FROM (${list.sql}) WHERE ${H.before} >= ${before} AND ${H.after} >= ${after}`;
  return { ...list, sql: `SELECT doc, ${wider} AS h FROM (${fitting})` };
}

/**
 * Each hit `a` of one list with each `b` of the other that has the same document and key. A list of up to `maxJoined`
 * hits is joined in memory, which is faster. Longer ones are grouped by key, which can go on on disk.
 */
function pairs(first: HitQuery, firstKey: string, second: HitQuery, secondKey: string, maxJoined: number): string {
  const keyed = (list: HitQuery, key: string, columns: string): string =>
    `SELECT doc, toUInt32(${key}) AS k, ${columns} FROM (${list.sql})`;
  if (Math.min(first.maxHits, second.maxHits) <= maxJoined) {
    const sides = [keyed(first, firstKey, "h AS a"), keyed(second, secondKey, "h AS b")];
    const [long, short] = first.maxHits < second.maxHits ? sides.reverse() : sides;
    return `SELECT doc, a, b FROM (${long}) AS streamed ALL INNER JOIN (${short}) AS held USING (doc, k)`;
  }
  const both = `${keyed(first, firstKey, "h, 1 AS side")} UNION ALL ${keyed(second, secondKey, "h, 2 AS side")}`;
  const grouped = `SELECT doc, groupArrayIf(h, side = 1) AS firsts, groupArrayIf(h, side = 2) AS seconds
    FROM (${both}) GROUP BY doc, k HAVING notEmpty(firsts) AND notEmpty(seconds)`;
  return `SELECT doc, arrayJoin(firsts) AS a, arrayJoin(seconds) AS b FROM (${grouped})`;
}

const spanning = (a: HitColumns, b: HitColumns, ...between: string[]): string =>
  hit({ ...a, end: b.end, after: b.after, tags: `arrayConcat(${[a.tags, ...between, b.tags].join(", ")})` });

export function followedBy(left: HitQuery, right: HitQuery, maxJoined: number): HitQuery {
  return {
    sql: `SELECT doc, ${spanning(A, B)} AS h FROM (${pairs(left, H.end, right, H.start, maxJoined)})`,
    maxHits: Math.min(left.maxHits, right.maxHits),
    isOutermost: left.isOutermost && right.isOutermost,
  };
}

const eachFrom = (first: string, last: string): string =>
  `${first} + arrayJoin(range(toUInt32(${last} - ${first} + 1)))`;

/** Keeps the longest hit that starts at a position, unless an earlier one reaches as far. */
export function outermost(list: HitQuery): HitQuery {
  if (list.isOutermost) return list;
  // Of two paths to one span, every query must choose the same, or counts and lines would differ.
  const priority = `${H.end} * 4294967296 + (255 - least(length(${H.tags}), 255)) * 16777216 + cityHash64(${H.tags}) % 16777216`;
  const covering = `SELECT doc, h, toUInt32(${eachFrom(H.start, `(${H.end} - 1)`)}) AS p FROM (${list.sql})`;
  const best = `SELECT doc, argMaxIf(h, toUInt64(${priority}), ${H.start} = p) AS a FROM (${covering}) GROUP BY doc, p
    HAVING maxIf(${H.end}, ${H.start} = p) > maxIf(${H.end}, ${H.start} < p)`;
  return { sql: `SELECT doc, a AS h FROM (${best})`, maxHits: list.maxHits, isOutermost: true };
}

/** Hits that may be near one another meet in a bucket of this many positions. */
const BUCKET = 32;

const [X, Y] = [columnsOf("x"), columnsOf("y")];

/** The pairs of hits within `distance` words: `x` is the earlier, and `leads` says whether it is from the first list. */
function closePairs(first: HitQuery, second: HitQuery, distance: number, maxJoined: number): string {
  const buckets = (reach: number): string =>
    eachFrom(`intDiv(${H.start} - least(${H.start}, ${reach}), ${BUCKET})`, `intDiv(${H.end} + ${reach}, ${BUCKET})`);
  const met = pairs(first, buckets(distance), second, buckets(0), maxJoined);
  const inOrder = `SELECT doc, ${A.start} < ${B.start} AS leads, [a, b][2 - leads] AS x, [a, b][1 + leads] AS y FROM (${met})`;
  return `SELECT doc, leads, x, y, toInt64(${Y.start}) - ${X.end} AS gap FROM (${inOrder})
    WHERE gap >= 0 AND gap < ${distance} AND gap <= ${X.after}`;
}

/** The hits of the first list that have none of the second within `distance` words. */
export function notNear(first: HitQuery, second: HitQuery, distance: number, maxJoined: number): HitQuery {
  const paired = `SELECT doc, if(leads, ${X.start}, ${Y.start}) FROM (${closePairs(first, second, distance, maxJoined)})`;
  return { ...first, sql: `SELECT doc, h FROM (${first.sql}) WHERE (doc, ${H.start}) NOT IN (${paired})` };
}

/** Each hit of either list, stretched to the nearest of the other that lies within `distance` words of it. */
export function near(first: HitQuery, second: HitQuery, distance: number, maxJoined: number): HitQuery {
  const close = closePairs(first, second, distance, maxJoined);
  // Each pair is a candidate for its earlier hit and for its later one. Of two as near, the one that follows wins.
  const offered = `SELECT doc, leads, gap, ${X.start} AS earlier, ${Y.start} AS later, arrayJoin([0, 1]) AS backwards,
    ${spanning(X, Y, anyWords("toUInt32(gap)"))} AS pair FROM (${close})`;
  const sql = `SELECT doc, argMin(pair, 2 * gap + backwards) AS h FROM (${offered})
    GROUP BY doc, leads = backwards, if(backwards, later, earlier)`;
  return outermost({ sql, maxHits: first.maxHits + second.maxHits, isOutermost: false });
}
