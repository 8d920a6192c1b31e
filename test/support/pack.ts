import { join } from "node:path";
import { lexiconOfWords } from "../../indexer/lexicon/word-list.js";
import { ruleNormaliser } from "../../indexer/spelling/rule-normaliser.js";
import { parseRules } from "../../indexer/spelling/rules/parse.js";
import { DEFAULT_SETTINGS } from "../../indexer/spelling/settings.js";
import { writeFiles } from "./files.js";

/** `words` are parted by white space, each with an optional lemma after a colon. */
const entriesOf = (words) =>
  words
    .trim()
    .split(/\s+/)
    .map((entry) => entry.split(":"));

/** A normaliser in memory, whose rules are in a file called test.rules. */
export function smallNormaliser(rules, words, settings = {}) {
  return ruleNormaliser({
    id: "test",
    folders: [],
    settings: { ...DEFAULT_SETTINGS, language: "en", ...settings },
    rules: parseRules(rules, "test.rules"),
    lexicon: lexiconOfWords(entriesOf(words).map(([word, lemma]) => ({ word, lemma }))),
    fingerprint: "test",
  });
}

/** The same on disk. Returns the pack's folder. */
export function writePack(parent, name, rules, words) {
  return writeFiles(join(parent, name), {
    "pack.json": JSON.stringify({ name, language: "en" }),
    "lexicon.json": JSON.stringify({ words: [{ format: "table", path: "words.tsv" }] }),
    "words.tsv": entriesOf(words)
      .map(([word, lemma]) => `${word}\t${lemma ?? word}\n`)
      .join(""),
    "test.rules": rules,
  });
}
