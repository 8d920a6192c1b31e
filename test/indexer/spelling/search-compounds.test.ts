import { expect, test } from "vitest";
import { search } from "../../../indexer/spelling/search.js";

/** Holds any string of a and b, where each b starts a further part. A state is the number of boundaries. */
const compounding = {
  start: 0,
  step: (state, code) => ({ a: state, b: state + 1 })[String.fromCharCode(code)] ?? -1,
  accepts: () => true,
  boundaries: (state) => state,
};

function found(word, limits) {
  const edits = (letter) => [{ old: letter, modern: letter === "a" ? "b" : "a", cost: 1 }];
  const lattice = [...[...word].map(edits), []];
  const results = search(word, lattice, compounding, { cutoff: 10, beam: 10, results: 10, ...limits });
  return Object.fromEntries(results.map((result) => [result.word, result.cost]));
}

test("compound boundaries count towards the beam, but not in a result's cost", () => {
  expect(found("aa", { beam: 3 })).toEqual({ aa: 0, ab: 1, ba: 1, bb: 2 });
  expect(found("aa", { beam: 3, compoundCost: 2 })).toEqual({ aa: 0, ab: 1, ba: 1 });
});

test("they count towards the cut-off, in copied letters too", () => {
  expect(found("bb", { cutoff: 3, compoundCost: 2 })).toEqual({ aa: 2, ab: 1, ba: 1 });
});
