import fc from "fast-check";
import { expect, test } from "vitest";
import { interleave } from "../../../server/query/plan.js";

const END = 2;

/** Phrases of two slots, each with a direct transition and perhaps a path through a state of its own. */
const phraseOf = (language) =>
  fc.array(fc.tuple(fc.nat(END - 1), fc.boolean()), { maxLength: 4 }).map((paths) => {
    const step = (from, to, form) => ({ from, to, terms: [{ form: `${language}${form}` }] });
    const transitions = paths.flatMap(([slot, isLong], at) =>
      isLong ? [step(slot, END + 1 + at, `${at}<`), step(END + 1 + at, slot + 1, `${at}>`)] : step(slot, slot + 1, at),
    );
    return { kind: "phrase", transitions, end: END, before: 0, after: 0 };
  });

function pathsOf({ transitions }, from, to) {
  if (from === to) return [""];
  return transitions
    .filter((transition) => transition.from === from)
    .flatMap((next) =>
      next.terms.flatMap(({ form }) => pathsOf({ transitions }, next.to, to).map((rest) => `${form} ${rest}`)),
    );
}

test("an interleaved phrase fills each slot in any of the languages, and changes language nowhere else", () => {
  fc.assert(
    fc.property(fc.tuple(phraseOf("a"), phraseOf("b"), phraseOf("c")), (phrases) => {
      const [first, second] = [0, 1].map((slot) => phrases.flatMap((phrase) => pathsOf(phrase, slot, slot + 1)));
      const expected = first.flatMap((start) => second.map((rest) => start + rest));
      expect(pathsOf(interleave(phrases), 0, END).sort()).toEqual(expected.sort());
    }),
  );
});
