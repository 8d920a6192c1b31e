import fc from "fast-check";
import { expect, test } from "vitest";
import { prefilter } from "../../../server/engines/sqlite/prefilter.js";

test("the sieve keeps every position that has company, and none that is far from any", () => {
  const some = fc.uniqueArray(fc.nat(3000), { minLength: 5, maxLength: 40 });
  fc.assert(
    fc.property(fc.constantFrom(0, 4_000_000_000), some, some, fc.nat(70), (first, own, others, reach) => {
      const [positions, company] = [own, others].map((list) => Uint32Array.from(list, (at) => first + at).sort());
      const [kept] = prefilter([positions], { count: company.length, positions: () => [company], reach });
      const within = (most) => [...positions].filter((at) => company.some((other) => Math.abs(other - at) <= most));
      expect([...kept]).toEqual(expect.arrayContaining(within(reach)));
      expect(within(2 * reach)).toEqual(expect.arrayContaining([...kept]));
    }),
    { numRuns: 500 },
  );
});
