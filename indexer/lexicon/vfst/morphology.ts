import { readFile } from "node:fs/promises";
import { messageOf, OlimError } from "../../errors.js";
import type { Morphology } from "../lexicon.js";
import { analysesOf } from "./analyses.js";
import { CompoundAutomaton } from "./automaton.js";
import { entriesOf } from "./entries.js";
import { type Grammar, grammarOf } from "./grammar.js";
import { readTransducer } from "./transducer.js";

export async function readGrammar(path: string): Promise<Grammar> {
  try {
    return grammarOf(readTransducer(await readFile(path)));
  } catch (cause) {
    const message = `Cannot read the dictionary ${path} (${messageOf(cause)}); use the mor.vfst of the voikko-fi package.`;
    throw new OlimError("missing_lexicon", message, { cause });
  }
}

/** Voikko's Finnish morphology. Its states are valid until `start` is next read; `entries` leaves them alone. */
export async function openVfst(path: string): Promise<Morphology> {
  const grammar = await readGrammar(path);
  const automaton = new CompoundAutomaton(grammar);
  return {
    get start() {
      return automaton.start;
    },
    step: (state, code) => automaton.step(state, code),
    accepts: (state) => automaton.accepts(state),
    boundaries: (state) => automaton.boundaries(state),
    entries: (word) => (automaton.acceptsWord(word) ? entriesOf(analysesOf(grammar, word)) : []),
  };
}
