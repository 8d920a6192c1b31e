import fc from "fast-check";
import { expect, test } from "vitest";
import { OlimError } from "../../../indexer/errors.js";
import { describeQuery } from "../../../server/query/describe.js";
import { parseQuery, phrasesIn } from "../../../server/query/parse.js";
import { readSearch, searchFor, toParameters } from "../../../server/query/request.js";
import { fromSaved, toSaved } from "../../../server/query/saved-query.js";

const read = (query) => describeQuery(parseQuery(query)).replace(/[“”]/g, "'").replaceAll("the phrase ", "");

test.each([
  [
    "a | =b * /c|d e/ NEAR/3 NEAR / (f)",
    "('a' or the spelling 'b', then any word, then a word that fits /c|d e/) within 3 words of 'NEAR f'",
  ],
  ["a b OR c", "'a b' or 'c'"],
  ["a b|c d", "'a', then 'b' or 'c', then 'd'"],
  ["a (b OR c) d", "'a', then 'b' or 'c', then 'd'"],
  ["a (b c OR d), e", "'a b c e' or 'a d e'"],
  ["(a b)|(c d)", "'a b' or 'c d'"],
  ["(/a/ OR b*)", "a word that fits /a/ or a word like 'b*'"],
  ["a OR b NOT c", "('a' or 'b'), in the texts without 'c'"],
  ["a AND NOT b", "'a', in the texts without 'b'"],
  ["a NOT (b AND c)", "'a', in the texts without ('b' and 'c', in the texts that have both)"],
  ["a NOT NEAR/1 (b OR c) OR d", "('a' where ('b' or 'c') is not within 1 word) or 'd'"],
  ['"war AND peace" OR “a NEAR/2 b”', "'war AND peace' or 'a NEAR/2 b'"],
  ["WAR AND PEACE NEAR/2 X", "'WAR AND PEACE' within 2 words of 'X'"],
  ["NOT a OR", "'NOT a OR'"],
  ["a OR OR b", "'a' or 'OR b'"],
  ['a) (b OR "c', "'a b' or 'c'"],
  ["(re)turn wom(en) l(ou)e ()", "'(re)turn wom(en) l(ou)e'"],
])("%s is read as %s", (query, reading) => expect(read(query)).toBe(reading));

test("a search of format 1 keeps its meaning, and a later one is left alone", () => {
  const saved = (q) => new URLSearchParams(fromSaved(new URLSearchParams({ q }).toString())).get("q");
  expect(read(saved('slave OR (a NEAR/2 "b) NOT /c/"'))).toBe(
    "'slave OR a' within 2 words of ('b', then 'NOT', then a word that fits /c/)",
  );
  expect(saved("a|b  c")).toBe("a|b  c");
  expect(fromSaved(toSaved(new URLSearchParams("q=a+OR+b&from=1600")).toString())).toBe("q=a+OR+b&from=1600");
});

test.each([
  ["  ", /empty/],
  ["...", /no word/],
  ["a |", /word on each side/],
  ["NEAR/5 b", /word on each side/],
  ["a NEAR/x b", /needs a distance/],
  ["a NEAR/101 b", /needs a distance/],
  ["(a AND b) OR c", /whole texts/],
  ["a (b NEAR/2 c)", /inside a phrase/],
  ["(a b OR c) ".repeat(7), /64 phrases/],
  [`${"(".repeat(30)}a${")".repeat(30)}`, /20 deep/],
  ["/abc", /not closed/],
  ["a".repeat(4001), /4000 characters/],
  ["a ".repeat(65), /64 words/],
])("a broken query is refused (%#)", (query, message) => expect(() => parseQuery(query)).toThrow(message));

test("any string is a query with all its words and no empty phrase, or is refused in the user's terms", () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...'a|/=*? \\,()"', " ", " NEAR/2 ", " OR ", " AND ", " NOT ", " a ")),
      (pieces) => {
        try {
          const phrases = phrasesIn(parseQuery(`${pieces.join("")} last`));
          expect(phrases.every(({ slots }) => slots.length > 0)).toBe(true);
          const last = phrases.at(-1).slots.at(-1);
          expect(last.length === 0 || last.at(-1).text === "last").toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(OlimError);
        }
      },
    ),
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
