import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import type { Plan, Term } from "../engine.js";
import { room } from "./arena.js";
import { outermost, union } from "./combine.js";
import type { Execution } from "./execution.js";
import type { HitList } from "./hit-list.js";
import { occurrences } from "./occurrences.js";

/** A form of one word, less the occurrences that are not hits of their own. */
export interface WordPostings {
  form: number;
  sequence: number;
  /** Of the form, in all texts. */
  count: number;
  /** Some of its positions, in rising order. */
  except: number[];
}

/** The terms of a query that is one word, in however many spellings and languages. */
export function targetsOfOneWord(plans: Plan[]): Term[] | undefined {
  const phrases = plans.flatMap((plan) => (plan.phrases.length === 1 ? plan.phrases : [undefined]));
  const isOneWord = phrases.every(
    (phrase) =>
      phrase &&
      phrase.end > 0 &&
      phrase.before + phrase.after === 0 &&
      phrase.transitions.every(
        ({ from, to, terms }) => from === 0 && to === phrase.end && terms?.every(({ printed }) => !printed),
      ),
  );
  return isOneWord
    ? phrases.flatMap((phrase) => phrase?.transitions.flatMap(({ terms }) => terms ?? []) ?? [])
    : undefined;
}

/** Wider forms and corrected occurrences are few, so they are listed, and what they cover is taken from the rest. */
export function postingsOf(execution: Execution, terms: Term[]): { sources: WordPostings[]; listed: HitList } {
  const isListed = ({ width, only }: Term): boolean => width > 1 || only !== undefined;
  const listed = outermost(union(terms.filter(isListed).map((term) => occurrences(execution, term))));
  const byForm = new Map<number, WordPostings>();
  for (const term of terms) {
    const { form, tag, except } = term;
    if (!isListed(term) && !byForm.has(form))
      byForm.set(form, {
        form,
        sequence: execution.sequences.single(tag),
        count: execution.count(form),
        except: except.slice(),
      });
  }
  for (let at = 0; at < listed.length; at++) {
    for (let position = listed.starts[at]; position < listed.ends[at]; position++) {
      byForm.get(execution.text.formAt(position))?.except.push(position);
    }
  }
  const sources = [...byForm.values()];
  for (const source of sources)
    if (source.except.length > 1) source.except = [...new Set(source.except)].sort((a, b) => a - b);
  return { sources, listed };
}

export function positionsIn(execution: Execution, { form, except }: WordPostings, window?: Span): Uint32Array {
  const positions = execution.positions(form).between(window?.start, window?.end);
  if (except.length === 0 || positions.length === 0) return positions;
  const kept = room(positions.length);
  let [count, next] = [0, firstAtLeast(except, positions[0])];
  for (let at = 0; at < positions.length; at++) {
    while (next < except.length && except[next] < positions[at]) next++;
    if (next === except.length || except[next] !== positions[at]) kept[count++] = positions[at];
  }
  return kept.subarray(0, count);
}

/** Tells how many of a source's hits each of some rising spans has, if it has any. */
export function spanCounter(
  execution: Execution,
  spans: Span[],
): (source: WordPostings, report: (at: number, hits: number) => void) => void {
  const edges = room(2 * spans.length);
  for (let at = 0; at < spans.length; at++) {
    edges[2 * at] = spans[at].start;
    edges[2 * at + 1] = spans[at].end;
  }
  return (source, report) => {
    if (source.count > 2 * spans.length) {
      const ranks = execution.positions(source.form).ranksOf(edges);
      for (let at = 0, left = 0; at < edges.length && source.except.length > 0; at++) {
        while (left < source.except.length && source.except[left] < edges[at]) left++;
        ranks[at] -= left;
      }
      for (let at = 0; at < spans.length; at++)
        if (ranks[2 * at + 1] > ranks[2 * at]) report(at, ranks[2 * at + 1] - ranks[2 * at]);
      return;
    }
    const positions = positionsIn(execution, source);
    for (let next = 0, edge = 0; next < positions.length; ) {
      // An odd number of edges lies behind a position that is inside a span.
      edge = firstAtLeast(edges, positions[next] + 1, edge);
      let after = edge < edges.length ? next + 1 : positions.length;
      while (after < positions.length && positions[after] < edges[edge]) after++;
      if (edge % 2 === 1) report(edge >> 1, after - next);
      next = after;
    }
  };
}
