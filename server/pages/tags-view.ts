import { pluralise, shortened } from "../../indexer/build/wording.js";
import { MAX_CONCEPTS } from "../query/concepts.js";
import { toParameters } from "../query/request.js";
import { comparisonOf } from "../results/comparison.js";
import { tagCountsOf } from "../results/tag-counts.js";
import type { SearchResult } from "../search/context.js";
import { fieldKey } from "../store/catalogue.js";
import { type ChartView, chart } from "./charts-view.js";
import { comparisonView } from "./comparison-view.js";
import { rankedBars } from "./plots.js";
import { addressWith, type State } from "./state.js";

/** `origin` goes before the links in a chart that is to leave the page. */
export async function tagsView(result: SearchResult, state: State, origin = ""): Promise<ChartView> {
  const { snapshot, signal } = result;
  const { tags, tagged, untagged } = await tagCountsOf(result);
  const lines = (changes: Partial<State>): string => origin + addressWith(state, { view: "lines", ...changes });
  // Among the hits of other tags, "any of these" cannot be narrowed to one more.
  const rows = tags
    .filter(({ tag }) => state.tag.length === 0 || state.tag.some((name) => fieldKey(name) === fieldKey(tag)))
    .map((row) => ({ ...row, href: lines({ tag: [row.tag] }) }));
  const view = {
    rows,
    tagged,
    untagged: { hits: untagged, href: lines({ untagged: true, tagging: true }) },
    isSample: state.sample !== undefined,
    // The first lines of a sample in text order are one book's, and the hits of some tags are no sample at all.
    isRandom: state.sample !== undefined && state.tag.length === 0 && (untagged === 0 || state.sort === "random"),
    numbers: `/api/tags/count?${toParameters(state)}&format=csv`,
  };
  if (rows.length === 0) return { ...view, charts: [] };

  const bars = rows.map(({ tag, hits, href }) => ({
    label: shortened(tag, 38),
    value: hits,
    href,
    description: `${tag}: ${pluralise(hits, "hit")}`,
  }));
  const concepts = rows
    .slice(0, MAX_CONCEPTS)
    .map(({ tag }) => ({ name: tag, search: { ...result.search, tag: [tag] } }));
  const { table, draw } = comparisonView(
    snapshot.catalogue,
    concepts,
    await comparisonOf(snapshot, concepts, { step: state.step }, signal),
    origin,
  );
  const charts = [
    await chart(state, "tags", "Hits by tag", (name) => rankedBars(name, bars, "hits")),
    ...(draw ? [await chart(state, "tags-time", "Tags over time", draw)] : []),
  ];
  return {
    ...view,
    charts,
    byTag: { charts: charts.slice(0, 1), numbers: view.numbers },
    overTime: draw && { charts: charts.slice(1), table },
  };
}
