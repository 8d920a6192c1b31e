import { piecesOf } from "../../../indexer/text/tokenise.js";
import type { Term } from "../../query/plan.js";
import { within } from "./combine.js";
import type { Execution } from "./execution.js";
import { HitList, NO_HITS } from "./hit-list.js";

export function listOf({ arena }: Execution, positions: Uint32Array, width: number, sequence: number): HitList {
  const list = new HitList(arena.allocate, positions.length, positions);
  list.sequences.fill(sequence);
  list.length = positions.length;
  const { ends } = list;
  for (let i = 0; i < positions.length; i++) ends[i] = positions[i] + width;
  return list;
}

/** A test of an occurrence's position, if the term does not take them all. */
export function positionTest(
  { text }: Execution,
  { only, except, printed }: Term,
): ((position: number) => boolean) | undefined {
  if (only === undefined && except.length === 0 && !printed) return undefined;
  const left = new Set(except);
  return (position) =>
    (only === undefined || position === only) &&
    !left.has(position) &&
    (!printed || printed(piecesOf(text.wordAt(position)).join("")));
}

/** A term's positions from the start of the scope to its end, before any other test. */
export function candidatePositions({ positions, scope, arena }: Execution, { form, only }: Term): Uint32Array {
  if (only !== undefined) return positions(form).between(only, only + 1, arena.allocate);
  return positions(form).between(scope?.[0]?.start, scope?.at(-1)?.end, arena.allocate);
}

/** A term's hits, among some or all of its candidate positions. */
export function occurrences(execution: Execution, term: Term, places = candidatePositions(execution, term)): HitList {
  if (places.length === 0) return NO_HITS;
  const all = listOf(execution, places, term.width, execution.sequences.single(term.tag));
  const list = execution.scope ? within(all, execution.scope) : all;
  const test = positionTest(execution, term);
  return test ? list.filter((at) => test(list.starts[at])) : list;
}
