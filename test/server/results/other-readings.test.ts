import { expect, test } from "vitest";
import { searchFor } from "../../../server/query/request.js";
import { otherReadings } from "../../../server/results/other-readings.js";
import { runSearch } from "../../../server/search/pipeline.js";
import { indexed } from "../../support/corpus.js";

test.each([
  ["good king|true queen", ["good king OR true queen 2"]],
  ["king, queen", ["king OR queen 2"]],
  ["KING OR QUEEN", ["king OR queen 2"]],
  ["king and queen", ["king AND queen 2"]],
  ["1642 OR 1643", ["1642|1643 1"]],
  ["king|queen", []],
  ["good king and the true, queen", []],
])("%s is offered %j", async (q, expected) => {
  const { corpus } = await indexed({ "a.txt": "The good kyng and the true queene, 1642." });
  const readings = await corpus.read(async (snapshot) => otherReadings(await runSearch(snapshot, searchFor(q))));
  expect(readings.map(({ label, total }) => `${label} ${total}`)).toEqual(expected);
});
