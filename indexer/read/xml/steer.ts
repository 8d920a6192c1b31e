import { checkDepth, checkPiece } from "../limits.js";
import { type Next, SKIP, type Tag, type XmlElement, type XmlHandler } from "./tree.js";

/** What an element costs in memory, counted as characters. */
const ELEMENT_WEIGHT = 16;

export interface Steering {
  open(name: string, attributes: Record<string, string>): void;
  close(): void;
  text(text: string): void;
  depth(): number;
}

function plainName(name: string): string {
  return name.slice(name.indexOf(":") + 1).toLowerCase();
}

/** Stands between a parser and `handler`, and carries out what `handler.open` asks for. */
export function steer(handler: XmlHandler): Steering {
  const open: Tag[] = [];
  /** What to do with the element that is being skipped or gathered, and its depth. */
  let next: Next;
  let nextDepth = 0;
  const gathered: XmlElement[] = [];
  let weight = 0;

  function gather(node: XmlElement | string): void {
    gathered.at(-1)?.children.push(node);
    if (typeof node === "string") weight += node.length;
    else {
      gathered.push(node);
      weight += ELEMENT_WEIGHT;
      for (const key in node.attributes) weight += node.attributes[key]?.length ?? 0;
    }
    checkPiece(weight, `The element <${gathered[0].name}>`);
  }

  return {
    open(name, attributes) {
      const tag: Tag = { name: plainName(name), attributes: {} };
      for (const key in attributes) tag.attributes[plainName(key)] = attributes[key];
      checkDepth(open.push(tag));
      if (!next) {
        next = handler.open(tag);
        nextDepth = open.length;
        weight = 0;
      }
      if (next && next !== SKIP) gather({ name: tag.name, attributes: tag.attributes, children: [] });
    },
    close() {
      const tag = open.pop();
      if (!tag) return;
      const element = gathered.pop();
      if (!next) handler.close(tag);
      else if (open.length < nextDepth) {
        if (next !== SKIP) next(element as XmlElement);
        next = undefined;
      }
    },
    text(text) {
      if (!next) handler.text(text);
      else if (next !== SKIP) gather(text);
    },
    depth: () => open.length,
  };
}
