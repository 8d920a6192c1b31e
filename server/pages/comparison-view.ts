import { formatNumber, pluralise, shortened } from "../../indexer/build/wording.js";
import type { Concept } from "../query/concepts.js";
import type { Search } from "../query/request.js";
import type { Comparison, Rate } from "../results/schemas.js";
import type { Catalogue } from "../store/catalogue.js";
import { fieldLabel, valueLabel } from "./form.js";
import { type Estimate, periodEstimates, rowEstimates } from "./plots.js";
import { addressOfSearch, withinCell, withinYears } from "./state.js";

const MAX_CHARTED_ROWS = 20;
const MAX_ROWS = 500;

type TextGroup = Comparison["groups"][number];

function narrowedTo(search: Search, { from, to, value }: TextGroup, by?: string): Search {
  if (by !== undefined) return { ...search, ...withinCell(search, by, value ?? "") };
  return {
    ...search,
    ...(from === undefined || to === undefined ? { undated: true } : withinYears(search, { from, to })),
  };
}

function estimateOf(label: string, place: number, cell: Rate & { name: string; href: string }): Estimate {
  const [value, low, high] = [cell.perMillion, cell.low, cell.high].map((rate) => rate ?? 0);
  const [about, from, to] = [value, low, high].map((rate) => formatNumber(Math.round(rate)));
  const counted = `${pluralise(cell.hits, "hit")}, ${about} per million words (${from} to ${to})`;
  const description = `${cell.name}, ${label}: ${counted}${cell.restsOnOneText ? ", resting on one text" : ""}`;
  return {
    label,
    place,
    value,
    low,
    high,
    description,
    series: cell.name,
    href: cell.href,
    isFromOneText: cell.restsOnOneText,
  };
}

/** A comparison as a table and a chart. `origin` goes before the links of a chart that is to leave the page. */
export function comparisonView(
  catalogue: Catalogue,
  concepts: Concept[],
  { by, groups, concepts: counted }: Comparison,
  origin: string,
): { table: object; draw?(name: string): Promise<string> } {
  const all = groups.map((group, at) => {
    const cells = concepts.map(({ name, search }, own) => ({
      ...counted[own].groups[at],
      name,
      href: origin + addressOfSearch(narrowedTo(search, group, by)),
    }));
    return {
      label: by === undefined ? group.label : valueLabel(catalogue, by, group.label),
      isCharted: by !== undefined || group.from !== undefined,
      hits: cells.reduce((sum, { hits }) => sum + hits, 0),
      // Saved searches may each have texts of their own.
      documents: [...new Set(cells.map(({ documents }) => documents).filter(Boolean))].map(formatNumber).join(" or "),
      cells,
    };
  });
  if (by !== undefined) all.sort((a, b) => b.hits - a.hits);
  const charted = all.filter(({ isCharted }) => isCharted).slice(0, by === undefined ? undefined : MAX_CHARTED_ROWS);
  const labels = charted.map(({ label }) => shortened(label, 38));
  const estimates = concepts.flatMap((_, own) =>
    charted.flatMap(({ label, cells }, place) => (cells[own].words > 0 ? estimateOf(label, place, cells[own]) : [])),
  );
  const rows = all.filter(({ documents }) => documents);
  const table = {
    heading: by === undefined ? "years" : fieldLabel(by),
    concepts: counted.map((concept, own) => ({
      ...concept,
      ...concept.total,
      href: addressOfSearch(concepts[own].search),
    })),
    rows: rows.slice(0, MAX_ROWS),
    unlisted: Math.max(0, rows.length - MAX_ROWS),
    uncharted: by !== undefined && rows.length > charted.length && charted.length,
    hasUndated: all.some(({ isCharted }) => !isCharted),
  };
  const plot = by === undefined ? periodEstimates : rowEstimates;
  return { table, ...(charted.some(({ hits }) => hits > 0) && { draw: (name) => plot(name, labels, estimates) }) };
}
