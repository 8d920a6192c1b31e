import { OlimError } from "../../indexer/errors.js";
import { SORTS } from "../query/plan.js";
import type { Capabilities, Engine } from "./engine.js";

export const ALL_CAPABILITIES: Capabilities = {
  text: true,
  near: true,
  sample: true,
  collocates: true,
  occurrences: true,
  changeTexts: true,
  inProcess: true,
  sorts: SORTS,
};

/** What an engine without each capability cannot do. */
const LACKS = {
  text: "show or star the running text",
  near: "search with NEAR as Olim counts it",
  sample: "draw a sample",
  collocates: "count collocates",
  occurrences: "correct a single occurrence",
  changeTexts: "take or remove texts in the browser",
};

export function unsupported(
  engine: string,
  what: string,
  cure = "Index the texts with Olim itself for that.",
): OlimError {
  return new OlimError("unsupported", `This index searches through ${engine}, which cannot ${what}. ${cure}`);
}

export function lacking(engine: string, capability: keyof typeof LACKS): OlimError {
  const cure = capability === "near" ? "Put a * for each word between instead." : undefined;
  return unsupported(engine, LACKS[capability], cure);
}

/** `what` names the work, if it is not what the capability is usually needed for. */
export function requireCapability({ name, capabilities }: Engine, capability: keyof typeof LACKS, what?: string): void {
  if (!capabilities[capability]) throw what ? unsupported(name, what) : lacking(name, capability);
}
