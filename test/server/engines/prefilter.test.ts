import fc from "fast-check";
import { expect, test } from "vitest";
import { prefilter } from "../../../server/engines/sqlite/prefilter.js";

test("the prefilter keeps every position within reach of a partner, and none that is far from any", () => {
  const some = fc.uniqueArray(fc.nat(3000), { minLength: 5, maxLength: 40 });
  fc.assert(
    fc.property(fc.constantFrom(0, 4_000_000_000), some, some, fc.nat(70), (first, own, others, reach) => {
      const [positions, partners] = [own, others].map((list) => Uint32Array.from(list, (at) => first + at).sort());
      const [kept] = prefilter(
        [positions],
        { count: partners.length, positions: () => [partners], reach },
        (length) => new Uint32Array(length),
      );
      const within = (most) => [...positions].filter((at) => partners.some((other) => Math.abs(other - at) <= most));
      expect([...kept]).toEqual(expect.arrayContaining(within(reach)));
      expect(within(2 * reach)).toEqual(expect.arrayContaining([...kept]));
    }),
    { numRuns: 500 },
  );
});
