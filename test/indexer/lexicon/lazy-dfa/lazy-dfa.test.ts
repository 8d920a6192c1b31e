import fc from "fast-check";
import { expect, test } from "vitest";
import { FINAL, LazyDfa } from "../../../../indexer/lexicon/lazy-dfa/lazy-dfa.js";
import { SequenceInterner } from "../../../../indexer/lexicon/lazy-dfa/sequences.js";
import { NO_STATE } from "../../../../indexer/lexicon/lexicon.js";

test("equal sequences, and no others, share a number", () => {
  const sequence = fc.array(fc.integer({ min: -3, max: 9 }), { maxLength: 5 });
  fc.assert(
    fc.property(fc.array(sequence, { minLength: 1500, maxLength: 2000 }), (all) => {
      const sequences = new SequenceInterner();
      const distinct = [...new Set(all.map(String))];
      const numbers = all.map((values) => sequences.numberOf(Int32Array.from(values), values.length));
      expect(numbers).toEqual(all.map((values) => distinct.indexOf(String(values))));
    }),
    { numRuns: 5 },
  );
});

test("a walk agrees with following every arc at once", () => {
  const state = fc.nat(5);
  // a, A and ! share a filter bit.
  const code = fc.constantFrom(...[..."aA!bäż"].map((letter) => letter.charCodeAt(0)));
  const arcs = fc.array(fc.tuple(state, fc.oneof(code, fc.constant(FINAL)), state), { maxLength: 120, size: "max" });
  fc.assert(
    fc.property(arcs, fc.array(code), (all, word) => {
      const subsets = new LazyDfa(0, (node, flags, addArc) => {
        for (const [from, label, to] of all) if (from === 2 * node + flags) addArc(label, to >> 1, to & 1);
      });
      const after = (members, wanted) =>
        all.filter(([from, label]) => members.includes(from) && label === wanted).map((arc) => arc[2]);
      let members = [0];
      let at = 0;
      for (const letter of word) {
        expect(subsets.accepts(at)).toBe(after(members, FINAL).length > 0);
        members = after(members, letter);
        at = subsets.step(at, letter);
        expect(at === NO_STATE).toBe(members.length === 0);
        if (at === NO_STATE) return;
      }
    }),
  );
});
