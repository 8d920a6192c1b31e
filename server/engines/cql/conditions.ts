import type { AttributeValues, PatternRequest } from "./concordancer.js";

/** Holds for a document whose value for this attribute is one of these. */
export interface Condition {
  attribute: number;
  values: string[];
}

/**
 * Conditions on the `usable` attributes that together hold for the chosen documents and no others, with few values.
 * A filter by years and author comes back as just that, however many documents it takes.
 */
export function conditionsFor(
  { chosen, all }: NonNullable<PatternRequest["among"]>,
  usable: number[],
): Condition[] | undefined {
  type Test = { attribute: number; values: Set<string> };
  const isExact = (tests: Test[]): boolean =>
    all.filter((document: AttributeValues) => tests.every(({ attribute, values }) => values.has(document[attribute])))
      .length === chosen.length;
  let tests = usable
    .map((attribute) => ({ attribute, values: new Set(chosen.map((document) => document[attribute])) }))
    .sort((a, b) => b.values.size - a.values.size);
  if (!isExact(tests)) return undefined;
  for (const test of tests) {
    const others = tests.filter((other) => other !== test);
    if (isExact(others)) tests = others;
  }
  return tests.map(({ attribute, values }) => ({ attribute, values: [...values] }));
}
