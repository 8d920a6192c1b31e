import { formOf } from "../../indexer/text/fold.js";
import { wordsIn } from "../../indexer/text/tokenise.js";
import { fromSaved } from "../query/saved-query.js";
import { linkTo, oneLine } from "../results/lines.js";
import type { Table } from "../results/write-table.js";
import type { Snapshot } from "../search/corpus.js";
import { pageLabelAt } from "../store/layout.js";
import { savedSearches } from "../store/saved-searches.js";
import { type Star, starsOf } from "../store/stars.js";
import type { Page } from "./page.js";

const COLUMNS = ["left", "hit", "right", "note", "document", "title", "author", "date", "page", "link"] as const;
type StarRow = Record<(typeof COLUMNS)[number], string> & Pick<Star, "id" | "at" | "width" | "lost">;

function rowOf({ db, catalogue }: Snapshot, star: Star, address: string): StarRow {
  const quoted = { ...star, left: oneLine(star.left), hit: oneLine(star.text), right: oneLine(star.right) };
  if (star.lost) return { ...quoted, title: star.document, author: "", date: "", page: "", link: "" };
  const document = catalogue.named(star.document);
  const { title, author, date } = document;
  const [word] = wordsIn(star.text, catalogue.languageOf(document));
  return {
    ...quoted,
    title,
    author,
    date,
    page: pageLabelAt(db, document, document.start + star.at),
    link: address + linkTo(star, formOf(word)),
  };
}

/** Every star, whichever search it came from. */
export function starsTable(snapshot: Snapshot, address: string): Table<StarRow> {
  const items = starsOf(snapshot).map((star) => rowOf(snapshot, star, address));
  return { columns: [...COLUMNS], items, cells: (row) => COLUMNS.map((column) => row[column].trim()) };
}

export const keptPage: Page = (snapshot) => ({
  template: "kept",
  title: "Kept",
  stars: starsTable(snapshot, "").items,
  searches: savedSearches(snapshot).map((saved) => ({
    ...saved,
    parameters: fromSaved(saved.parameters),
    query: new URLSearchParams(saved.parameters).get("q"),
    day: saved.madeAt.slice(0, 10),
  })),
});
