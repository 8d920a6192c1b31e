import type * as Plotting from "@observablehq/plot";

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

/** Told apart by most colour-blind eyes; each line also has its own symbol. */
const COLOURS = ["#8a2c1f", "#1f5a8a", "#b8860b", "#2e7d5b", "#7b4b94", "#555555", "#d2691e", "#3aa0b5"];
export const MAX_SERIES: number = COLOURS.length;
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye", "hexagon"];
const WIDTH = 860;
const MAX_TICKS = 12;
const PALE = 0.55;
const LINKED = { href: "href", title: "description" };

/** Draws on the server, so that charts need no script and download as they are seen. */
async function draw(name: string, options: (plot: typeof Plotting) => Plotting.PlotOptions): Promise<string> {
  const [plot, { parseHTML }] = await Promise.all([import("@observablehq/plot"), import("linkedom")]);
  const { document } = parseHTML("<html></html>") as unknown as { document: never };
  const svg = plot.plot({ width: WIDTH, className: "chart", document, ...options(plot) }) as unknown as SvgElement;
  // The content security policy allows no inline style.
  svg.querySelector("style")?.remove();
  for (const group of svg.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
  for (const link of svg.querySelectorAll("a")) {
    link.setAttribute("aria-label", link.querySelector("title")?.textContent ?? "");
  }
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    role: "group",
    "aria-label": name,
    "font-size": "13",
    "font-family": "Gentium Book Plus, Georgia, serif",
  };
  for (const [attribute, value] of Object.entries(attributes)) svg.setAttribute(attribute, value);
  return serialise(svg);
}

interface SvgElement {
  nodeType: number;
  localName: string;
  textContent: string;
  attributes: Iterable<{ name: string; value: string }>;
  childNodes: Iterable<SvgElement>;
  querySelector(selector: string): SvgElement | null;
  querySelectorAll(selector: string): Iterable<SvgElement>;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  remove(): void;
}

const ELEMENT = 1;
const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, " ").replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** As XML. The library writes HTML, which leaves & in attributes and markup in titles unescaped. */
function serialise(node: SvgElement): string {
  if (node.nodeType !== ELEMENT) return escaped(node.textContent);
  const attributes = [...node.attributes].map(
    ({ name, value }) => ` ${name.replace("xlink:", "")}="${escaped(value)}"`,
  );
  return `<${node.localName}${attributes.join("")}>${[...node.childNodes].map(serialise).join("")}</${node.localName}>`;
}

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

export function periodLines(name: string, periods: string[], data: Datum[]): Promise<string> {
  const series = [...new Set(data.map((datum) => datum.series as string))];
  return draw(name, (plot) => {
    const axes = periodAxes(plot, periods);
    const place = { x: ({ label }: Datum) => periods.indexOf(label) + 0.5, y: "value" };
    const legend = series.flatMap((one, at) => {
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
    return {
      ...axes,
      marginRight: 160,
      color: { domain: series, range: COLOURS },
      symbol: { domain: series, range: SYMBOLS },
      marks: [
        axes.marks,
        plot.line(data, { ...place, stroke: "series", strokeWidth: 1.6 }),
        plot.dot(
          data.filter(({ value }) => value > 0),
          { ...place, fill: "series", symbol: "series", r: 5, ...LINKED },
        ),
        legend,
      ],
    };
  });
}

export function rankedBars(name: string, data: Datum[]): Promise<string> {
  // Two texts may have one title, so a bar is known by its place.
  const rows = data.map((datum, place) => ({ ...datum, place }));
  return draw(name, (plot) => ({
    height: 50 + 26 * rows.length,
    marginLeft: 330,
    marginTop: 40,
    marginBottom: 10,
    x: { label: "hits per million words", axis: "top", grid: true, nice: true, labelArrow: false },
    y: { type: "band", label: null, tickSize: 0, tickFormat: (place: number) => rows[place].label },
    marks: [plot.barX(rows, { y: "place", x: "value", fill: COLOURS[0], ...LINKED }), plot.ruleX([0])],
  }));
}
