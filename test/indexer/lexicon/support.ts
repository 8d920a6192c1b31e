import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { openLexicon } from "../../../indexer/lexicon/open-lexicon.js";
import { scratch } from "../../support/files.js";

/** A pack's folder, with a cache of its own inside it. */
export function packOf(spec, files = {}) {
  const folder = scratch({ "lexicon.json": JSON.stringify(spec), ...files });
  vi.stubEnv("OLIM_CACHE", join(folder, "cache"));
  onTestFinished(() => {
    vi.unstubAllEnvs();
  });
  return folder;
}

export const lexiconFrom = (spec, files) => openLexicon(packOf(spec, files));

export const lemmasOf = (lexicon, word) => lexicon.entries(word).map(({ lemma }) => lemma);

/** Every word of at most `longest` letters that the automaton accepts. */
export function wordsOf(automaton, alphabet, longest) {
  const words = [];
  const descend = (state, word) => {
    if (automaton.accepts(state)) words.push(word);
    if (word.length === longest) return;
    for (const letter of alphabet) {
      const next = automaton.step(state, letter.charCodeAt(0));
      if (next >= 0) descend(next, word + letter);
    }
  };
  descend(automaton.start, "");
  return words.sort();
}
