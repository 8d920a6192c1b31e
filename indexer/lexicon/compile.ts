import { OlimError } from "../errors.js";
import { type Analysis, applyRewrite, NAME, rewriteOf } from "./analysis.js";
import type { Table } from "./builder.js";
import { Collector } from "./collector.js";
import type { Compiled } from "./compiled.js";
import type { Compounding } from "./compounds.js";
import { type Endings, endingTable, learnEndings, parseEndings } from "./endings.js";
import { type Counted, readJsonList, readLefff, readList, readTable } from "./formats/lists.js";
import { isWanted, readText } from "./formats/text.js";
import { wordnetLemmatiser } from "./formats/wordnet.js";
import { frequencyTable } from "./frequencies.js";
import { readHunspell } from "./hunspell/read.js";
import type { Found, Sources } from "./sources.js";
import { WordMap } from "./word-map.js";

/** Endings are learned from an even sample of this many words. */
const SAMPLE_SIZE = 60_000;

export async function compile(sources: Sources): Promise<Compiled> {
  const collector = new Collector();
  const listed: Counted[] = [];
  let compounding: Compounding | undefined;
  for (const source of sources.words) {
    if (source.format === "hunspell") compounding = await readHunspell(source, collector);
    if (source.format === "table") await readTable(source, collector);
    if (source.format === "lefff") await readLefff(source, collector);
    if (source.format === "list") {
      for (const [word, count] of await readList(source)) {
        if (isWanted(word, source)) collector.addWord(word);
        if (count !== undefined) listed.push([word, count]);
      }
    }
    collector.source++;
  }
  for (const [word] of sources.leaveOut ? await readList(sources.leaveOut) : []) collector.leaveOut(word);

  const { lemmas, frequencies } = sources;
  if (lemmas?.format === "wordnet") addWordnetLemmas(collector, lemmas);
  const words = collector.finish();
  if (words.values.length === 0) {
    const { file } = sources.words[0];
    throw new OlimError("bad_pack", `No words were found in ${file}. Check its contents and its "format".`);
  }
  const endings = lemmas?.format === "endings" ? parseEndings(await readText(lemmas), lemmas.file) : endingsOf(words);
  const counted = frequencies && (await (frequencies.format === "json" ? readJsonList : readList)(frequencies));
  return { words, compounding, endings: endingTable(endings), frequencies: frequencyTable(counted ?? listed) };
}

function addWordnetLemmas(collector: Collector, source: Found): void {
  const { map, values } = collector.finish();
  const words = new WordMap(map);
  const isOfKind = (kind: number) => (word: string) =>
    values[words.get(word) - 1]?.some(([traits]) => (traits & NAME) === kind) ?? false;
  const [isCommon, isName] = [isOfKind(0), isOfKind(NAME)];
  const lemmasOf = wordnetLemmatiser(source.file, isCommon);
  const lemmasOfName = (word: string) => {
    const [owner, singular] = [word.replace(/'s$/, ""), word.replace(/(?<=...[^s])s$/, "")];
    return singular !== word && owner === word && isName(singular) ? [word, singular] : [owner];
  };
  words.forEach((word, value) => {
    for (const [traits, rewrite] of values[value - 1]) {
      if (rewrite) continue;
      const lemmas = traits & NAME ? lemmasOfName(word) : lemmasOf(word);
      for (const lemma of lemmas) collector.addAnalysis(word, [traits, rewriteOf(word, lemma)]);
    }
  });
}

/** What the lexicon's own common words teach about endings. */
export function endingsOf({ map, values }: Table<Analysis[]>): Endings {
  const pairs: [string, string][] = [];
  new WordMap(map).forEach((word, value) => {
    for (const [traits, rewrite] of values[value - 1]) {
      if (rewrite && !(traits & NAME)) pairs.push([word, applyRewrite(word, rewrite)]);
    }
  }, SAMPLE_SIZE);
  return learnEndings(pairs);
}
