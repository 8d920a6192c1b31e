import { formatNumber, pluralise } from "../../indexer/build/wording.js";
import { OlimError } from "../../indexer/errors.js";
import { parseYears, toParameters } from "../query/request.js";
import { collocatesOf } from "../results/collocates.js";
import { distributionOf, timelineOf } from "../results/distributions.js";
import type { Group } from "../results/schemas.js";
import type { SearchResult } from "../search/context.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import { hasDamage } from "../search/quality.js";
import { usefulFields, valueLabel } from "./form.js";
import { hiddenFields, type PageRequest, shortened } from "./page.js";
import { type Datum, MAX_SERIES, periodBars, periodLines, rankedBars } from "./plots.js";
import { addressWith, readState, type State, stateParameters } from "./state.js";

interface Chart {
  id: string;
  heading: string;
  svg: string;
  download: string;
}

type ChartView = { charts: Chart[] } & Record<string, unknown>;

const MAX_BARS = 25;
const MAX_ROWS = 500;
const COLLOCATES = 50;
const STEPS = [1, 5, 10, 25, 50, 100];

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

async function chart(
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
  // A bar inside years that are already chosen opens only the part that they share.
  const chosen = state.years ? parseYears(state.years) : undefined;
  const rows = periods.map((period) => {
    const years = `${Math.max(period.from, chosen?.from ?? period.from)}-${Math.min(period.to, chosen?.to ?? period.to)}`;
    return row(step === 1 ? String(period.from) : `${period.from}–${period.to}`, period, { years });
  });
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
    steps: [...new Set([...STEPS, step])]
      .sort((a, b) => a - b)
      .map((years) => ({ label: String(years), href: addressWith(state, { step: years }), current: years === step })),
    numbers: `/api/timeline?${toParameters(state)}&step=${step}&format=csv`,
  };
}

export async function byView(result: SearchResult, state: State, origin = ""): Promise<ChartView> {
  const { catalogue } = result.snapshot;
  const fields = usefulFields(catalogue).map(({ name }) => name);
  const by = state.by ?? fields[0];
  const { groups } = await distributionOf(result, by);
  const rows = groups.slice(0, MAX_ROWS).map((group) => ({
    ...group,
    label: valueLabel(catalogue, by, group.value),
    href: origin + addressWith(state, { view: "lines", cell: [...new Set([...state.cell, `${by}=${group.value}`])] }),
  }));
  const bars = rows
    .filter(({ hits }) => hits > 0)
    .slice(0, MAX_BARS)
    .map((row) => ({ label: shortened(row.label, 38), href: row.href, ...described(row.label, row) }))
    .sort((a, b) => b.value - a.value);
  return {
    by,
    charts: [await chart(state, "by", `Hits by ${by}`, (name) => rankedBars(name, bars))],
    uncharted: groups.filter(({ hits }) => hits > 0).length > bars.length && bars.length,
    rows,
    unlisted: groups.length - rows.length,
    fields: fields.map((name) => ({ label: name, href: addressWith(state, { by: name }), current: name === by })),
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

export async function chartDownload(
  snapshot: Snapshot,
  { values, address, signal }: PageRequest,
): Promise<{ svg: string; name: string }> {
  const state = readState(values);
  const { charts } = await (state.view === "by" ? byView : timeView)(
    await runSearch(snapshot, state, signal),
    state,
    address,
  );
  const wanted = charts.find(({ id }) => id === values("chart")[0]);
  if (!wanted) throw new OlimError("not_found", "This search has no such chart. Open it from the page.");
  return { svg: wanted.svg, name: `${state.q} ${wanted.heading.toLowerCase()}` };
}
