import { OlimError } from "../../indexer/errors.js";
import { formOf } from "../../indexer/text/fold.js";
import type { Phrase, Plan, Term, Transition } from "../engines/engine.js";
import type { Snapshot } from "../search/corpus.js";
import { graphOf } from "./graph.js";
import { type Collector, type Match, matchByChoice, matchByMapping, matchByRules } from "./matches.js";
import type { LanguageIndex } from "./meanings.js";
import { parseQuery, type Slot } from "./parse.js";
import { type Search, splitSpelling } from "./request.js";

export type { Match };

export interface Expansion {
  /** The query's words, as they are shown. */
  words: string[];
  /** A term's tag is its place in this list. */
  matches: Match[];
  /** One for each language. Unticked forms are in them too. */
  plans: Plan[];
  notices: string[];
}

const NONE: number[] = [];

/** Expands one phrase, adding to the expansion's `words` and `matches`. */
function phraseOf(index: LanguageIndex, terms: Slot[], search: Search, words: Set<string>, matches: Match[]): Phrase {
  const first = terms.findIndex((term) => term.length > 0);
  if (first < 0) return { transitions: [], end: 0, before: 0, after: terms.length };
  const last = terms.findLastIndex((term) => term.length > 0);
  const graph = graphOf(index, terms.slice(first, last + 1), search);
  const transitions: (Transition & { terms: Term[] })[] = [];
  const { occurrences } = index.mapping;

  const collect: Collector = ({ from, to, edge }, match) => {
    const { form, position, word } = match;
    let transition = transitions.find((own) => own.from === from && own.to === to);
    if (!transition) {
      transition = { from, to, terms: [] };
      transitions.push(transition);
    }
    if (
      match.by !== "spelling" &&
      transition.terms.some((own) => own.form === form.id && matches[own.tag].word === word)
    )
      return;
    match.unticked = search.without.length > 0 && listsSpelling(search.without, word, form.form);
    const corrected = position === undefined && occurrences.length > 0;
    const except = corrected
      ? occurrences.flatMap((other) => (other.form.id === form.id ? (other.position ?? []) : []))
      : NONE;
    transition.terms.push({
      form: form.id,
      width: form.width,
      tag: matches.push(match) - 1,
      only: position,
      except,
      printed: edge.matcher?.printed,
    });
    words.add(word);
  };

  const typed = graph.edges.filter(({ matcher }) => matcher?.spelling);
  for (const edge of typed) words.add(edge.word);
  matchByMapping(index, graph, collect);
  for (const edge of typed) {
    matchByChoice(index, edge, search.also, collect);
    matchByRules(index, edge, collect);
  }
  const anyWord = graph.edges.filter(({ matcher }) => !matcher).map(({ from, to }) => ({ from, to }));
  return { transitions: [...transitions, ...anyWord], end: graph.end, before: first, after: terms.length - 1 - last };
}

/** Whether a list such as ["love:loue"] names this spelling of this query word. */
export function listsSpelling(list: string[], word: string, form: string): boolean {
  return list.map(splitSpelling).some((named) => formOf(named.form) === form && (named.word ?? word) === word);
}

export async function languageIndexes(
  snapshot: Snapshot,
  needsRules: boolean,
  notices: string[] = [],
): Promise<LanguageIndex[]> {
  const indexes: LanguageIndex[] = [];
  for (const language of snapshot.languages) {
    const normaliser = needsRules ? await snapshot.normaliser(language) : undefined;
    if (normaliser instanceof OlimError)
      notices.push(`${normaliser.message} Only the readings in the index were used, so hits may be missing.`);
    indexes.push({
      db: snapshot.db,
      mapping: snapshot.mapping,
      language,
      normaliser: normaliser instanceof OlimError ? undefined : normaliser,
    });
  }
  return indexes;
}

/** A regular expression sees one word at a time, and would otherwise miss "peut-être" in silence. */
function patternNotices({ languages }: Snapshot, terms: Slot[]): string[] {
  const boundary = languages.some(({ elision }) => elision) ? /[ -]|['’]\p{L}/u : /[ -]/;
  return terms
    .flat()
    .filter(({ kind, text }) => kind === "regex" && boundary.test(text.replace(/\[[^\]]*\]|\(\?[a-z-]+/g, "")))
    .map(
      ({ text }) =>
        `/${text}/ is tried on one word at a time, and a space, a hyphen or an elision ends a word. Give each word a pattern of its own.`,
    );
}

/** Runs the mapping backwards: from a query to the forms that answer each part of it. */
export async function expand(snapshot: Snapshot, search: Search): Promise<Expansion> {
  const { phrases, distances } = parseQuery(search.q);
  const notices = patternNotices(snapshot, phrases.flat());
  const [words, matches] = [new Set<string>(), [] as Match[]];
  const plans = (await languageIndexes(snapshot, search.match !== "exact", notices)).map((index) => ({
    phrases: phrases.map((terms) => phraseOf(index, terms, search, words, matches)),
    distances,
  }));
  return { words: [...words], matches, plans, notices };
}
