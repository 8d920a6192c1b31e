import { expect, test } from "vitest";
import { searchFor } from "../../../server/query/request.js";
import { adviceFor } from "../../../server/results/advice.js";
import { otherBoundaries } from "../../../server/results/other-boundaries.js";
import { runSearch } from "../../../server/search/pipeline.js";
import { indexed } from "../../support/corpus.js";

async function offered(text, q, offer) {
  const { corpus } = await indexed({ "a.txt": text });
  const advice = await corpus.read(async (snapshot) => offer(await runSearch(snapshot, searchFor(q)), []));
  return advice.map(({ label, total }) => `${label} ${total}`);
}

test.each([
  ["seacoast", ["sea-coast 3"]],
  ["sea coast", ["sea-coast 3"]],
  ["myself", []],
  ["the sea", []],
])("%s is offered its other word boundaries only if they add hits", async (q, expected) => {
  expect(await offered("the sea coaste, sea-coast, seacoast, my selfe", q, otherBoundaries)).toEqual(expected);
});

test("a quotation with no hits is offered without its question mark", async () => {
  expect(await offered("Is he kyng?", "is he king?", adviceFor)).toEqual(["is he king 1"]);
});
