import { expect, test } from "vitest";
import { searchFor } from "../../../server/query/request.js";
import { otherReadings } from "../../../server/results/other-readings.js";
import { runSearch } from "../../../server/search/pipeline.js";
import { indexed } from "../../support/corpus.js";
import { olim } from "../../support/olim.js";

test.each([
  ["good king|true queen", ["good king OR true queen 2"]],
  ["king, queen", ["king OR queen 2"]],
  ["KING OR QUEEN", ["king OR queen 2"]],
  ["king and queen", ["king AND queen 2"]],
  ["1642 OR 1643", ["1642|1643 1"]],
  ["king or queen", ["king OR queen 2"]],
  ["king/queen", ["king OR queen 2"]],
  ["king, queen, or sea", ["king OR queen OR sea 2"]],
  ["king NEAR queen", ["king NEAR/10 queen 1"]],
  ["king near queen", ["king NEAR/10 queen 1"]],
  ["king w/5 queen", ["king NEAR/5 queen 1"]],
  ['"king queen"~5', ["king NEAR/5 queen 1"]],
  ["king NOT NEAR queen", ["king NOT NEAR/10 queen 0"]],
  ["+king +queen -sea", ["king AND queen NOT sea 2"]],
  ['"good king" "true queen"', ['"good king" AND "true queen" 2']],
  ["king|queen", []],
  ["good king and the true, queen", []],
])("%s is offered %j", async (q, expected) => {
  const { corpus } = await indexed({ "a.txt": "The good kyng and the true queene, 1642." });
  const readings = await corpus.read(async (snapshot) => otherReadings(await runSearch(snapshot, searchFor(q))));
  expect(readings.map(({ label, total }) => `${label} ${total}`)).toEqual(expected);
});

test("is offered by the API, the command and a comparison too", async () => {
  const { db, search, ask } = await indexed({ "a.txt": "The good kyng and the true queene." });
  const offer = "If you meant “king” or “queen”: king OR queen has 2 hits.";
  expect((await search("king, queen")).notices).toEqual([offer]);
  expect(olim(["search", "king, queen", "--count", "--db", db])).toMatchObject({
    stdout: "0\n",
    stderr: expect.stringContaining(offer),
  });
  expect(await ask("compare", { concept: ["Rulers: king, queen", "good"] })).toMatchObject({
    concepts: [{ reading: "the phrase “king, queen”" }, { reading: "“good”" }],
    notices: [`Rulers: ${offer}`],
  });
});
