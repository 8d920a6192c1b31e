import { OlimError } from "../../indexer/errors.js";
import { flag, OFFSET, readParameters, writeParameters } from "../query/parameters.js";
import { readSearch } from "../query/request.js";
import { fromSaved } from "../query/saved-query.js";
import { BIBLIOGRAPHY_FORMATS } from "../results/cite/bibliography.js";
import { authorsOf } from "../results/cite/citation.js";
import { personNames } from "../results/cite/names.js";
import { KEPT_PARAMETERS, keptHitsOf, keptPlaces } from "../results/kept.js";
import { flattened } from "../results/lines.js";
import { type Catalogue, fieldKey } from "../store/catalogue.js";
import { savedSearches } from "../store/saved-searches.js";
import { findUserTag, userTagsOf } from "../store/user-tags.js";
import { downloadLinks } from "./downloads.js";
import { narrowingLabels } from "./form.js";
import { hiddenFields, offsetWithin, type Page, pagerOf } from "./page.js";
import { MAX_LINES } from "./state.js";

const LISTED = 50;
const CONTEXT = 14;
const PARAMETERS = { ...KEPT_PARAMETERS, offset: OFFSET, whole: flag("as many as a page can have, for printing") };

function savedNarrowings(catalogue: Catalogue, saved: string): string[] {
  const own = new URLSearchParams(fromSaved(saved));
  try {
    return narrowingLabels(
      catalogue,
      readSearch((name) => own.getAll(name)),
    );
  } catch (error) {
    // One from a backup may be no search. Opening it says why.
    if (error instanceof OlimError) return [];
    throw error;
  }
}

export const keptPage: Page = async (snapshot, { values }) => {
  const read = readParameters(PARAMETERS, values);
  // The tag that is shown may just have been renamed or deleted.
  const asked = { ...read, tag: read.tag.filter((name) => findUserTag(snapshot.db, name)) };
  const parameters = (changes: Partial<typeof asked>): URLSearchParams =>
    writeParameters(PARAMETERS, { ...asked, offset: 0, ...changes });
  const places = keptPlaces(snapshot, asked);
  const limit = asked.whole ? MAX_LINES : LISTED;
  const offset = offsetWithin(asked.offset, limit, places.length);
  const hits = await keptHitsOf(snapshot, places.slice(offset, offset + limit), { context: CONTEXT });
  const tags = userTagsOf(snapshot.db);
  const choice = (label: string, starred: boolean, tag: string[]): object => ({
    label,
    href: `/kept?${parameters({ starred, tag })}`,
    current: starred === asked.starred && fieldKey(tag.join()) === fieldKey(asked.tag.join()),
  });
  return {
    template: "kept",
    title: "Kept",
    find: asked.find,
    hidden: hiddenFields(parameters({ find: undefined })),
    isNarrowed: parameters({ whole: false }).size > 0,
    choices: tags.length > 0 && [
      choice("all", false, []),
      choice("starred", true, []),
      ...tags.map(({ name }) => choice(name, false, [name])),
    ],
    hits: hits.map((hit, at) => ({
      ...hit,
      ...flattened(hit),
      author: authorsOf(personNames(hit.author)),
      key: places[offset + at].id,
    })),
    pager: pagerOf(offset, limit, places.length, (other) => `/kept?${parameters({ offset: other })}`),
    printable: places.length > limit && {
      href: `/kept?${parameters({ whole: true, offset: offset - (offset % MAX_LINES) })}`,
    },
    exports: downloadLinks(`/api/kept?${parameters({})}`, ["docx", "xlsx", "csv"]),
    bibliographies: downloadLinks(`/api/kept?${parameters({})}`, BIBLIOGRAPHY_FORMATS),
    tags,
    searches: savedSearches(snapshot).map((saved) => ({
      ...saved,
      parameters: fromSaved(saved.parameters),
      query: new URLSearchParams(saved.parameters).get("q"),
      narrowings: savedNarrowings(snapshot.catalogue, saved.parameters),
      day: saved.madeAt.slice(0, 10),
    })),
  };
};
