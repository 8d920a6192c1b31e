import { OlimError } from "../../errors.js";
import type { Endings } from "../endings.js";
import type { FrequencyTable } from "../frequencies.js";
import type { ResolvedSource } from "../spec.js";
import { readText } from "./text.js";

/** What is learned from a list of word counts. It cannot give the list back. */
export interface FrequencyWeights {
  frequencies: FrequencyTable;
  /** For guessing lemmas beside a morphology, whose own words cannot be listed to learn them from. */
  endings: Endings;
}

/** The file is this as JSON. */
interface StoredWeights {
  credit: string;
  /** Ascending and delta-coded. */
  hashes: number[];
  /** The natural logarithm of each word's frequency per million, times STEPS_PER_NAT and rounded. */
  logFrequencies: number[];
  endings: [ending: string, replacements: [string, number][]][];
}

const STEPS_PER_NAT = 8;

export function encodeWeights(
  { frequencies: { hashes, perMillion }, endings }: FrequencyWeights,
  credit: string,
): string {
  return JSON.stringify({
    credit,
    hashes: Array.from(hashes, (hash, at) => hash - (hashes[at - 1] ?? 0)),
    logFrequencies: Array.from(perMillion, (frequency) => Math.round(Math.log(frequency) * STEPS_PER_NAT)),
    endings: Array.from(endings, ([ending, replacements]) => [ending, [...replacements]]),
  } satisfies StoredWeights);
}

export async function readWeights(source: ResolvedSource): Promise<FrequencyWeights> {
  const text = await readText(source);
  try {
    const stored: StoredWeights = JSON.parse(text);
    if (stored.hashes.length !== stored.logFrequencies.length) throw new Error("unequal lengths");
    const hashes = Uint32Array.from(stored.hashes);
    for (let at = 1; at < hashes.length; at++) hashes[at] += hashes[at - 1];
    return {
      frequencies: {
        hashes,
        perMillion: Float64Array.from(stored.logFrequencies, (log) => Math.exp(log / STEPS_PER_NAT)),
      },
      endings: new Map(stored.endings.map(([ending, replacements]) => [ending, new Map(replacements)])),
    };
  } catch (cause) {
    const message = `${source.file} is not a file of weights. Copy it again, or name another format.`;
    throw new OlimError("bad_pack", message, { cause });
  }
}
