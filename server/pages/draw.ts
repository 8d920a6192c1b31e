import type * as Plotting from "@observablehq/plot";

const WIDTH = 860;

/** Draws on the server, so that charts need no script and download as they are seen. */
export async function draw(name: string, options: (plot: typeof Plotting) => Plotting.PlotOptions): Promise<string> {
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
