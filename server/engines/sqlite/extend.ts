import { firstAtLeast } from "../../../indexer/sorted.js";
import { checkCancelled } from "../../../indexer/store/database.js";
import type { Term } from "../../query/plan.js";
import { union } from "./combine.js";
import type { Execution } from "./execution.js";
import { HitList } from "./hit-list.js";
import { positionTest } from "./occurrences.js";

type Side = "after" | "before";

const FILTER_SIZE = 2048;
const INITIAL_CAPACITY = 1 << 14;

/** Extends the hit at an index of `list` by a term, if the term accepts the occurrence beside it. */
function extender(execution: Execution, list: HitList, term: Term, side: Side, into: HitList): (at: number) => void {
  const { sequences } = execution;
  const [width, termSequence, test] = [term.width, sequences.single(term.tag), positionTest(execution, term)];
  const longerSequences: number[] = [];
  return (at) => {
    const start = side === "after" ? list.starts[at] : list.starts[at] - width;
    const end = side === "after" ? list.ends[at] + width : list.ends[at];
    if (test && !test(side === "after" ? end - width : start)) return;
    const shorter = list.sequences[at];
    longerSequences[shorter] ??=
      side === "after" ? sequences.join(shorter, 0, termSequence) : sequences.join(termSequence, 0, shorter);
    into.push(start, end, longerSequences[shorter]);
  };
}

/** Reading the text at one place costs about as much as scanning this many postings. */
const TEXT_READ_COST = 16;

/** Puts `form` wherever one of the rising `edges`, plus `shift`, is among the positions. */
function intersect(edges: Uint32Array, shift: number, positions: Uint32Array, form: number, into: Uint32Array): void {
  const isSparse = positions.length * TEXT_READ_COST < edges.length;
  for (let next = 0, at = 0; next < positions.length && at < edges.length; next++) {
    const edge = positions[next] - shift;
    if (isSparse) at = firstAtLeast(edges, edge, at);
    else while (at < edges.length && edges[at] < edge) at++;
    for (; at < edges.length && edges[at] === edge; at++) into[at] = form;
  }
}

function isSorted(values: Uint32Array): boolean {
  for (let at = 1; at < values.length; at++) if (values[at] < values[at - 1]) return false;
  return true;
}

/**
 * The form beside each hit, if it is one of those `wanted`. It intersects posting lists or reads the forward index,
 * whichever is less work, so a common word's postings are never read for the sake of a rare one.
 */
function formsBeside(execution: Execution, list: HitList, wanted: number[], side: Side): Uint32Array {
  const { starts, ends } = list.spans();
  const [edges, shift] = side === "after" ? [ends, 0] : [starts, -1];
  const forms = execution.arena.allocate(list.length);
  const count = wanted.reduce((sum, form) => sum + execution.count(form), 0);
  if (count > TEXT_READ_COST * list.length || !isSorted(edges)) execution.forwardIndex().formsAt(edges, shift, forms);
  else
    for (const form of wanted)
      intersect(edges, shift, execution.positions(form).between(undefined, undefined, list.allocate), form, forms);
  return forms;
}

function extendByWords(execution: Execution, list: HitList, terms: Term[], side: Side): HitList {
  const longer = new HitList(list.allocate, Math.min(list.length, INITIAL_CAPACITY));
  const byForm = new Map<number, { terms: Term[]; extenders?: ((at: number) => void)[] }>();
  // A one-hash Bloom filter, which most words fail.
  const mayFit = execution.arena.allocate(FILTER_SIZE);
  for (const term of terms) {
    if (!byForm.has(term.form)) byForm.set(term.form, { terms: [] });
    byForm.get(term.form)?.terms.push(term);
    mayFit[term.form % FILTER_SIZE] = 1;
  }
  const forms = formsBeside(execution, list, [...byForm.keys()], side);
  let current: ReturnType<typeof byForm.get>;
  for (let at = 0; at < forms.length; at++) {
    if (mayFit[forms[at] % FILTER_SIZE] === 0) continue;
    if (current?.terms[0].form !== forms[at]) current = byForm.get(forms[at]);
    if (!current) continue;
    current.extenders ??= current.terms.map((term) => extender(execution, list, term, side, longer));
    for (let i = 0; i < current.extenders.length; i++) current.extenders[i](at);
  }
  return longer;
}

/** A wider form is not in the running text, but it is rare: each of its occurrences is looked for among the hits. */
function extendByWideForm(execution: Execution, list: HitList, term: Term, side: Side, widest: number): HitList {
  checkCancelled(execution.db);
  const longer = new HitList(list.allocate);
  const extend = extender(execution, list, term, side, longer);
  const { starts, ends, length } = list;
  const matching: number[] = [];
  for (const position of execution.positions(term.form).between(undefined, undefined, list.allocate)) {
    const [first, last] =
      side === "after" ? [position - widest, position - 1] : [position + term.width, position + term.width];
    for (let at = firstAtLeast(starts, first, 0, length); at < length && starts[at] <= last; at++) {
      if (side === "before" || ends[at] === position) matching.push(at);
    }
  }
  for (const at of matching.sort((a, b) => a - b)) extend(at);
  return longer;
}

/** Each hit, extended by any of the terms that stands straight after it or straight before it. */
export function extendByTerms(execution: Execution, list: HitList, terms: Term[], side: Side): HitList {
  if (list.length === 0) return list;
  const [single, wide] = [terms.filter(({ width }) => width === 1), terms.filter(({ width }) => width > 1)];
  const widest = wide.length > 0 ? list.widest() : 0;
  const lists = wide.map((term) => extendByWideForm(execution, list, term, side, widest));
  return union(single.length > 0 ? [extendByWords(execution, list, single, side), ...lists] : lists);
}
