import { moderniser, modernText } from "../../modernise/stretches.js";
import { formOf, isCapitalised, plain } from "../../text/fold.js";
import type { Example } from "../rules/types.js";
import type { Speller } from "../speller.js";
import { readWhole } from "../whole-word.js";
import { placeName, plural } from "./wording.js";

export interface Failure {
  example: Example;
  got: string[];
}

export interface ExampleResults {
  total: number;
  failures: Failure[];
}

function readingFailure(speller: Speller, example: Example): Failure[] {
  const casing = isCapitalised(example.old) ? "capital" : "lower";
  const got = readWhole(speller, formOf(example.old), casing).map(({ modern }) => modern);
  const at = got.indexOf(plain(formOf(example.modern)));
  return at === 0 || (at > 0 && !example.best) ? [] : [{ example, got }];
}

/** Runs a pack's examples. Its `gloss` and `rewrite` statements are parsed on the way, and throw if faulty. */
export function runExamples(speller: Speller): ExampleResults {
  const { examples, onRequest } = speller.pack.rules;
  const failures = examples.flatMap((example) => readingFailure(speller, example));
  const glossing = moderniser(speller, { gloss: true });
  const rewriting = moderniser(speller, { syntax: true });
  for (const { keyword, examples: own } of onRequest) {
    for (const example of own) {
      const got = modernText((keyword === "gloss" ? glossing : rewriting).stretches(example.old));
      if (got !== example.modern) failures.push({ example, got: [got] });
    }
  }
  return { total: examples.length + onRequest.flatMap((statement) => statement.examples).length, failures };
}

export function describeFailure({ example: { old, modern, best, place }, got }: Failure): string {
  return `${placeName(place)}: "${old}" should ${best ? "be" : "have the reading"} "${modern}", but gives ${got.map((reading) => `"${reading}"`).join(", ")}`;
}

export function describeResults(name: string, { total, failures }: ExampleResults): string[] {
  return [...failures.map(describeFailure), `${name}: ${plural(total, "example")}, ${failures.length} failed.`];
}
