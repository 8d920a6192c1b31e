import { ANY_WORD } from "../engine.js";

/**
 * The SQLite engine's operations on lists of hits, as SQL for one shard. A list is a query with the columns `doc`
 * and `h`, the tuple that `hit` makes.
 */
export interface List {
  sql: string;
  /** It has at most this many hits, on all shards together. */
  most: number;
  /** No hit repeats another or lies inside one. */
  tidy: boolean;
}

interface Parts {
  start: string;
  end: string;
  tags: string;
  /** The words before and after it, up to a barrier. */
  lead: string;
  room: string;
}

export function partsOf(tuple: string): Parts {
  const [start, end, tags, lead, room] = [1, 2, 3, 4, 5].map((at) => `tupleElement(${tuple}, ${at})`);
  return { start, end, tags, lead, room };
}

export function hit({ start, end, tags, lead, room }: Parts): string {
  return `tuple(toUInt32(${start}), toUInt32(${end}), ${tags}, toUInt8(${lead}), toUInt8(${room}))`;
}

export const H: Parts = partsOf("h");
const [A, B] = [partsOf("a"), partsOf("b")];

const anyWords = (count: number | string): string => `arrayResize(emptyArrayInt32(), ${count}, toInt32(${ANY_WORD}))`;

export function union(lists: List[]): List {
  if (lists.length === 1) return lists[0];
  return {
    sql: lists.map(({ sql }) => sql).join(" UNION ALL "),
    most: lists.reduce((sum, { most }) => sum + most, 0),
    tidy: false,
  };
}

export function widened(list: List, before: number, after: number): List {
  if (before + after === 0) return list;
  const wider = hit({
    start: `${A.start} - ${before}`,
    end: `${A.end} + ${after}`,
    tags: `arrayConcat(${anyWords(before)}, ${A.tags}, ${anyWords(after)})`,
    lead: `${A.lead} - ${before}`,
    room: `${A.room} - ${after}`,
  });
  const fitting = `SELECT doc, h AS a FROM (${list.sql}) WHERE ${H.lead} >= ${before} AND ${H.room} >= ${after}`;
  return { ...list, sql: `SELECT doc, ${wider} AS h FROM (${fitting})` };
}

/**
 * Each hit `a` of one list with each `b` of the other that has the same document and key. A list of up to `held`
 * hits is joined in memory, which is faster. Longer ones are grouped by key, which can go on on disk.
 */
function pairs(first: List, firstKey: string, second: List, secondKey: string, held: number): string {
  const keyed = (list: List, key: string, columns: string): string =>
    `SELECT doc, toUInt32(${key}) AS k, ${columns} FROM (${list.sql})`;
  if (Math.min(first.most, second.most) <= held) {
    const sides = [keyed(first, firstKey, "h AS a"), keyed(second, secondKey, "h AS b")];
    const [long, short] = first.most < second.most ? sides.reverse() : sides;
    return `SELECT doc, a, b FROM (${long}) AS streamed ALL INNER JOIN (${short}) AS held USING (doc, k)`;
  }
  const both = `${keyed(first, firstKey, "h, 1 AS side")} UNION ALL ${keyed(second, secondKey, "h, 2 AS side")}`;
  const grouped = `SELECT doc, groupArrayIf(h, side = 1) AS firsts, groupArrayIf(h, side = 2) AS seconds
    FROM (${both}) GROUP BY doc, k HAVING notEmpty(firsts) AND notEmpty(seconds)`;
  return `SELECT doc, arrayJoin(firsts) AS a, arrayJoin(seconds) AS b FROM (${grouped})`;
}

const spanning = (a: Parts, b: Parts, ...between: string[]): string =>
  hit({ ...a, end: b.end, room: b.room, tags: `arrayConcat(${[a.tags, ...between, b.tags].join(", ")})` });

export function followedBy(left: List, right: List, held: number): List {
  return {
    sql: `SELECT doc, ${spanning(A, B)} AS h FROM (${pairs(left, H.end, right, H.start, held)})`,
    most: Math.min(left.most, right.most),
    tidy: left.tidy && right.tidy,
  };
}

const eachFrom = (first: string, last: string): string =>
  `${first} + arrayJoin(range(toUInt32(${last} - ${first} + 1)))`;

/** Keeps the longest hit that starts at a position, unless an earlier one reaches as far. */
export function outermost(list: List): List {
  if (list.tidy) return list;
  // Of two ways to one stretch, every query must choose the same, or counts and lines would differ.
  const merit = `${H.end} * 4294967296 + (255 - least(length(${H.tags}), 255)) * 16777216 + cityHash64(${H.tags}) % 16777216`;
  const covering = `SELECT doc, h, toUInt32(${eachFrom(H.start, `(${H.end} - 1)`)}) AS p FROM (${list.sql})`;
  const best = `SELECT doc, argMaxIf(h, toUInt64(${merit}), ${H.start} = p) AS a FROM (${covering}) GROUP BY doc, p
    HAVING maxIf(${H.end}, ${H.start} = p) > maxIf(${H.end}, ${H.start} < p)`;
  return { sql: `SELECT doc, a AS h FROM (${best})`, most: list.most, tidy: true };
}

/** Hits that may be near one another meet in a bucket of this many positions. */
const BUCKET = 32;

/** Each hit of either list, stretched to the nearest of the other that lies within `distance` words of it. */
export function near(first: List, second: List, distance: number, held: number): List {
  const buckets = (reach: number): string =>
    eachFrom(`intDiv(${H.start} - least(${H.start}, ${reach}), ${BUCKET})`, `intDiv(${H.end} + ${reach}, ${BUCKET})`);
  const met = pairs(first, buckets(distance), second, buckets(0), held);
  const [X, Y] = [partsOf("x"), partsOf("y")];
  const inOrder = `SELECT doc, ${A.start} < ${B.start} AS leads, [a, b][2 - leads] AS x, [a, b][1 + leads] AS y FROM (${met})`;
  const close = `SELECT doc, leads, x, y, toInt64(${Y.start}) - ${X.end} AS gap FROM (${inOrder})
    WHERE gap >= 0 AND gap < ${distance} AND gap <= ${X.room}`;
  // Each pair is a candidate for its earlier hit and for its later one. Of two as near, the one that follows wins.
  const offered = `SELECT doc, leads, gap, ${X.start} AS earlier, ${Y.start} AS later, arrayJoin([0, 1]) AS backwards,
    ${spanning(X, Y, anyWords("toUInt32(gap)"))} AS pair FROM (${close})`;
  const sql = `SELECT doc, argMin(pair, 2 * gap + backwards) AS h FROM (${offered})
    GROUP BY doc, leads = backwards, if(backwards, later, earlier)`;
  return outermost({ sql, most: first.most + second.most, tidy: false });
}
