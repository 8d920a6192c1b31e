import { isCapitalised } from "../../indexer/text/fold.js";
import { formsUnder, type HeadwordKind, headwordsOf } from "../store/headwords.js";
import type { IndexState } from "../store/state.js";
import { graphOf } from "./graph.js";
import {
  type Collector,
  listedMatch,
  type Match,
  matchByChoice,
  matchByHabit,
  matchByMapping,
  matchByRules,
  matchBySound,
} from "./matches.js";
import { type LanguageIndex, languageIndexes } from "./meanings.js";
import { isTextQuery, parseQuery, phrasesIn, type Query, type Slot, type SpanQuery } from "./parse.js";
import { filterTerms, interleave, or, type Phrase, type Plan, type Term, type Transition } from "./plan.js";
import { listsSpelling, type Search } from "./request.js";

/** Which texts may have hits: those with a hit of a plan, or with both or only the first of two conditions. */
export type TextCondition =
  { kind: "has"; plan: Plan } | { kind: "and" | "not"; left: TextCondition; right: TextCondition };

export interface Expansion {
  query: Query;
  /** The query's words, as they are shown. */
  words: string[];
  /** A term's tag is its place in this list. */
  matches: Match[];
  plan: Plan;
  /** The plan with the unticked spellings too, if there are any. */
  fullPlan?: Plan;
  condition?: TextCondition;
  /** The index in each of its languages. */
  indexes: LanguageIndex[];
  notices: string[];
}

const NONE: number[] = [];

/** "Candy" is Crete, and "Noe" is Noah, only with a capital. */
function needsCapital({ normaliser }: LanguageIndex, { olderName, form, readings: [best] }: Match): boolean {
  if (!olderName || !isCapitalised(olderName) || olderName.includes(" ")) return false;
  return [form.plain, best?.modern ?? ""].some((word) =>
    normaliser?.proposer.vocabulary.entries(word).some(({ name }) => !name),
  );
}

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
      printed: needsCapital(index, match) ? isCapitalised : edge.matcher?.printed,
    });
    words.add(word);
  };

  const typed = graph.edges.filter(({ matcher }) => matcher?.spelling);
  for (const edge of typed) words.add(edge.word);
  matchByMapping(index, graph, collect);
  for (const edge of typed) {
    matchByChoice(index, edge, search.also, collect);
    matchByRules(index, edge, collect);
    matchByHabit(index, edge, collect);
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

/** The one word that a word list's entry stands for, in the forms that the list counts under it. */
function listedPhraseOf(index: LanguageIndex, forms: number[], search: Search, matches: Match[]): Phrase {
  const terms = forms
    .map(index.mapping.entry)
    .filter(({ form }) => form.language === index.language.id)
    .map((entry) => listedMatch(entry, search.q, search.listed as HeadwordKind))
    .filter(({ restored }) => !search.hideDamaged || restored === undefined)
    .map((match): Term => {
      match.unticked = listsSpelling(search.without, match.word, match.form.form);
      return { form: match.form.id, width: 1, tag: matches.push(match) - 1, except: NONE };
    });
  return { kind: "phrase", transitions: [{ from: 0, to: 1, terms }], end: 1, before: 0, after: 0 };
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
  const listed = search.listed && formsUnder(headwordsOf(state, search.listed), search.q);
  const query: Query = listed
    ? { kind: "phrase", slots: [[{ kind: "text", text: search.q, exact: false }]] }
    : parseQuery(search.q);
  const notices = patternNotices(
    state,
    phrasesIn(query).flatMap(({ slots }) => slots),
  );
  const indexes = await languageIndexes(state, search.match === "exact" ? [] : notices);
  const [words, matches] = [new Set<string>(listed ? [search.q] : []), [] as Match[]];
  const ticked = (plan: Plan): Plan =>
    search.without.length > 0 ? filterTerms(plan, ({ tag }) => !matches[tag].unticked) : plan;

  const planIn = (part: SpanQuery): Plan => {
    if (indexes.length === 0) return or([]);
    if (listed) return interleave(indexes.map((index) => listedPhraseOf(index, listed, search, matches)));
    if (part.kind === "phrase")
      return interleave(indexes.map((index) => phraseOf(index, part.slots, search, words, matches)));
    if (part.kind === "or") return or(part.queries.map(planIn));
    const [left, right] = [planIn(part.left), planIn(part.right)];
    // Counting what an unticked spelling would add must not bring back those of the words to avoid.
    return { kind: part.kind, left, right: part.kind === "notNear" ? ticked(right) : right, distance: part.distance };
  };
  const planOf = (part: Query): { plan: Plan; condition: TextCondition } => {
    if (!isTextQuery(part)) {
      const plan = planIn(part);
      return { plan, condition: { kind: "has", plan: ticked(plan) } };
    }
    const [left, right] = [planOf(part.left), planOf(part.right)];
    const plan = part.kind === "and" ? or([left.plan, right.plan]) : left.plan;
    return { plan, condition: { kind: part.kind, left: left.condition, right: right.condition } };
  };

  const { plan, condition } = planOf(query);
  return {
    query,
    words: [...words],
    matches,
    plan: ticked(plan),
    fullPlan: matches.some(({ unticked }) => unticked) ? plan : undefined,
    condition: isTextQuery(query) ? condition : undefined,
    indexes,
    notices: [...new Set(notices)],
  };
}
