import { OlimError } from "../../indexer/errors.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import { byView, type ChartView, timeView } from "./charts-view.js";
import { conceptsView } from "./compare.js";
import type { PageRequest } from "./page.js";
import { readState } from "./state.js";
import { tagsView } from "./tags-view.js";

async function viewOf(snapshot: Snapshot, request: PageRequest): Promise<ChartView> {
  const state = readState(request.values);
  if (request.values("chart")[0] === "concepts") return conceptsView(snapshot, request, request.address);
  const view = state.view === "by" ? byView : state.view === "tags" ? tagsView : timeView;
  return view(await runSearch(snapshot, state, request.signal), state, request.address);
}

export async function chartDownload(snapshot: Snapshot, request: PageRequest): Promise<{ svg: string; name: string }> {
  const wanted = (await viewOf(snapshot, request)).charts.find(({ id }) => id === request.values("chart")[0]);
  if (!wanted) throw new OlimError("not_found", "This search has no such chart. Open it from the page.");
  return { svg: wanted.svg, name: `${request.values("q")[0] ?? ""} ${wanted.heading.toLowerCase()}` };
}
