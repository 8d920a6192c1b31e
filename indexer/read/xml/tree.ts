import { collapseSpaces } from "../text-builder.js";

/** Names are in lower case and have no prefix: `xml:id` is `id`, and `TEI.2` is `tei.2`. */
export interface Tag {
  name: string;
  attributes: Record<string, string | undefined>;
}

export interface XmlElement extends Tag {
  children: (XmlElement | string)[];
}

/** Returned by `open` to pass over an element and all that it holds. */
export const SKIP = "skip";

/** How to go on from a start tag: into the element, past it, or by handing it whole to a function. */
export type OpenAction = undefined | typeof SKIP | ((element: XmlElement) => void);

export interface XmlHandler {
  open(tag: Tag): OpenAction;
  /** Called only for the elements that `open` went into. */
  close(tag: Tag): void;
  text(text: string): void;
}

/** A handler that puts each `wanted` element into `found`. */
export function collectingHandler(wanted: (tag: Tag) => boolean, found: XmlElement[]): XmlHandler {
  const keep = (element: XmlElement) => void found.push(element);
  return { open: (tag) => (wanted(tag) ? keep : undefined), close() {}, text() {} };
}

/** Passes an element's content to `handler`, as the parser would. */
export function replay(children: XmlElement["children"], handler: XmlHandler): void {
  for (const child of children) {
    if (typeof child === "string") {
      handler.text(child);
      continue;
    }
    const next = handler.open(child);
    if (next === SKIP) continue;
    if (next) next(child);
    else {
      replay(child.children, handler);
      handler.close(child);
    }
  }
}

export function childrenOf(element: XmlElement | undefined, name?: string): XmlElement[] {
  const elements = element?.children.filter((child) => typeof child !== "string") ?? [];
  return name === undefined ? elements : elements.filter((child) => child.name === name);
}

/** The elements called `name` under `element`, in order, without looking inside them or inside those in `avoid`. */
export function findAll(element: XmlElement | undefined, name: string, avoid: string[] = []): XmlElement[] {
  return childrenOf(element).flatMap((child) => {
    if (child.name === name) return [child];
    return avoid.includes(child.name) ? [] : findAll(child, name, avoid);
  });
}

export function find(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return findAll(element, name)[0];
}

/** All the text in `node`, other than that in the elements called `omit`. */
export function rawTextOf(node: XmlElement | string | undefined, omit?: string): string {
  if (typeof node !== "object") return node ?? "";
  return node.name === omit ? "" : node.children.map((child) => rawTextOf(child, omit)).join("");
}

export function textOf(element: XmlElement | undefined): string {
  return collapseSpaces(rawTextOf(element));
}
