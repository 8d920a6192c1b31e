import { splitOptions } from "./options.js";
import { compileContext, expandEndings } from "./pattern.js";
import { type Clitic, RuleSyntaxError, type Sets, type Statement } from "./types.js";

const DEFAULT_COST = 1;
const SHAPE = /^([^[\]/]+?)(?:(?:->|→)([^[\]/]+))?(?:\[([^[\]/|]+)\]\s*)?(?:\/([^/_]*)_\s*)?$/;

/** Reads "old -> modern [host] / left _". All but the first part may be left out. */
export function parseClitic({ keyword, text, place }: Statement, sets: Sets): Clitic {
  const { body, options } = splitOptions(text, ["cost", "sure"]);
  const [, old, modern, host = "0", left = ""] = SHAPE.exec(body) ?? [];
  if (old === undefined || /[+=]/.test(old + (modern ?? "") + host)) {
    throw new RuleSyntaxError(`expected "${keyword} que", or in full "${keyword} llo -> rlo [r] / a|e|i _"`);
  }
  const endings = expandEndings(old, modern, host, sets);
  if (endings.some((ending) => ending.old === "" || ending.modern === "" || ending.modern === ending.host)) {
    throw new RuleSyntaxError(`a ${keyword} needs letters of its own`);
  }
  return {
    kind: keyword === "suffix" ? "suffix" : "clitic",
    endings,
    left: compileContext(left, sets, "left"),
    cost: options.cost ?? DEFAULT_COST,
    sure: options.sure ?? false,
    text: `${keyword} ${body}`,
    place,
    examples: [],
  };
}
