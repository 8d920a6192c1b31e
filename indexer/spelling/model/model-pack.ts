import type { Lexicon } from "../../lexicon/lexicon.js";
import { lexiconOfWords } from "../../lexicon/word-list.js";
import { formOf } from "../../text/fold.js";
import { LIKELY_JOIN } from "../joins.js";
import { hasDictionary, type Pack } from "../pack.js";
import { emptyRuleSet } from "../rules/types.js";
import { DEFAULT_SETTINGS } from "../settings.js";
import type { LearnedJoin, WordList } from "./model.js";

function lexiconOf({ words, counts }: WordList): Lexicon {
  return lexiconOfWords(words.map((word, at) => ({ word, count: counts[at] })));
}

export function packWithWords(pack: Pack, list: WordList): Pack {
  if (!hasDictionary(pack) && list.words.length > 0) return { ...pack, lexicon: lexiconOf(list) };
  const modern = new Map(pack.rules.modern);
  for (const word of list.words.map(formOf)) {
    if (!modern.has(word) && pack.lexicon.entries(word).length === 0) modern.set(word, [word]);
  }
  return { ...pack, rules: { ...pack.rules, modern } };
}

/** The pack of a model that stands alone: a word list, and no rules. */
export function packOfList(list: WordList, alphabet: string): Pack {
  const lexicon = lexiconOf(list);
  const settings = { ...DEFAULT_SETTINGS, name: "Learned spelling", alphabet };
  return { id: "", folders: [], settings, rules: emptyRuleSet(), lexicon, fingerprint: lexicon.fingerprint };
}

/** A copy of the pack that also joins what the examples join. The pack's own entries come first. */
export function packWithJoins(pack: Pack, learned: LearnedJoin[]): Pack {
  const exceptions = new Map(pack.rules.exceptions);
  const joins = [...pack.rules.joins];
  const place = { file: "the model", line: 0 };
  for (const { old, modern, share } of learned.filter(({ old }) => !exceptions.has(old))) {
    const parts = old.split(" ").map((word) => new Set([word]));
    const entry = share >= LIKELY_JOIN ? old : undefined;
    if (entry) exceptions.set(entry, { readings: [{ modern, weight: 1 }], place });
    const cost = entry ? 0 : -Math.log(share);
    if (parts.length > 1) joins.push({ parts, entry, text: `join ${old}`, place, cost, examples: [] });
  }
  return { ...pack, rules: { ...pack.rules, exceptions, joins } };
}
