import { OlimError } from "../../indexer/errors.js";
import { isUnconfirmed, type Reading } from "../../indexer/spelling/reading.js";
import { formsSpelt } from "../../indexer/store/forms.js";
import type { Mapped } from "../../indexer/store/mapping.js";
import { formOf, plain } from "../../indexer/text/fold.js";
import type { Snapshot } from "../corpus.js";
import type { Phrase, Plan, Step, Target } from "../engines/engine.js";
import { aligner } from "./align.js";
import { type Edge, type Graph, graphOf } from "./graph.js";
import { type InLanguage, spellingsByRule } from "./meanings.js";
import { parseQuery, type Term } from "./parse.js";
import { type Search, splitSpelling } from "./request.js";

/** A form that answers a query word, and why. */
export interface Match extends Mapped {
  word: string;
  /** Those of its readings that fit. */
  fitting: Reading[];
  /** The lemmas of those that the query asked for. */
  lemmas: string[];
  /** What holds if no reading fits. */
  by: "spelling" | "rules" | "choice";
  why: string;
  /** How likely it is, out of context, to be the word that was asked for. */
  p: number;
  /** No context can make it doubtful. */
  certain: boolean;
  /** The user has unticked it. */
  off: boolean;
}

export interface Expansion {
  /** The query's words, as they are shown. */
  words: string[];
  /** A target's tag is its place in this list. */
  matches: Match[];
  /** One for each language. Unticked forms are in them too. */
  plans: Plan[];
  notices: string[];
}

export const MOST_FORMS = 200_000;

class Expander {
  readonly matches: Match[] = [];
  readonly words = new Set<string>();
  private readonly search: Search;

  constructor(search: Search) {
    this.search = search;
  }

  phrase(index: InLanguage, terms: Term[]): Phrase {
    const first = terms.findIndex((term) => term.length > 0);
    if (first < 0) return { steps: [], end: 0, before: 0, after: terms.length };
    const last = terms.findLastIndex((term) => term.length > 0);
    const graph = graphOf(index, terms.slice(first, last + 1), this.search);
    const steps = new Map<string, Step & { targets: Target[] }>();
    const added = new Set<string>();

    const add = (from: number, to: number, edge: Edge, match: Omit<Match, "word" | "off">): void => {
      const { form, position } = match;
      const identity = `${from} ${to} ${form.id} ${position} ${edge.word}`;
      if (added.has(identity)) return;
      added.add(identity);
      const tag =
        this.matches.push({ ...match, word: edge.word, off: names(this.search.without, edge.word, form.form) }) - 1;
      const corrected =
        position === undefined ? index.mapping.occurrences.filter((other) => other.form.id === form.id) : [];
      const except = corrected.map((other) => other.position as number);
      const step = steps.get(`${from} ${to}`) ?? { from, to, targets: [] };
      step.targets.push({ form: form.id, width: form.width, tag, only: position, except, printed: edge.want?.printed });
      steps.set(`${from} ${to}`, step);
    };

    this.addByMapping(index, graph, add);
    for (const edge of graph.edges.filter(({ want }) => want?.spelling)) {
      for (const match of this.unmapped(index, edge)) add(edge.from, edge.to, edge, match);
    }
    for (const edge of graph.edges) if (edge.want?.spelling) this.words.add(edge.word);
    const anyWord = graph.edges.filter(({ want }) => !want).map(({ from, to }) => ({ from, to }));
    return { steps: [...steps.values(), ...anyWord], end: graph.end, before: first, after: terms.length - 1 - last };
  }

  private addByMapping(
    index: InLanguage,
    graph: Graph,
    add: (from: number, to: number, edge: Edge, match: Omit<Match, "word" | "off">) => void,
  ): void {
    const candidates = new Set(graph.edges.flatMap(({ want }) => want?.candidates() ?? []));
    if (candidates.size > MOST_FORMS) {
      throw new OlimError(
        "over_limit",
        `The query stands for more than ${MOST_FORMS} spellings. Give the pattern more letters.`,
      );
    }
    const align = aligner(graph, index.language);
    const entries = [...[...candidates].map(index.mapping.entry), ...index.mapping.occurrences];
    for (const mapped of entries.filter(({ form }) => form.language === index.language.id)) {
      const alignments = align(mapped);
      for (const { from, to, edge } of alignments) {
        const alike = alignments.filter(
          (other) => other.from === from && other.to === to && other.edge.word === edge.word,
        );
        const fitting = [...new Set(alike.flatMap(({ reading }) => reading ?? []))];
        const bySpelling = alike.some((other) => !other.reading && (other.edge.want?.pattern || fitting.length === 0));
        const certain = bySpelling || fitting.some(({ origin }) => origin === "correction");
        const p = bySpelling
          ? 1
          : Math.min(
              1,
              fitting.reduce((sum, reading) => sum + reading.p, 0),
            );
        const lemmas = fitting
          .flatMap((reading) => reading.lemmas.flat())
          .filter((lemma) => graph.edges.some(({ want }) => want?.lemma?.(lemma)));
        add(from, to, edge, { ...mapped, fitting, lemmas, by: "spelling", why: "", p, certain });
      }
    }
  }

  /** The spellings that the mapping does not lead to: those of a name, found by rule, and those that the user adds. */
  private *unmapped(index: InLanguage, edge: Edge): Generator<Omit<Match, "word" | "off">> {
    const spelt = (word: string): Mapped[] =>
      formsSpelt(index.db, index.language.id, word).map(({ id }) => index.mapping.entry(id));
    for (const { word, form } of this.search.also.map(splitSpelling)) {
      if (word !== undefined && word !== edge.word) continue;
      for (const mapped of spelt(plain(formOf(form))))
        yield { ...mapped, fitting: [], lemmas: [], by: "choice", why: "", p: 1, certain: true };
    }
    const typed = edge.meanings?.[0].modern;
    if (typed === undefined || index.speller?.proposer.vocabulary.entries(typed).some(({ name }) => !name)) return;
    for (const { plain: old, why, cost } of spellingsByRule(index, typed, 0)) {
      for (const mapped of spelt(old).filter(({ form }) => !index.mapping.corrected.includes(form.id))) {
        // A form that has a sound reading of its own is another word.
        const open =
          mapped.readings.some(isUnconfirmed) ||
          index.speller?.proposer.vocabulary.entries(mapped.readings[0].modern).every(({ name }) => name);
        if (open) yield { ...mapped, fitting: [], lemmas: [], by: "rules", why, p: 1 / (1 + cost / 2), certain: false };
      }
    }
  }
}

/** Whether a list such as ["love:loue"] names this spelling of this query word. */
export function names(list: string[], word: string, form: string): boolean {
  return list.map(splitSpelling).some((named) => formOf(named.form) === form && (named.word ?? word) === word);
}

export async function inLanguages(
  snapshot: Snapshot,
  needsRules: boolean,
  notices: string[] = [],
): Promise<InLanguage[]> {
  const indexes: InLanguage[] = [];
  for (const language of snapshot.languages) {
    const speller = needsRules ? await snapshot.speller(language) : undefined;
    if (speller instanceof OlimError)
      notices.push(`${speller.message} Only the readings in the index were used, so hits may be missing.`);
    indexes.push({
      db: snapshot.db,
      mapping: snapshot.mapping,
      language,
      speller: speller instanceof OlimError ? undefined : speller,
    });
  }
  return indexes;
}

/** Runs the mapping backwards: from a query to the forms that answer each part of it. */
export async function expand(snapshot: Snapshot, search: Search): Promise<Expansion> {
  const { phrases, distances } = parseQuery(search.q);
  const notices: string[] = [];
  const expander = new Expander(search);
  const plans = (await inLanguages(snapshot, search.match !== "exact", notices)).map((index) => ({
    phrases: phrases.map((terms) => expander.phrase(index, terms)),
    distances,
  }));
  const words = new Set([...expander.words, ...expander.matches.map(({ word }) => word)]);
  return { words: [...words], matches: expander.matches, plans, notices };
}
