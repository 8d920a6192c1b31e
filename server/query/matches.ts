import { OlimError } from "../../indexer/errors.js";
import { LIKELY_JOIN } from "../../indexer/spelling/joins.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { formOf, plain } from "../../indexer/text/fold.js";
import { isUnconfirmed, type Reading } from "../../indexer/text/reading.js";
import type { HeadwordKind } from "../store/headwords.js";
import { type Alignment, aligner } from "./align.js";
import { compoundsName, compoundsOf } from "./compounds.js";
import type { Edge, Graph } from "./graph.js";
import { habitMatches } from "./habits.js";
import { soundMatches } from "./lookalikes.js";
import { entriesSpelt, hostWordKind, type LanguageIndex, spellingsByRule } from "./meanings.js";
import { splitSpelling } from "./request.js";

/** A form that matches a query word, and why. */
export interface Match extends MappingEntry {
  word: string;
  /** Those of its readings that fit. */
  fitting: Reading[];
  /** Whether the query asked for this lemma. */
  matchesLemma(lemma: string): boolean;
  /** How it was matched, if by none of its readings. */
  by: "spelling" | "rules" | "habit" | "sound" | "choice" | "compound";
  /** What it is then taken for: the query word. */
  takenFor?: Reading;
  why: string;
  /** How likely it is, out of context, to be the word that was asked for. */
  p: number;
  /** How likely it is that the query meant what this matches. It multiplies `p`. */
  weight: number;
  /** Set if it matches only as one of these two parts of the word, written apart. */
  apart?: string;
  /** No context can make it doubtful. */
  certain: boolean;
  /** Set if it matches only through an error of recognition: the spelling that it stands for. */
  restored?: string;
  /** Set if it matches only as a spelling of this older name. */
  olderName?: string;
  /** The user has unticked it. */
  unticked: boolean;
}

/** Receives a match with the part of the phrase that it covers. */
export type Collector = (span: Pick<Alignment, "from" | "to" | "edge">, match: Match) => void;

export const MAX_FORMS = 200_000;

const never = (): boolean => false;

function matchOf({ form, readings, position }: MappingEntry, word: string, by: Match["by"]): Match {
  return {
    form,
    readings,
    position,
    word,
    fitting: [],
    matchesLemma: never,
    by,
    takenFor: undefined,
    why: "",
    p: 1,
    weight: 1,
    apart: undefined,
    certain: true,
    restored: undefined,
    olderName: undefined,
    unticked: false,
  };
}

function isSameSpan(a: Alignment, b: Alignment): boolean {
  return a.from === b.from && a.to === b.to && a.edge.word === b.edge.word;
}

/** Sums the probabilities of the readings by which a form covers one part of a phrase. */
function setProbability(match: Match, alike: Alignment[]): void {
  const { fitting } = match;
  for (const { reading } of alike) if (reading && !fitting.includes(reading)) fitting.push(reading);
  const bySpelling = fitting.length === 0 || alike.some(({ reading, edge }) => !reading && edge.matcher?.pattern);
  if (bySpelling) return;
  const total = fitting.reduce((sum, { p }) => sum + p, 0);
  match.p = Math.min(1, total);
  match.certain = fitting.some(({ origin }) => origin === "correction");
  if (alike.every(({ reading }) => reading?.origin === "damage"))
    match.restored = fitting[0].restored ?? fitting[0].modern;
}

interface Candidate {
  span: Alignment;
  match: Match;
}

/**
 * Leaves out an unlikely join if one of its words matches better by itself. The wider hit would replace the
 * sure one: "est-ce", which might be "été", would make its "est" a doubtful hit of "être".
 */
function withoutUnlikelyJoins(candidates: Candidate[]): Candidate[] {
  const isUnlikelyJoin = ({ form, p, certain }: Match): boolean => form.width > 1 && p < LIKELY_JOIN && !certain;
  if (!candidates.some(({ match }) => isUnlikelyJoin(match))) return candidates;
  const keyOf = ({ from, to }: Alignment, form: string): string => `${from} ${to} ${form}`;
  const alone = new Map<string, number>();
  for (const { span, match } of candidates) {
    const { form, width, givenModern, givenLemma, pieces } = match.form;
    if (width === 1 && match.position === undefined && !givenModern && !givenLemma && !pieces)
      alone.set(keyOf(span, form), match.p);
  }
  return candidates.filter(
    ({ span, match }) =>
      !isUnlikelyJoin(match) ||
      !match.form.form.split(/[ -]|(?<=')/).some((part) => (alone.get(keyOf(span, part)) ?? 0) >= match.p),
  );
}

/** The forms that the inverse mapping leads to. */
export function matchByMapping({ mapping, language }: LanguageIndex, graph: Graph, collect: Collector): void {
  const forms = new Set<number>();
  for (const { matcher } of graph.edges) for (const form of matcher?.candidates() ?? []) forms.add(form);
  if (forms.size > MAX_FORMS) {
    throw new OlimError(
      "over_limit",
      `The query stands for more than ${MAX_FORMS} spellings. Give the pattern more letters.`,
    );
  }
  const align = aligner(graph, language);
  const asksFor = (lemma: string): boolean => graph.edges.some(({ matcher }) => matcher?.lemma?.(lemma));
  const candidates: Candidate[] = [];
  const consider = (entry: MappingEntry): void => {
    const alignments = entry.form.language === language.id ? align(entry) : [];
    for (const alignment of alignments) {
      const alike = alignments.filter((other) => isSameSpan(alignment, other));
      if (alike[0] !== alignment) continue;
      const match = matchOf(entry, alignment.edge.word, "spelling");
      match.matchesLemma = asksFor;
      setProbability(match, alike);
      match.weight = Math.max(...alike.map(({ edge }) => edge.weight ?? 1));
      if (alike.every(({ edge }) => edge.apart)) match.apart = alignment.edge.apart;
      if (alike.every(({ edge }) => edge.olderName)) {
        match.olderName = alignment.edge.olderName;
        if (alike.some(({ reading }) => !reading)) Object.assign(match, { p: 1, certain: true });
      }
      candidates.push({ span: alignment, match });
    }
  };
  for (const form of forms) consider(mapping.entry(form));
  for (const occurrence of mapping.occurrences) consider(occurrence);
  for (const { span, match } of withoutUnlikelyJoins(candidates)) collect(span, match);
}

/** A form that a word list counts under `word`. */
export function listedMatch(entry: MappingEntry, word: string, kind: HeadwordKind): Match {
  const match = matchOf(entry, word, "spelling");
  const [best] = entry.readings;
  if (kind === "form" || !best) return match;
  const restored = best.origin === "damage" ? (best.restored ?? best.modern) : undefined;
  return { ...match, fitting: [best], p: best.p, certain: best.origin === "correction", restored };
}

/** The spellings, or the compounds, that the user adds to a query word. */
export function matchByChoice(index: LanguageIndex, edge: Edge, also: string[], collect: Collector): void {
  for (const { word = edge.word, form } of edge.olderName ? [] : also.map(splitSpelling)) {
    if (word !== edge.word) continue;
    const [spelling, own] = [form, word].map((text) => plain(formOf(text)));
    const isGroup = spelling === compoundsName(own);
    for (const entry of isGroup ? compoundsOf(index, own) : entriesSpelt(index, spelling))
      collect(
        { ...edge, edge },
        isGroup
          ? matchOf(entry, edge.word, "compound")
          : { ...matchOf(entry, edge.word, "choice"), takenFor: edge.meanings?.[0] },
      );
  }
}

export function matchByHabit(index: LanguageIndex, edge: Edge, collect: Collector): void {
  const [typed] = edge.meanings ?? [];
  for (const { entry, p, why } of typed ? habitMatches(index, typed.modern) : [])
    collect(
      { ...edge, edge },
      { ...matchOf(entry, edge.word, "habit"), takenFor: typed, why, p, certain: false, olderName: edge.olderName },
    );
}

export function matchBySound(index: LanguageIndex, edge: Edge, byLemma: boolean, collect: Collector): void {
  const [typed] = edge.meanings ?? [];
  for (const { entry, p, why } of typed
    ? soundMatches(index, typed.modern, { byLemma, isGuess: edge.olderName !== undefined })
    : [])
    collect(
      { ...edge, edge },
      { ...matchOf(entry, edge.word, "sound"), takenFor: typed, why, p, certain: false, olderName: edge.olderName },
    );
}

/** The spellings of a name, or of another word that the dictionary lacks, which the mapping cannot lead to. */
export function matchByRules(index: LanguageIndex, edge: Edge, collect: Collector): void {
  const isCommonWord = (word: string): boolean =>
    index.normaliser?.proposer.vocabulary.entries(word).some(({ name }) => !name) ?? false;
  // An older name is a guess already, and is left to the stricter test of its sound.
  const meanings = edge.olderName ? [] : (edge.meanings ?? []);
  const sound = meanings.filter((meaning) => !isUnconfirmed(meaning) && !["slip", "corpus"].includes(meaning.origin));
  for (const meaning of sound.length > 0 ? sound : meanings) {
    const { modern, lemmas } = meaning;
    if (lemmas.length > 1 || isCommonWord(modern) || hostWordKind(index, modern)) continue;
    for (const { plain: old, why, cost } of spellingsByRule(index, modern, 0)) {
      for (const entry of entriesSpelt(index, old)) {
        // A form that has a sound reading of its own is another word.
        const isOpen = entry.readings.some(isUnconfirmed) || !isCommonWord(entry.readings[0]?.modern ?? "");
        if (!isOpen || index.mapping.corrected.includes(entry.form.id)) continue;
        collect(
          { ...edge, edge },
          {
            ...matchOf(entry, edge.word, "rules"),
            takenFor: meaning,
            why,
            p: 1 / (1 + cost / 2),
            certain: false,
          },
        );
      }
    }
  }
}
