import { OlimError } from "../errors.js";
import { formOf } from "../text/fold.js";
import { type Analysis, applyRewrite, NAME, rewriteOf } from "./analysis.js";
import type { WordTable } from "./automaton-builder.js";
import type { CompiledLexicon } from "./compiled.js";
import { MAX_PARTS } from "./compounds.js";
import { type Endings, endingTable, learnEndings, parseEndings } from "./endings.js";
import { readCollatinus } from "./formats/collatinus.js";
import { readCspell } from "./formats/cspell.js";
import { readInflections } from "./formats/inflections.js";
import { readLefff } from "./formats/lefff.js";
import { readJsonList, readList, readTable, rolesOf, type WordCount } from "./formats/lists.js";
import { isWanted, readText } from "./formats/text.js";
import { type FrequencyWeights, readWeights } from "./formats/weights.js";
import { wordnetLemmatiser, wordnetWords } from "./formats/wordnet.js";
import { frequencyTable } from "./frequencies.js";
import { readHunspell } from "./hunspell/read.js";
import type { Morphology } from "./lexicon.js";
import { parseParadigms } from "./paradigms.js";
import type { ResolvedSources } from "./sources.js";
import type { ResolvedSource } from "./spec.js";
import { WordCollector } from "./word-collector.js";
import { WordMap } from "./word-map.js";

/** Endings are learned from an even sample of this many words. */
const SAMPLE_SIZE = 60_000;
const DEFAULT_MAX_PARTS = 4;
/** Turks, Negroes, Sicilies, Englishmen. */
const NAME_PLURALS: [ending: RegExp, singular: string][] = [
  [/(?<=...[^s])s$/, ""],
  [/(?<=...(?:[oxz]|[cs]h|ss))es$/, ""],
  [/(?<=....)ies$/, "y"],
  [/(?<=....)men$/, "man"],
];

/** With a morphology, only frequencies and endings are left to compile. */
export async function compile(sources: ResolvedSources, morphology?: Morphology): Promise<CompiledLexicon> {
  const { lemmas, frequencies } = sources;
  const collector = new WordCollector();
  const { listed, lemmaCounts, maxParts } = await collectWords(morphology ? [] : sources.words, collector);
  for (const [word] of sources.leaveOut ? await readList(sources.leaveOut) : []) collector.leaveOut(word);
  if (lemmas?.format === "wordnet") addWordnetLemmas(collector, lemmas);
  const words = collector.finish();
  if (!morphology && words.values.length === 0) {
    const { file } = sources.words[0];
    throw new OlimError("bad_pack", `No words were found in ${file}. Check its contents and its "format".`);
  }
  const weights =
    frequencies?.format === "weights"
      ? await readWeights(frequencies)
      : weightsOfCounts(frequencies ? await readCounts(frequencies) : listed, morphology);
  let { endings } = weights;
  if (lemmas?.format === "endings") endings = parseEndings(await readText(lemmas), lemmas.file);
  else if (!morphology && endings.size === 0) endings = endingsOf(words);
  const paradigms = sources.paradigms && parseParadigms(await readText(sources.paradigms), sources.paradigms.file);
  const lemmaFrequencies = lemmaCounts && frequencyTable(lemmaCounts);
  return {
    words,
    maxParts,
    paradigms,
    endings: endingTable(endings),
    frequencies: weights.frequencies,
    lemmaFrequencies,
  };
}

async function collectWords(sources: ResolvedSource[], collector: WordCollector) {
  const listed: WordCount[] = [];
  let lemmaCounts: WordCount[] | undefined;
  let maxParts = DEFAULT_MAX_PARTS;
  // Lefff and WordNet are checked against the other sources, so they are read last. Their lemmas keep the priority of
  // their place in the list.
  const needsOtherSources = ({ format }: ResolvedSource) => Number(format === "lefff" || format === "wordnet");
  for (const source of sources.toSorted((a, b) => needsOtherSources(a) - needsOtherSources(b))) {
    const place = sources.indexOf(source);
    collector.source = sources.findLastIndex(({ adds }, at) => at === 0 || (at <= place && !adds));
    collector.capitalsMarkNames = source.names !== false;
    if (source.format === "hunspell") maxParts = (await readHunspell(source, collector)) ?? maxParts;
    if (source.format === "table") await readTable(source, collector);
    if (source.format === "inflections") await readInflections(source, collector);
    if (source.format === "lefff") await readLefff(source, collector, new WordMap(collector.finish().map));
    if (source.format === "wordnet") {
      const known = new WordMap(collector.finish().map);
      for (const word of wordnetWords(source.file, (word) => known.get(word) !== 0)) {
        if (isWanted(word, source)) collector.addWord(word);
      }
    }
    if (source.format === "collatinus") lemmaCounts = await readCollatinus(source, collector);
    if (source.format === "cspell") await readCspell(source, collector);
    if (source.format === "list") {
      for (const [word, count] of await readList(source)) {
        if (isWanted(word, source)) collector.addWord(word, source.stems ? word : undefined, rolesOf(source));
        if (count !== undefined) listed.push([word, count]);
      }
    }
  }
  collector.source = sources.length;
  return { listed, lemmaCounts, maxParts: Math.min(maxParts, MAX_PARTS) };
}

/** A morphology's words cannot be listed, so ending rules are learned from the frequency list. */
export function weightsOfCounts(counted: WordCount[], morphology?: Morphology): FrequencyWeights {
  const pairs = counted.slice(0, SAMPLE_SIZE).flatMap(([written]) => {
    const word = formOf(written);
    const entries = morphology?.entries(word) ?? [];
    return entries.flatMap(({ lemma, name }): [string, string][] => (name ? [] : [[word, lemma]]));
  });
  return { frequencies: frequencyTable(counted), endings: learnEndings(pairs) };
}

function readCounts(source: ResolvedSource): Promise<WordCount[]> {
  return source.format === "json" ? readJsonList(source) : readList(source);
}

function addWordnetLemmas(collector: WordCollector, source: ResolvedSource): void {
  const { map, values } = collector.finish();
  const words = new WordMap(map);
  const isOfKind = (kind: number) => (word: string) =>
    values[words.get(word) - 1]?.some(([traits]) => (traits & NAME) === kind) ?? false;
  const [isCommon, isName] = [isOfKind(0), isOfKind(NAME)];
  const lemmasOf = wordnetLemmatiser(source.file, isCommon);
  const lemmasOfName = (word: string): string[] => {
    if (word.endsWith("'s")) return [word.slice(0, -2)];
    const singulars = NAME_PLURALS.map(([ending, singular]) => word.replace(ending, singular));
    return [word, ...singulars.filter((singular) => singular !== word && isName(singular))];
  };
  words.forEach((word, value) => {
    for (const [traits, rewrite] of values[value - 1]) {
      if (rewrite) continue;
      const lemmas = traits & NAME ? lemmasOfName(word) : lemmasOf(word);
      for (const lemma of lemmas) collector.addAnalysis(word, [traits, rewriteOf(word, lemma)]);
    }
  });
}

/** Learns ending rules from a sample of the lexicon's common words. */
export function endingsOf({ map, values }: WordTable<Analysis[]>): Endings {
  const pairs: [string, string][] = [];
  new WordMap(map).forEach((word, value) => {
    for (const [traits, rewrite] of values[value - 1]) {
      if (rewrite && !(traits & NAME)) pairs.push([word, applyRewrite(word, rewrite)]);
    }
  }, SAMPLE_SIZE);
  return learnEndings(pairs);
}
