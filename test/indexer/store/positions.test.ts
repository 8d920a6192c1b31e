import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeNumbers, encodeNumbers } from "../../../indexer/store/codec.js";
import { Interner } from "../../../indexer/store/interner.js";
import { encodePositions, Positions } from "../../../indexer/store/positions.js";
import { Units } from "../../../indexer/text/units.js";
import { DecodedPositions } from "../../../server/engines/sqlite/positions-cache.js";

/** Rising numbers, dense or sparse, some of them past 2³¹. */
const rising = fc
  .tuple(
    fc.constantFrom(0, 3_900_000_000),
    fc.constantFrom(2, 40, 3000),
    fc.array(fc.nat(), { minLength: 1, maxLength: 700, size: "max" }),
  )
  .map(([first, widest, steps]) => {
    let position = first;
    return steps.map((step) => {
      position += 1 + (step % widest);
      return position;
    });
  });

function packed(values, cut) {
  const segments = [values.slice(0, cut), values.slice(cut)].filter(({ length }) => length > 0);
  return new Positions(segments.map((own) => ({ count: own.length, positions: encodePositions(own) })));
}

test("numbers come back as they went in", () => {
  fc.assert(
    fc.property(fc.uint32Array(), (values) => {
      const back = new Uint32Array(values.length);
      expect(decodeNumbers(encodeNumbers(values), back)).toBe(values.length);
      expect(back).toEqual(values);
    }),
  );
});

test.each([
  ["packed", packed],
  ["unpacked", (values) => new DecodedPositions(Uint32Array.from(values))],
])("%s positions answer as the plain list does", (_, positionsOf) => {
  fc.assert(
    fc.property(rising, fc.nat(700), fc.nat(2000), fc.nat(9000), (values, cut, from, length) => {
      const positions = positionsOf(values, cut);
      const [start, end] = [Math.max(0, values[0] - 5 + from), values[0] + from + length];
      expect([...positions.between()]).toEqual(values);
      expect([...positions.between(start, end)]).toEqual(values.filter((value) => value >= start && value < end));
      const places = [0, start, end, 2 ** 32 - 1];
      expect([...positions.ranksOf(places)]).toEqual(
        places.map((place) => values.filter((value) => value < place).length),
      );
    }),
  );
});

test("the interner numbers words as a Map would, however many", () => {
  const [interner, map] = [new Interner(), new Map()];
  const words = [
    ...fc.sample(fc.string({ unit: "grapheme", maxLength: 3 }), 12_000),
    ...fc.sample(fc.string({ unit: fc.constantFrom("a", "\0"), maxLength: 15, size: "max" }), 12_000),
  ];
  const ids = words.map((word) => interner.id(new Units().of(`<${word}>`), 1, word.length + 1));
  for (const word of words) if (!map.has(word)) map.set(word, map.size);
  expect(ids).toEqual(words.map((word) => map.get(word)));
  expect(ids.map((id) => interner.text(id))).toEqual(words);

  let end = 0;
  const ends = Int32Array.from(words, (word) => (end += word.length));
  const starts = ends.map((own, at) => own - words[at].length);
  const together = new Uint32Array(words.length);
  new Interner().ids(new Units().of(words.join("")), starts, ends, 0, words.length, together);
  expect([...together]).toEqual(ids);
});
