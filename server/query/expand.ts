import type { IndexState } from "../store/state.js";
import { graphOf } from "./graph.js";
import { type Collector, type Match, matchByChoice, matchByMapping, matchByRules, matchBySound } from "./matches.js";
import { type LanguageIndex, languageIndexes } from "./meanings.js";
import { parseQuery, type Slot } from "./parse.js";
import { filterTerms, or, type Phrase, type Plan, type Term, type Transition } from "./plan.js";
import { listsSpelling, type Search } from "./request.js";

export interface Expansion {
  /** The query's words, as they are shown. */
  words: string[];
  /** A term's tag is its place in this list. */
  matches: Match[];
  plan: Plan;
  /** The plan with the unticked spellings too, if there are any. */
  fullPlan?: Plan;
  /** The index in each of its languages. */
  indexes: LanguageIndex[];
  notices: string[];
}

const NONE: number[] = [];

/** Expands one phrase, adding to the expansion's `words` and `matches`. */
function phraseOf(index: LanguageIndex, slots: Slot[], search: Search, words: Set<string>, matches: Match[]): Phrase {
  const first = slots.findIndex((slot) => slot.length > 0);
  if (first < 0) return { kind: "phrase", transitions: [], end: 0, before: 0, after: slots.length };
  const last = slots.findLastIndex((slot) => slot.length > 0);
  const graph = graphOf(index, slots.slice(first, last + 1), search);
  const transitions: (Transition & { terms: Term[] })[] = [];
  const { occurrences } = index.mapping;

  const collect: Collector = ({ from, to, edge }, match) => {
    const { form, position, word } = match;
    if (search.hideDamaged && match.restored !== undefined) return;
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
    matchBySound(index, edge, search.match === "lemma", collect);
  }
  const anyWord = graph.edges.filter(({ matcher }) => !matcher).map(({ from, to }) => ({ from, to }));
  return {
    kind: "phrase",
    transitions: [...transitions, ...anyWord],
    end: graph.end,
    before: first,
    after: slots.length - 1 - last,
  };
}

/** A regular expression sees one word at a time, and would otherwise miss "peut-être" in silence. */
function patternNotices({ languages }: IndexState, slots: Slot[]): string[] {
  const boundary = languages.some(({ elision }) => elision) ? /[ -]|['’]\p{L}/u : /[ -]/;
  return slots
    .flat()
    .filter(({ kind, text }) => kind === "regex" && boundary.test(text.replace(/\[[^\]]*\]|\(\?[a-z-]+/g, "")))
    .map(
      ({ text }) =>
        `/${text}/ is tried on one word at a time, and a space, a hyphen or an elision ends a word. Give each word a pattern of its own.`,
    );
}

/** Runs the mapping backwards: from a query to the forms that answer each part of it. */
export async function expand(state: IndexState, search: Search): Promise<Expansion> {
  const { phrases, distances } = parseQuery(search.q);
  const notices = patternNotices(state, phrases.flat());
  const indexes = await languageIndexes(state, search.match === "exact" ? [] : notices);
  const [words, matches] = [new Set<string>(), [] as Match[]];
  const planIn = (index: LanguageIndex): Plan =>
    phrases
      .map((slots): Plan => phraseOf(index, slots, search, words, matches))
      .reduce((left, right, at) => ({ kind: "near", left, right, distance: distances[at - 1] }));
  const plan = or(indexes.map(planIn));
  const expansion = { words: [...words], matches, plan, indexes, notices };
  if (!matches.some(({ unticked }) => unticked)) return expansion;
  return { ...expansion, plan: filterTerms(plan, ({ tag }) => !matches[tag].unticked), fullPlan: plan };
}
