import type * as Plotting from "@observablehq/plot";
import { draw } from "./draw.js";

/** A bar or a point, with the lines that it opens. */
export interface Datum {
  label: string;
  value: number;
  /** What is said of it on hover and to a screen reader. */
  description: string;
  href: string;
  series?: string;
  /** Such a period says more of its author than of its time. */
  isFromOneText?: boolean;
}

/** A point with its interval. `place` is the number of its period or row. */
export interface Estimate extends Datum {
  place: number;
  low: number;
  high: number;
}

/** Told apart by most colour-blind eyes; each line also has its own symbol. */
const COLOURS = ["#8a2c1f", "#1f5a8a", "#b8860b", "#2e7d5b", "#7b4b94", "#555555", "#d2691e", "#3aa0b5"];
export const MAX_SERIES: number = COLOURS.length;
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye", "hexagon"];
const MAX_TICKS = 12;
const PALE = 0.55;
const INTERVAL = { strokeWidth: 3, strokeOpacity: 0.28 };
const LINKED = { href: "href", title: "description" };

/** Room for the longest label, in the larger letters that a narrow screen gets. */
const labelWidth = (labels: string[]): number => 20 + 8.2 * Math.max(...labels.map(({ length }) => length));

/** Period `n` runs from `n` to `n + 1` on the axis, so that a bar spans its own years. */
function periodAxes(plot: typeof Plotting, periods: string[]): Plotting.PlotOptions {
  const every = Math.ceil(periods.length / MAX_TICKS);
  return {
    height: 300,
    marginLeft: 56,
    marginTop: 34,
    x: {
      domain: [0, periods.length],
      label: null,
      ticks: periods.map((_, at) => at).filter((at) => at % every === 0),
      tickFormat: (at: number) => periods[at].split("–")[0],
    },
    y: { label: "hits per million words", grid: true, zero: true, nice: true, labelArrow: false },
    marks: [plot.ruleY([0])],
  };
}

export function periodBars(name: string, periods: string[], data: Datum[], withoutText: string[]): Promise<string> {
  return draw(name, (plot) => {
    const axes = periodAxes(plot, periods);
    const bars = plot.rectY(data, {
      x1: ({ label }: Datum) => periods.indexOf(label),
      x2: ({ label }: Datum) => periods.indexOf(label) + 1,
      y: "value",
      insetLeft: 0.5,
      insetRight: 0.5,
      fill: COLOURS[0],
      fillOpacity: { value: ({ isFromOneText }: Datum) => (isFromOneText ? PALE : 1), scale: null },
      ...LINKED,
    });
    const blanks = plot.text(withoutText, {
      x: (label: string) => periods.indexOf(label) + 0.5,
      y: 0,
      dy: -9,
      text: () => "·",
      fill: "#777777",
    });
    return { ...axes, marks: [bars, blanks, axes.marks] };
  });
}

const seriesOf = (data: Datum[]): string[] => [...new Set(data.map((datum) => datum.series as string))];

function seriesScales(series: string[]): Plotting.PlotOptions {
  return { marginRight: 160, color: { domain: series, range: COLOURS }, symbol: { domain: series, range: SYMBOLS } };
}

function legend(plot: typeof Plotting, series: string[]): Plotting.Markish {
  return series.flatMap((one, at) => {
    const anchor = { frameAnchor: "top-right", dy: 8 + 20 * at } as const;
    return [
      plot.dot([one], { ...anchor, dx: 24, fill: COLOURS[at], symbol: SYMBOLS[at], r: 4.5 }),
      plot.text([one], {
        ...anchor,
        dx: 36,
        textAnchor: "start",
        lineAnchor: "middle",
        lineWidth: 9,
        textOverflow: "ellipsis",
      }),
    ];
  });
}

export function periodLines(name: string, periods: string[], data: Datum[]): Promise<string> {
  const series = seriesOf(data);
  return draw(name, (plot) => {
    const axes = periodAxes(plot, periods);
    const place = { x: ({ label }: Datum) => periods.indexOf(label) + 0.5, y: "value" };
    return {
      ...axes,
      ...seriesScales(series),
      marks: [
        axes.marks,
        plot.line(data, { ...place, stroke: "series", strokeWidth: 1.6 }),
        plot.dot(
          data.filter(({ value }) => value > 0),
          { ...place, fill: "series", symbol: "series", r: 5, ...LINKED },
        ),
        legend(plot, series),
      ],
    };
  });
}

export function rankedBars(name: string, data: Datum[], unit = "hits per million words"): Promise<string> {
  // Two texts may have one title, so a bar is known by its place.
  const rows = data.map((datum, place) => ({ ...datum, place }));
  // There is no half of a hit.
  const isFew = unit === "hits" && data.every(({ value }) => value < MAX_TICKS);
  return draw(name, (plot) => ({
    height: 50 + 26 * rows.length,
    marginLeft: labelWidth(rows.map(({ label }) => label)),
    marginTop: 40,
    marginBottom: 10,
    x: {
      label: unit,
      axis: "top",
      grid: true,
      nice: true,
      labelArrow: false,
      ...(isFew && { ticks: Math.max(...data.map(({ value }) => value)), tickFormat: "d" }),
    },
    y: { type: "band", label: null, tickSize: 0, tickFormat: (place: number) => rows[place].label },
    marks: [plot.barX(rows, { y: "place", x: "value", fill: COLOURS[0], ...LINKED }), plot.ruleX([0])],
  }));
}

/** Series stand side by side in their period or row, so that their intervals do not hide one another. */
function placed(data: Estimate[]): { points: (Estimate & { at: number })[]; limit: number } {
  const series = seriesOf(data);
  const width = Math.min(0.7, 0.16 * series.length);
  const highest = (key: "value" | "high"): number => data.reduce((max, datum) => Math.max(max, datum[key]), 0);
  // The interval of a few short texts can be so long that it would flatten all the rest.
  const limit = Math.min(highest("high"), 1.6 * highest("value")) || 1;
  const points = data.map((datum) => ({
    ...datum,
    high: Math.min(datum.high, limit),
    at: datum.place + 0.5 + width * ((series.indexOf(datum.series as string) + 0.5) / series.length - 0.5),
  }));
  return { points, limit };
}

/** A point that rests on one text is hollow. */
function estimateDots(plot: typeof Plotting, points: Estimate[], place: { x: string; y: string }): Plotting.Markish {
  const dot = { ...place, symbol: "series", r: 4.5, stroke: "series", strokeWidth: 1.5, ...LINKED };
  return [
    plot.dot(
      points.filter(({ isFromOneText }) => isFromOneText),
      { ...dot, fill: "#ffffff" },
    ),
    plot.dot(
      points.filter(({ isFromOneText }) => !isFromOneText),
      { ...dot, fill: "series" },
    ),
  ];
}

export function periodEstimates(name: string, periods: string[], data: Estimate[]): Promise<string> {
  const [series, { points, limit }] = [seriesOf(data), placed(data)];
  return draw(name, (plot) => {
    const axes = periodAxes(plot, periods);
    return {
      ...axes,
      ...seriesScales(series),
      height: 360,
      y: { ...axes.y, domain: [0, limit], nice: false },
      marks: [
        axes.marks,
        plot.ruleX(points, { x: "at", y1: "low", y2: "high", stroke: "series", ...INTERVAL }),
        plot.line(points, { x: "at", y: "value", stroke: "series", strokeWidth: 1.4 }),
        estimateDots(plot, points, { x: "at", y: "value" }),
        legend(plot, series),
      ],
    };
  });
}

export function rowEstimates(name: string, rows: string[], data: Estimate[]): Promise<string> {
  const [series, { points, limit }] = [seriesOf(data), placed(data)];
  return draw(name, (plot) => ({
    ...seriesScales(series),
    height: 50 + Math.max((18 + 11 * series.length) * rows.length, 20 * series.length),
    marginLeft: labelWidth(rows),
    marginTop: 40,
    marginBottom: 10,
    x: {
      label: "hits per million words",
      axis: "top",
      grid: true,
      domain: [0, limit],
      labelArrow: false,
      insetLeft: 6,
    },
    y: {
      domain: [rows.length, 0],
      label: null,
      tickSize: 0,
      ticks: rows.map((_, at) => at + 0.5),
      tickFormat: (at: number) => rows[at - 0.5],
    },
    marks: [
      plot.ruleY(
        rows.map((_, at) => at + 1),
        { stroke: "#ddd4c2" },
      ),
      plot.ruleY(points, { y: "at", x1: "low", x2: "high", stroke: "series", ...INTERVAL }),
      estimateDots(plot, points, { x: "value", y: "at" }),
      legend(plot, series),
    ],
  }));
}
