import fc from "fast-check";
import { expect, test } from "vitest";
import { OlimError } from "../../../indexer/errors.js";
import { parseQuery } from "../../../server/query/parse.js";
import { readSearch, searchFor, toParameters } from "../../../server/query/request.js";

const text = (word, exact = false) => ({ kind: "text", text: word, exact });

test("the operators are understood, and anything else is text", () => {
  expect(parseQuery("a | =b * /c|d e/ NEAR/3 NEAR / (f)")).toEqual({
    phrases: [
      [[text("a"), text("b", true)], [], [{ kind: "regex", text: "c|d e", exact: false }]],
      [[text("NEAR")], [text("(f)")]],
    ],
    distances: [3],
  });
});

test.each([
  ["  ", /empty/],
  ["...", /no word/],
  ["a |", /word on each side/],
  ["NEAR/5 b", /word on each side/],
  ["a NEAR/x b", /needs a distance/],
  ["a NEAR/101 b", /needs a distance/],
  ["/abc", /not closed/],
  ["a".repeat(4001), /4000 characters/],
  ["a ".repeat(65), /64 words/],
])("a broken query is refused (%#)", (query, message) => expect(() => parseQuery(query)).toThrow(message));

test("any string is a query with no empty phrase, or is refused in the user's terms", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(..."a|/=*? \\,", " ", "NEAR/2")), (pieces) => {
      try {
        const { phrases, distances } = parseQuery(pieces.join(""));
        expect(phrases.map(({ length }) => length > 0)).toEqual(Array(distances.length + 1).fill(true));
      } catch (error) {
        expect(error).toBeInstanceOf(OlimError);
      }
    }),
    { numRuns: 2000 },
  );
});

test("an address holds the whole of a search", () => {
  const search = searchFor("a&b=c", {
    match: "exact",
    from: 0,
    where: ["a=1", "a=2"],
    without: ["x:ſ"],
    matchCase: true,
    sample: 5,
    seed: 7,
  });
  const parameters = new URLSearchParams(toParameters(search).toString());
  expect(readSearch((name) => parameters.getAll(name))).toEqual(search);
});
