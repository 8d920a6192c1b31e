import { expect, it } from "vitest";
import { builtInLanguages, loadPack } from "../../indexer/spelling/pack.js";
import { ruleNormaliser } from "../../indexer/spelling/rule-normaliser.js";
import { describeFailure, runExamples } from "../../indexer/tools/examples.js";

it.each(builtInLanguages())("the examples in the rules of %s hold", async (language) => {
  const { total, failures } = runExamples(ruleNormaliser(await loadPack(language)));
  expect(failures.map(describeFailure)).toEqual([]);
  expect(total).toBeGreaterThan(0);
});
