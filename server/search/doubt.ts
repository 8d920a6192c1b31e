import type { Span } from "../../indexer/span.js";
import type { Reading } from "../../indexer/text/reading.js";
import type { Hit, HitSet } from "../engines/engine.js";
import type { Expansion } from "../query/expand.js";
import type { Match } from "../query/matches.js";
import { ANY_WORD } from "../query/plan.js";
import type { SearchContext } from "./context.js";
import { type ContextReader, dependsOnContext, openReader } from "./context-reader.js";

/** Below this, a form more likely is another word. */
const MIN_SURE = 0.5;

/** A word of a hit. One that no query word names has no match. */
export interface HitWord {
  match?: Match;
  position: number;
  /** Where it stands, the likeliest first. */
  readings: Reading[];
}

export function wordsInContext({ matches }: Expansion, reader: ContextReader, { start, tags }: Hit): HitWord[] {
  let next = start;
  return tags.map((tag) => {
    const [match, position] = [tag === ANY_WORD ? undefined : matches[tag], next];
    next += match?.form.width ?? 1;
    return { match, position, readings: reader.inContext(match ?? reader.wordAt(position), position) };
  });
}

/** How likely a word is, where it stands, to be the one that was asked for. */
export function probabilityOf({ match, readings }: Pick<HitWord, "match" | "readings">): number {
  if (!match || match.certain) return match?.weight ?? 1;
  if (match.fitting.length === 0) return match.weight * match.p;
  const fitting = readings.filter(({ modern }) => match.fitting.some((reading) => reading.modern === modern));
  return (
    match.weight *
    Math.min(
      1,
      fitting.reduce((sum, { p }) => sum + p, 0),
    )
  );
}

export function isDoubtful(word: Pick<HitWord, "match" | "readings">): boolean {
  return probabilityOf(word) < MIN_SURE;
}

/** Most hits are judged by their tags alone. Only those whose context can change the verdict are read. */
export async function withoutDoubtful(context: SearchContext, all: HitSet): Promise<HitSet> {
  const { snapshot, expansion, order, signal } = context;
  const { matches, indexes } = expansion;
  const needsContext = matches.map(
    (match) => snapshot.engine.capabilities.text && !match.certain && dependsOnContext(match, indexes),
  );
  const isRejected = (tag: number): boolean =>
    tag !== ANY_WORD && !needsContext[tag] && isDoubtful({ match: matches[tag], readings: matches[tag].readings });
  const hits = await all.filter({ kind: "tags", keep: (tags) => !tags.some(isRejected) });
  if (!needsContext.includes(true)) return hits;

  const unsettled = await hits.filter({ kind: "tags", keep: (tags) => tags.some((tag) => needsContext[tag]) });
  const spans: Span[] = [];
  for await (const batch of unsettled.page({ ...order, sort: "text" }, { offset: 0, limit: unsettled.total })) {
    const reader = await openReader(snapshot, batch, 0, signal);
    spans.push(...batch.filter((hit) => wordsInContext(expansion, reader, hit).some(isDoubtful)));
  }
  return spans.length > 0 ? hits.filter({ kind: "spans", spans, keep: false }) : hits;
}
