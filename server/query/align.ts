import type { MappingEntry } from "../../indexer/store/mapping.js";
import { modernWords, type Reading } from "../../indexer/text/reading.js";
import type { TokeniserOptions } from "../../indexer/text/tokenise.js";
import type { Edge, Graph } from "./graph.js";
import type { TermMatcher } from "./matchers.js";

/** A word that a form can count as. */
interface Word {
  spelling?: string;
  modern?: string;
  lemmas?: string[];
}

/** One way in which a form covers a part of a phrase. */
export interface Alignment {
  from: number;
  to: number;
  /** The first edge that it takes. */
  edge: Edge;
  /** Absent if the form fits by its spelling. */
  reading?: Reading;
}

function fits({ spelling, modern, lemma }: TermMatcher, word: Word): boolean {
  return (
    (word.spelling !== undefined && spelling?.(word.spelling) === true) ||
    (word.modern !== undefined && modern?.(word.modern) === true) ||
    (lemma !== undefined && word.lemmas?.some(lemma) === true)
  );
}

const wordOf = (spelling?: string, modern?: string, lemmas?: string[]): Word => ({ spelling, modern, lemmas });

const SEVERAL_WORDS = /[ '-]/;

/** Each run of words that a form may stand for in one reading. */
function runsOf(form: MappingEntry["form"], reading: Reading, options: TokeniserOptions): Word[][] {
  if (!form.pieces && !SEVERAL_WORDS.test(reading.modern))
    return [[wordOf(undefined, reading.modern, reading.lemmas[0])]];
  const words = modernWords(reading.modern, options);
  const pieces = reading.origin === "parts" && form.pieces ? form.pieces.split(" ") : [];
  const spelt = pieces.length === words.length ? pieces : [];
  const runs = [words.map((modern, at) => wordOf(spelt[at], modern, reading.lemmas[at]))];
  // "peutestre" is also the two words of "peut-être". A wider form's parts are in the text already.
  if (form.width === 1 && reading.modern.includes("-"))
    runs.push(modernWords(reading.modern.replaceAll("-", " "), options).map((modern) => wordOf(undefined, modern)));
  return runs;
}

/**
 * Finds the parts of a phrase that a form can cover. A reading of several words must match them all, except
 * that it may overhang either end of the phrase: "is true" is in "'tis true".
 */
export function aligner(graph: Graph, options: TokeniserOptions): (entry: MappingEntry) => Alignment[] {
  const leaving = new Map<number, Edge[]>();
  for (const edge of graph.edges) leaving.set(edge.from, [...(leaving.get(edge.from) ?? []), edge]);

  /** The nodes reached from `node` by words[at] onwards. */
  const endsFrom = (node: number, words: Word[], at: number): number[] => {
    if (at === words.length || node === graph.end) return [node];
    const next = (leaving.get(node) ?? [])
      .filter(({ matcher }) => !matcher || fits(matcher, words[at]))
      .map(({ to }) => to);
    return [...new Set(next)].flatMap((to) => endsFrom(to, words, at + 1));
  };

  const opening = leaving.get(graph.start) ?? [];
  const addRun = (words: Word[], reading: Reading | undefined, alignments: Alignment[]): void => {
    for (let first = 0; first < words.length; first++) {
      for (const edge of first === 0 ? graph.edges : opening) {
        if (!edge.matcher || !fits(edge.matcher, words[first])) continue;
        if (first + 1 === words.length) alignments.push({ from: edge.from, to: edge.to, edge, reading });
        else
          for (const to of endsFrom(edge.to, words, first + 1)) alignments.push({ from: edge.from, to, edge, reading });
      }
    }
  };

  return ({ form, readings }) => {
    const alignments: Alignment[] = [];
    if (form.width === 1) addRun([wordOf(form.form)], undefined, alignments);
    for (const reading of readings)
      for (const words of runsOf(form, reading, options)) addRun(words, reading, alignments);
    return alignments;
  };
}
