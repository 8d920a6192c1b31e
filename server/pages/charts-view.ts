import { formatNumber, pluralise, shortened } from "../../indexer/build/wording.js";
import { toParameters } from "../query/request.js";
import { collocatesOf } from "../results/collocates.js";
import { distributionOf, timelineOf } from "../results/distributions.js";
import type { Group } from "../results/schemas.js";
import type { SearchResult } from "../search/context.js";
import { hasDamage } from "../search/quality.js";
import { fieldLabel, usefulFields, valueLabel } from "./form.js";
import { hiddenFields, type Link } from "./page.js";
import { type Datum, MAX_SERIES, periodBars, periodLines, rankedBars } from "./plots.js";
import { addressWith, type State, stateParameters, withinCell, withinYears } from "./state.js";

export interface Chart {
  id: string;
  heading: string;
  svg: string;
  download: string;
}

export type ChartView = { charts: Chart[] } & Record<string, unknown>;

const MAX_BARS = 25;
const MAX_ROWS = 500;
const COLLOCATES = 50;
const STEPS = [1, 5, 10, 25, 50, 100];

export function stepChoices(step: number, addressOf: (years: number) => string): Link[] {
  return [...new Set([...STEPS, step])]
    .sort((a, b) => a - b)
    .map((years) => ({ label: String(years), href: addressOf(years), current: years === step }));
}

function described(
  label: string,
  { hits, perMillion }: Pick<Group, "hits" | "perMillion">,
): Pick<Datum, "value" | "description"> {
  const value = perMillion ?? 0;
  return {
    value,
    description: `${label}: ${pluralise(hits, "hit")}, ${formatNumber(Math.round(value))} per million words`,
  };
}

export async function chart(
  state: State,
  id: string,
  heading: string,
  drawn: (name: string) => Promise<string>,
): Promise<Chart> {
  return {
    id,
    heading,
    svg: await drawn(`${state.q}: ${heading}`),
    download: `/chart.svg?${stateParameters(state)}&chart=${id}`,
  };
}

/** `origin` goes before the links in a chart that is to leave the page. */
export async function timeView(result: SearchResult, state: State, origin = ""): Promise<ChartView> {
  const { periods, undated, step } = await timelineOf(result, state.step);
  const lines = (changes: Partial<State>): string => origin + addressWith(state, { view: "lines", ...changes });
  const totals = new Map<string, number>();
  for (const { spelling, hits } of [...periods, undated].flatMap(({ spellings }) => spellings))
    totals.set(spelling, (totals.get(spelling) ?? 0) + hits);
  const series = [...totals]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_SERIES)
    .map(([spelling]) => spelling);

  const row = (label: string, group: Group, narrowed: Partial<State>) => ({
    ...group,
    label,
    href: lines(narrowed),
    cells: series.map((spelling) => ({
      ...(group.spellings.find((item) => item.spelling === spelling) ?? { spelling, hits: 0, perMillion: 0 }),
      href: lines({ ...narrowed, spelling }),
    })),
  });
  const rows = periods.map((period) =>
    row(step === 1 ? String(period.from) : `${period.from}–${period.to}`, period, withinYears(state, period)),
  );
  const [labels, withText] = [rows.map(({ label }) => label), rows.filter(({ words }) => words > 0)];
  const bars = withText
    .filter(({ hits }) => hits > 0)
    .map((item) => {
      const isFromOneText = item.documents === 1;
      const description = described(isFromOneText ? `${item.label}, one text only` : item.label, item);
      return { label: item.label, href: item.href, isFromOneText, ...description };
    });
  const points = series.flatMap((spelling, at) =>
    withText.map(({ label, cells }) => ({
      label,
      series: spelling,
      href: cells[at].href,
      ...described(`${spelling}, ${label}`, cells[at]),
    })),
  );
  const blanks = rows.filter(({ words }) => words === 0).map(({ label }) => label);
  const charts = [
    ...(bars.length > 0
      ? [await chart(state, "all", "Hits over time", (name) => periodBars(name, labels, bars, blanks))]
      : []),
    ...(bars.length > 0 && series.length > 1
      ? [await chart(state, "spellings", "Spelling by spelling", (name) => periodLines(name, labels, points))]
      : []),
  ];
  return {
    charts,
    series,
    otherSpellings: totals.size - series.length,
    hasDamage: hasDamage(result.snapshot.catalogue.documents),
    hasPale: bars.some(({ isFromOneText }) => isFromOneText),
    hasBlanks: blanks.length > 0,
    rows: withText,
    undated: undated.documents > 0 && row("Undated", undated, { undated: true }),
    steps: stepChoices(step, (years) => addressWith(state, { step: years })),
    numbers: `/api/timeline?${toParameters(state)}&step=${step}&format=csv`,
  };
}

export async function byView(result: SearchResult, state: State, origin = ""): Promise<ChartView> {
  const { catalogue } = result.snapshot;
  const fields = usefulFields(catalogue);
  const by = state.by ?? fields[0];
  const { groups } = await distributionOf(result, by);
  const rows = groups.slice(0, MAX_ROWS).map((group) => ({
    ...group,
    label: valueLabel(catalogue, by, group.value),
    href: origin + addressWith(state, { view: "lines", ...withinCell(state, by, group.value) }),
  }));
  const bars = rows
    .filter(({ hits }) => hits > 0)
    .slice(0, MAX_BARS)
    .map((row) => ({ label: shortened(row.label, 38), href: row.href, ...described(row.label, row) }))
    .sort((a, b) => b.value - a.value);
  return {
    by: fieldLabel(by),
    charts: [await chart(state, "by", `Hits by ${fieldLabel(by)}`, (name) => rankedBars(name, bars))],
    uncharted: groups.filter(({ hits }) => hits > 0).length > bars.length && bars.length,
    rows,
    unlisted: groups.length - rows.length,
    fields: fields.map((name) => ({
      label: fieldLabel(name),
      href: addressWith(state, { by: name }),
      current: name === by,
    })),
    numbers: `/api/distribution?${toParameters(state)}&by=${encodeURIComponent(by)}&format=csv`,
  };
}

export async function collocatesView(result: SearchResult, state: State): Promise<object> {
  const rows = collocatesOf(result, COLLOCATES).map((row) => ({
    ...row,
    href: addressWith(state, { view: "lines", collocate: row.lemma }),
  }));
  return {
    rows,
    hidden: hiddenFields(stateParameters(state), ["window"]),
    numbers: `/api/collocates?${toParameters(state)}&format=csv`,
  };
}
