import { shortened } from "../../indexer/build/wording.js";
import { searchFor } from "../query/request.js";
import { flattened, linesOf } from "../results/lines.js";
import type { RankedOffer } from "../results/offers.js";
import type { SearchResult } from "../search/context.js";
import { runSearch } from "../search/pipeline.js";
import { addressOfSearch, addressWith, type State } from "./state.js";

const LINES = 5;
const MAX_SPELLINGS = 40;

/** A few lines to judge an offer by. They are found only when asked for, so that offers cost a page little. */
export async function offerPreview(
  { snapshot, signal }: SearchResult,
  state: State,
  offers: RankedOffer[],
): Promise<object | undefined> {
  const offer = offers.find(({ word, form }) => `${word}:${form}` === state.preview);
  if (!offer) return undefined;
  const { from, to, where, minQuality, years, undated, cell } = state;
  const search = searchFor(offer.spellings.slice(0, MAX_SPELLINGS).join("|"), {
    match: "exact",
    from,
    to,
    where,
    minQuality,
    years,
    undated,
    cell,
  });
  const sort = snapshot.engine.capabilities.sorts.includes("random") ? "random" : "text";
  const lines = await linesOf(await runSearch(snapshot, { ...search, sort }, signal), 0, LINES);
  const taken = addressWith(state, { also: [...state.also, state.preview as string] });
  return {
    ...offer,
    isGroup: offer.form.includes("*"),
    lines: lines.map((line) => ({
      ...line,
      ...flattened(line),
      title: shortened(line.title, 34),
    })),
    allLines: addressOfSearch(search),
    take: taken,
    close: addressWith(state, { offset: state.offset }),
    back: addressWith(state),
  };
}
