import type { Casing, Reading } from "../text/reading.js";
import type { Proposer } from "./candidates.js";
import type { Pack } from "./pack.js";

/** Gives old forms their readings, from a pack, a learned model or both. */
export interface Normaliser {
  pack: Pack;
  proposer: Proposer;
  /** Changes whenever a form's readings could. */
  fingerprint: string;
  /** The readings of one word as the tokeniser finds it, the likeliest first. Never empty. */
  read(form: string, casing: Casing): Reading[];
  /** The `readings` of `forms[at]`, weighed again by its neighbours, the likeliest first. */
  inContext?(forms: string[], at: number, readings: Reading[]): Reading[];
  /** Whether `read` was taught forms like this one, which the tokeniser might cut up or pass over. */
  takesWhole?(form: string): boolean;
  /** Whether the form was among a model's examples. */
  isTaught?(form: string): boolean;
}

/** How many words on either side `inContext` may look at. */
export const CONTEXT_WORDS = 3;
