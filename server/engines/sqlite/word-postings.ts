import { firstAtLeast } from "../../../indexer/sorted.js";
import type { Span } from "../../../indexer/span.js";
import { hasNear, type Phrase, type Plan, phrasesOf, type Term } from "../../query/plan.js";
import { outermost, union } from "./combine.js";
import type { Execution } from "./execution.js";
import type { HitList } from "./hit-list.js";
import { occurrences } from "./occurrences.js";

/** The postings of a one-word form, less the positions in `except`. */
export interface WordPostings {
  form: number;
  sequence: number;
  /** Of the form, in all texts. */
  count: number;
  /** Positions that a wider hit or a correction has taken, ascending. */
  except: number[];
}

/** The terms of a plan that is one word, in however many spellings and languages. */
export function termsOfOneWord(plan: Plan): Term[] | undefined {
  const phrases = phrasesOf(plan);
  const isOneWord = ({ transitions, end, before, after }: Phrase): boolean =>
    end > 0 &&
    before + after === 0 &&
    transitions.every(({ from, to, terms }) => from === 0 && to === end && terms?.every(({ printed }) => !printed));
  if (hasNear(plan) || !phrases.every(isOneWord)) return undefined;
  return phrases.flatMap(({ transitions }) => transitions.flatMap(({ terms }) => terms ?? []));
}

/** Wider forms and corrected occurrences are few, so their hits are listed, and the positions that they cover are excepted. */
export function postingsOf(execution: Execution, terms: Term[]): { postings: WordPostings[]; listed: HitList } {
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
  const postings = [...byForm.values()];
  for (const entry of postings)
    if (entry.except.length > 1) entry.except = [...new Set(entry.except)].sort((a, b) => a - b);
  return { postings, listed };
}

export function positionsIn(execution: Execution, { form, except }: WordPostings, window?: Span): Uint32Array {
  const positions = execution.positions(form).between(window?.start, window?.end, execution.arena.allocate);
  if (except.length === 0 || positions.length === 0) return positions;
  const kept = execution.arena.allocate(positions.length);
  let [count, next] = [0, firstAtLeast(except, positions[0])];
  for (let at = 0; at < positions.length; at++) {
    while (next < except.length && except[next] < positions[at]) next++;
    if (next === except.length || except[next] !== positions[at]) kept[count++] = positions[at];
  }
  return kept.subarray(0, count);
}

/** Reports how many of a form's hits lie in each of some ascending spans, skipping those with none. */
export function spanCounter(
  execution: Execution,
  spans: Span[],
): (postings: WordPostings, report: (at: number, hits: number) => void) => void {
  const edges = execution.arena.allocate(2 * spans.length);
  for (let at = 0; at < spans.length; at++) {
    edges[2 * at] = spans[at].start;
    edges[2 * at + 1] = spans[at].end;
  }
  return (wordPostings, report) => {
    if (wordPostings.count > 2 * spans.length) {
      const ranks = execution.positions(wordPostings.form).ranksOf(edges, execution.arena.allocate);
      for (let at = 0, left = 0; at < edges.length && wordPostings.except.length > 0; at++) {
        while (left < wordPostings.except.length && wordPostings.except[left] < edges[at]) left++;
        ranks[at] -= left;
      }
      for (let at = 0; at < spans.length; at++)
        if (ranks[2 * at + 1] > ranks[2 * at]) report(at, ranks[2 * at + 1] - ranks[2 * at]);
      return;
    }
    const positions = positionsIn(execution, wordPostings);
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
