import { piecesOf } from "../../../indexer/text/tokenise.js";
import type { Target } from "../engine.js";
import { within } from "./combine.js";
import type { Finder } from "./finder.js";
import { HitList } from "./list.js";

const NO_HITS = new HitList(0);

export function listOf(positions: Uint32Array, width: number, path: number): HitList {
  const list = new HitList(positions.length, positions);
  list.paths.fill(path);
  list.length = positions.length;
  const { ends } = list;
  for (let i = 0; i < positions.length; i++) ends[i] = positions[i] + width;
  return list;
}

/** A test of an occurrence's position, if the target does not take them all. */
export function testOf(
  { text }: Finder,
  { only, except, printed }: Target,
): ((position: number) => boolean) | undefined {
  if (only === undefined && except.length === 0 && !printed) return undefined;
  const left = new Set(except);
  return (position) =>
    (only === undefined || position === only) &&
    !left.has(position) &&
    (!printed || printed(piecesOf(text.wordAt(position)).join("")));
}

/** Where a target may be, in the texts searched or between them. */
export function placesOf({ positions, stretches }: Finder, { form, only }: Target): Uint32Array {
  if (only !== undefined) return positions(form).between(only, only + 1);
  return positions(form).between(stretches?.[0]?.start, stretches?.at(-1)?.end);
}

/** A target's hits, among some or all of its places. */
export function occurrences(finder: Finder, target: Target, places = placesOf(finder, target)): HitList {
  if (places.length === 0) return NO_HITS;
  const all = listOf(places, target.width, finder.paths.single(target.tag));
  const list = finder.stretches ? within(all, finder.stretches) : all;
  const test = testOf(finder, target);
  return test ? list.filter((at) => test(list.starts[at])) : list;
}
