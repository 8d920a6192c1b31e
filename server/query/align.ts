import { modernWords, type Reading } from "../../indexer/spelling/reading.js";
import type { Mapped } from "../../indexer/store/mapping.js";
import type { TokeniserOptions } from "../../indexer/text/tokenise.js";
import type { Edge, Graph } from "./graph.js";
import type { Want } from "./wants.js";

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

function fits({ spelling, modern, lemma }: Want, word: Word): boolean {
  return (
    (word.spelling !== undefined && spelling?.(word.spelling) === true) ||
    (word.modern !== undefined && modern?.(word.modern) === true) ||
    (lemma !== undefined && word.lemmas?.some(lemma) === true)
  );
}

interface Run {
  words: Word[];
  reading?: Reading;
}

/** Each run of words that a form may stand for. */
function runsOf({ form, readings }: Mapped, options: TokeniserOptions): Run[] {
  const runs: Run[] = form.width === 1 ? [{ words: [{ spelling: form.form }] }] : [];
  for (const reading of readings) {
    const words = modernWords(reading.modern, options);
    const pieces = reading.origin === "parts" && form.pieces ? form.pieces.split(" ") : [];
    const spelt = pieces.length === words.length ? pieces : [];
    runs.push({
      reading,
      words: words.map((modern, at) => ({ spelling: spelt[at], modern, lemmas: reading.lemmas[at] })),
    });
    // "peutestre" is also the two words of "peut-être". A wider form's parts are in the text already.
    if (form.width === 1 && reading.modern.includes("-")) {
      runs.push({
        reading,
        words: modernWords(reading.modern.replaceAll("-", " "), options).map((modern) => ({ modern })),
      });
    }
  }
  return runs;
}

/**
 * Finds the parts of a phrase that a form can cover. A reading of several words must match them all, except
 * that it may stick out at either end of the phrase: "is true" is in "'tis true".
 */
export function aligner(graph: Graph, options: TokeniserOptions): (mapped: Mapped) => Alignment[] {
  const leaving = new Map<number, Edge[]>();
  for (const edge of graph.edges) leaving.set(edge.from, [...(leaving.get(edge.from) ?? []), edge]);

  /** The nodes reached from `node` by words[at] onwards. */
  const endsFrom = (node: number, words: Word[], at: number): number[] => {
    if (at === words.length || node === graph.end) return [node];
    const next = (leaving.get(node) ?? []).filter(({ want }) => !want || fits(want, words[at])).map(({ to }) => to);
    return [...new Set(next)].flatMap((to) => endsFrom(to, words, at + 1));
  };

  return (mapped) => {
    const alignments: Alignment[] = [];
    for (const { words, reading } of runsOf(mapped, options)) {
      for (const [first, word] of words.entries()) {
        for (const edge of first === 0 ? graph.edges : (leaving.get(graph.start) ?? [])) {
          if (!edge.want || !fits(edge.want, word)) continue;
          for (const to of endsFrom(edge.to, words, first + 1)) alignments.push({ from: edge.from, to, edge, reading });
        }
      }
    }
    return alignments;
  };
}
