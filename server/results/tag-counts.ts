import type { Span } from "../../indexer/span.js";
import { requireCapability } from "../engines/capabilities.js";
import type { SearchResult } from "../search/context.js";
import { taggedSpans, userTagsOf } from "../store/user-tags.js";
import { shareInterval } from "./rates.js";
import type { TagCounts } from "./schemas.js";

const rounded = (share: number): number => Math.round(1000 * share) / 1000;

/** How many of a search's hits have each of the user's tags, the most first. A hit may have several. */
export async function tagCountsOf({ snapshot, hits }: SearchResult): Promise<TagCounts> {
  requireCapability(snapshot.engine, "text");
  const places = taggedSpans(snapshot);
  const all = await hits.filter({ kind: "spans", spans: places, keep: true });
  const among = async (spans: Span[]): Promise<number> =>
    (await all.filter({ kind: "spans", spans, keep: true })).total;
  const tags: TagCounts["tags"] = [];
  for (const { name } of all.total > 0 ? userTagsOf(snapshot.db) : []) {
    const count = await among(places.filter((place) => place.tags.includes(name)));
    const { low, high } = shareInterval(count, all.total);
    if (count > 0)
      tags.push({ tag: name, hits: count, share: rounded(count / all.total), low: rounded(low), high: rounded(high) });
  }
  return { tagged: all.total, untagged: hits.total - all.total, tags: tags.sort((a, b) => b.hits - a.hits) };
}
