import { expect, it } from "vitest";
import { builtInLanguages, loadPack } from "../../indexer/spelling/pack.js";
import { ruleSpeller } from "../../indexer/spelling/rule-speller.js";
import { describeFailure, runExamples } from "../../indexer/spelling/tools/examples.js";

it.each(builtInLanguages())("the examples in the rules of %s hold", async (language) => {
  const { total, failures } = runExamples(ruleSpeller(await loadPack(language)));
  expect(failures.map(describeFailure)).toEqual([]);
  expect(total).toBeGreaterThan(0);
});
