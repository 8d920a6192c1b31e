import { checkDepth, checkPiece } from "../limits.js";
import { type OpenAction, SKIP, type Tag, type XmlElement, type XmlHandler } from "./tree.js";

/** What an element costs in memory, counted as characters. */
const ELEMENT_SIZE = 16;

export interface Dispatcher {
  open(name: string, attributes: Record<string, string>): void;
  close(): void;
  text(text: string): void;
  depth(): number;
}

function plainName(name: string): string {
  return name.slice(name.indexOf(":") + 1).toLowerCase();
}

/** Stands between a parser and `handler`, and carries out what `handler.open` asks for. */
export function createDispatcher(handler: XmlHandler): Dispatcher {
  const open: Tag[] = [];
  /** What to do with the element that is being skipped or collected, and its depth. */
  let action: OpenAction;
  let actionDepth = 0;
  const subtree: XmlElement[] = [];
  let size = 0;

  function collect(node: XmlElement | string): void {
    subtree.at(-1)?.children.push(node);
    if (typeof node === "string") size += node.length;
    else {
      subtree.push(node);
      size += ELEMENT_SIZE;
      for (const key in node.attributes) size += node.attributes[key]?.length ?? 0;
    }
    checkPiece(size, `The element <${subtree[0].name}>`);
  }

  return {
    open(name, attributes) {
      const tag: Tag = { name: plainName(name), attributes: {} };
      for (const key in attributes) tag.attributes[plainName(key)] = attributes[key];
      checkDepth(open.push(tag));
      if (!action) {
        action = handler.open(tag);
        actionDepth = open.length;
        size = 0;
      }
      if (action && action !== SKIP) collect({ name: tag.name, attributes: tag.attributes, children: [] });
    },
    close() {
      const tag = open.pop();
      if (!tag) return;
      const element = subtree.pop();
      if (!action) handler.close(tag);
      else if (open.length < actionDepth) {
        if (action !== SKIP) action(element as XmlElement);
        action = undefined;
      }
    },
    text(text) {
      if (!action) handler.text(text);
      else if (action !== SKIP) collect(text);
    },
    depth: () => open.length,
  };
}
