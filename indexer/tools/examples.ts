import { moderniser, modernText } from "../modernise/stretches.js";
import type { Normaliser } from "../spelling/normaliser.js";
import type { Example } from "../spelling/rules/types.js";
import { readWhole } from "../spelling/whole-word.js";
import { formOf, isCapitalised, plain } from "../text/fold.js";
import { formatFileLine, plural } from "./wording.js";

export interface Failure {
  example: Example;
  got: string[];
}

export interface ExampleResults {
  total: number;
  failures: Failure[];
}

function readingFailure(normaliser: Normaliser, example: Example): Failure[] {
  const casing = isCapitalised(example.old) ? "capital" : "lower";
  const got = readWhole(normaliser, formOf(example.old), casing).map(({ modern }) => modern);
  const at = got.indexOf(plain(formOf(example.modern)));
  return at === 0 || (at > 0 && !example.best) ? [] : [{ example, got }];
}

/** Runs a pack's examples. Its `gloss` and `rewrite` statements are parsed on the way, and throw if faulty. */
export function runExamples(normaliser: Normaliser): ExampleResults {
  const { examples, variants, onRequest } = normaliser.pack.rules;
  const failures = examples.flatMap((example) => readingFailure(normaliser, example));
  for (const example of variants.flatMap((rule) => rule.examples)) {
    const got = normaliser.proposer.vocabulary.variants(plain(formOf(example.old)));
    if (!got.includes(plain(formOf(example.modern)))) failures.push({ example, got });
  }
  const glossing = moderniser(normaliser, { gloss: true });
  const rewriting = moderniser(normaliser, { syntax: true });
  for (const { keyword, examples: own } of onRequest) {
    for (const example of own) {
      const got = modernText((keyword === "gloss" ? glossing : rewriting).segments(example.old));
      if (got !== example.modern) failures.push({ example, got: [got] });
    }
  }
  return {
    total: examples.length + [...variants, ...onRequest].flatMap((statement) => statement.examples).length,
    failures,
  };
}

export function describeFailure({ example: { old, modern, best, place }, got }: Failure): string {
  return `${formatFileLine(place)}: "${old}" should ${best ? "be" : "have the reading"} "${modern}", but gives ${got.map((reading) => `"${reading}"`).join(", ")}`;
}

export function describeResults(name: string, { total, failures }: ExampleResults): string[] {
  return [...failures.map(describeFailure), `${name}: ${plural(total, "example")}, ${failures.length} failed.`];
}
