import { pluralise } from "../../indexer/build/wording.js";
import { OlimError } from "../../indexer/errors.js";
import { describeQuery } from "../query/describe.js";
import { parseQuery } from "../query/parse.js";
import type { SearchResult } from "../search/context.js";
import { runSearch } from "../search/pipeline.js";
import type { Advice } from "./advice.js";

/** A quotation has commas too, but longer runs of words between them than a list has. */
const MAX_LISTED_WORDS = 3;

const LIST_SEPARATOR = /\s*[,;]\s*(?:or\s+)?|\s+[oO]r\s+|(?<=\p{L})\s*\/\s*(?=\p{L})/u;
/** For a NEAR that gives none. */
const DEFAULT_DISTANCE = 10;

/** The signs of web searches and library databases, which are only text to Olim. */
const fromOtherSyntax = (q: string): string =>
  q
    .replace(/(?<=\s)(?:NEAR ?(\d+)|[wWnN]\/?(\d+)|NEAR)(?=\s)/g, (_, a, b) => `NEAR/${a ?? b ?? DEFAULT_DISTANCE}`)
    .replace(/["“]([^\s"“”]+) ([^\s"“”]+)["”]~(\d+)/g, "$1 NEAR/$3 $2")
    .replace(/(?<=["”»]) (?=["“«]\p{L})/gu, " AND ")
    .replace(/^\+(?=[\p{L}"“])/u, "")
    .replace(/(?<=\S) (?:\+|\+ |&& )(?=[\p{L}"“])/gu, " AND ")
    .replace(/(?<=\S) -(?=[\p{L}"“])/gu, " NOT ");

function rewritings(q: string, hasHits: boolean): string[] {
  // A pattern's own signs must stay as they are.
  if (/(^|[\s(=])\/\S/.test(q)) return [];
  const items = q.split(LIST_SEPARATOR).filter(Boolean);
  const isList = items.length > 1 && items.every((item) => item.split(/\s+/).length <= MAX_LISTED_WORDS);
  const operatorsInCapitals = (text: string): string =>
    text.replace(/(?<=\s)(?:(?:or|and|not)(?=\s)|near(?=\/))/g, (word) => word.toUpperCase());
  const isInCapitals = !/\p{Ll}/u.test(q) && /\s(OR|AND|NOT)\s/.test(q);
  // With no letter to make small, an operator needs the other way of saying it.
  const small = /\p{L}/u.test(q.replace(/OR|AND|NOT/g, ""))
    ? operatorsInCapitals(q.toLowerCase())
    : q.replace(/\sOR\s/g, "|");
  return [
    ...(q.includes("|") && /\S\s+\S/.test(q.replace(/\s*\|\s*/g, "|")) ? [q.replace(/\s*\|\s*/g, " OR ")] : []),
    ...(isList ? [items.join(" OR ")] : []),
    ...(isInCapitals ? [small] : []),
    fromOtherSyntax(q),
    ...(hasHits ? [] : [operatorsInCapitals(q), q.replace(/(?<=\s)near(?=\s)/g, `NEAR/${DEFAULT_DISTANCE}`)]),
  ];
}

/** What else the user may well have meant by the query's signs, if that has other hits. */
export async function otherReadings({
  snapshot,
  search,
  hits,
  signal,
}: SearchResult): Promise<(Advice & { reading: string })[]> {
  const readings = [];
  for (const q of new Set(search.listed ? [] : rewritings(search.q, hits.total > 0))) {
    if (q === search.q) continue;
    try {
      const other = { ...search, q };
      const { total } = (await runSearch(snapshot, other, signal)).hits;
      if (total !== hits.total)
        readings.push({ label: q, search: other, total, reading: describeQuery(parseQuery(q)) });
    } catch (error) {
      // A rewriting may be no query, or one that the engine cannot run.
      if (!(error instanceof OlimError)) throw error;
    }
  }
  return readings;
}

/** The same as sentences, for where there can be no link. */
export async function otherReadingNotices(result: SearchResult): Promise<string[]> {
  return (await otherReadings(result)).map(
    ({ label, reading, total }) => `If you meant ${reading}: ${label} has ${pluralise(total, "hit")}.`,
  );
}
