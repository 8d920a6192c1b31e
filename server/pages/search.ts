import { percent } from "../../indexer/build/wording.js";
import { OlimError } from "../../indexer/errors.js";
import { summaryOf } from "../../indexer/store/summary.js";
import { describeQuery, isSelfEvident } from "../query/describe.js";
import { fromSaved } from "../query/saved-query.js";
import { type Advice, adviceFor } from "../results/advice.js";
import { offerNotices, offersOf } from "../results/offers.js";
import { otherBoundaries } from "../results/other-boundaries.js";
import { otherReadings } from "../results/other-readings.js";
import { spellingsOf } from "../results/spellings.js";
import { exampleWords } from "../results/suggest.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import { isSample } from "../store/catalogue.js";
import { savedSearches } from "../store/saved-searches.js";
import { userTagsOf } from "../store/user-tags.js";
import { byView, collocatesView, timeView } from "./charts-view.js";
import { comparisonAddress } from "./compare.js";
import { narrowings, searchForm } from "./form.js";
import { languagesInWords } from "./languages.js";
import { linesView } from "./lines-view.js";
import { offerPreview } from "./offer-preview.js";
import type { Page, PageData, PageRequest } from "./page.js";
import { spellingsPanel } from "./spellings.js";
import { addressOfSearch, addressWith, readState, type State, stateParameters } from "./state.js";
import { tagsView } from "./tags-view.js";

const VIEWS = {
  lines: "Lines",
  time: "Over time",
  by: "By author or text",
  collocates: "Collocates",
  tags: "By tag",
} as const;
const EXAMPLE_WORDS = 8;

const summaries = new WeakMap<Snapshot, ReturnType<typeof summaryOf>>();

function front(snapshot: Snapshot, state: State): PageData {
  const summary = summaries.get(snapshot) ?? summaryOf(snapshot.db);
  summaries.set(snapshot, summary);
  return {
    template: "front",
    title: "Search old texts in today’s spelling",
    summary,
    narrowings: narrowings(snapshot.catalogue, state),
    ...languagesInWords(snapshot),
    unreadShare: percent(summary.unreadWords, summary.words),
    offers: exampleWords(snapshot, EXAMPLE_WORDS).map((offer) => ({
      ...offer,
      href: addressWith(state, { q: offer.word }),
    })),
  };
}

const linked = (advice: Advice): object => ({ ...advice, href: addressOfSearch(advice.search) });

async function results(snapshot: Snapshot, state: State, request: PageRequest): Promise<PageData> {
  const result = await runSearch(snapshot, state, request.signal);
  const { total } = result.hits;
  const offers = offersOf(result);
  result.notices.push(...offerNotices(result, offers));
  const parameters = stateParameters({ ...state, offset: 0, open: undefined, preview: undefined }).toString();
  const views = {
    lines: () => linesView(result, state, request),
    time: () => timeView(result, state),
    by: () => byView(result, state),
    collocates: () => collocatesView(result, state),
    tags: () => tagsView(result, state),
  };
  const isOffered = { collocates: snapshot.engine.capabilities.collocates, tags: userTagsOf(snapshot.db).length > 0 };
  return {
    template: "search",
    title: state.q,
    total,
    isEmpty: snapshot.catalogue.documents.length === 0,
    notices: result.notices,
    reading: !isSelfEvident(result.expansion.query) && describeQuery(result.expansion.query),
    otherReadings: (await otherReadings(result)).map(linked),
    otherBoundaries: (await otherBoundaries(result)).map(linked),
    narrowings: narrowings(snapshot.catalogue, state),
    spellings: spellingsPanel(state, result.expansion, spellingsOf(result), offers),
    preview: await offerPreview(result, state, offers),
    tabs: [
      ...Object.entries(VIEWS)
        .filter(([view]) => isOffered[view as keyof typeof isOffered] ?? true)
        .map(([view, label]) => ({
          label,
          href: addressWith(state, { view: view as State["view"] }),
          current: view === state.view,
        })),
      { label: "Compare", href: comparisonAddress(state) },
    ],
    parameters,
    isSaved: savedSearches(snapshot).some((saved) => fromSaved(saved.parameters) === parameters),
    ...(total > 0
      ? { [`${state.view}View`]: await views[state.view]() }
      : { advice: (await adviceFor(result, offers)).map(linked) }),
  };
}

export const searchPage: Page = async (snapshot, request) => {
  // If the address cannot be read, the box still holds what was typed.
  let state = readState((name) => (name === "q" ? request.values("q").slice(0, 1) : []));
  const around = (): object => ({
    state,
    form: searchForm(snapshot.catalogue, state),
    hasSample: snapshot.catalogue.documents.some(isSample),
  });
  try {
    state = readState(request.values);
    return { ...(state.q ? await results(snapshot, state, request) : front(snapshot, state)), ...around() };
  } catch (error) {
    if (!(error instanceof OlimError)) throw error;
    state = { ...state, where: [], cell: [], allBut: [] };
    return { template: "search", title: "That did not work", error, message: error.message, ...around() };
  }
};
