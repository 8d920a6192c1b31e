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
  /** The `readings` of `forms[at]`, reranked by its neighbours, the likeliest first. */
  inContext?(forms: string[], at: number, readings: Reading[]): Reading[];
  /** Whether `read` was trained on forms like this one, which the tokeniser might split or skip. */
  takesWhole?(form: string): boolean;
  /** The readings of a form in texts of which at least `respeltShare` is respelt, if `read` holds some of those back. */
  loosely?: { respeltShare: number; read(form: string, casing: Casing): Reading[] };
  /** Whether the form was in a model's training data. */
  isSeen?(form: string): boolean;
}

/** How many words on either side `inContext` may look at. */
export const CONTEXT_WORDS = 3;
