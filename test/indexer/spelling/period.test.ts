import { describe, expect, it } from "vitest";
import { periodEstimator } from "../../../indexer/spelling/period.js";
import { smallNormaliser } from "../../support/pack.js";

const LOVE = "love have give live move seven heaven never over even".split(" ");
const CITY = "city duty army body lady pity many very only glory".split(" ");
const PUBLIC = "public music magic logic attic basic comic topic tragic rustic".split(" ");

const estimate = periodEstimator(
  smallNormaliser(
    `set V = a e i o
     u -> v / V _ V; period -1630
     ie -> y / _ $; period -1680
     ck -> c / i _ $; period 1560-1800
     word hath = has; period -1700`,
    [...LOVE, ...CITY, ...PUBLIC, "has house the"].join(" "),
  ),
);
const of = (...lists) => estimate(lists.flat().map((form) => [form, 1]));
const loue = LOVE.map((word) => word.replace("v", "u"));
const citie = CITY.map((word) => word.replace(/y$/, "ie"));
const publick = PUBLIC.map((word) => `${word}k`);

describe("a text's period", () => {
  it("moves later as old spellings give way", () => {
    const stages = [of(loue, citie, publick), of(LOVE, citie, publick), of(LOVE, CITY, publick, "has")];
    expect(stages[0].to).toBeLessThan(1680);
    expect(stages[1].year).toBeGreaterThan(1600);
    expect(stages[1].year).toBeLessThan(1680);
    expect(stages[2].year).toBeGreaterThan(1680);
    expect(stages[2].year).toBeLessThan(1800);
  });

  it("is open where nothing bounds it", () => {
    expect(of(loue)).toMatchObject({ from: null, year: null });
    expect(of(LOVE, CITY, PUBLIC, "has")).toMatchObject({ to: null, year: null });
  });

  it("comes with the spellings that the text has and those that it lacks", () => {
    const { evidence } = estimate([...loue.map((form, at) => [form, at]), ...CITY.map((form) => [form, 1])]);
    expect(evidence).toMatchObject([
      { rule: "u -> v / V _ V", from: null, to: 1630, old: 10, modern: 0, oldExamples: ["euen", "ouer", "neuer"] },
      { rule: "ie -> y / _ $", old: 0, modern: 10, modernExamples: ["city", "duty", "army"] },
    ]);
    expect(evidence.map(({ weight }) => Math.sign(weight))).toEqual([1, -1]);
  });

  it("is not given without evidence", () => {
    const nothing = { from: null, to: null, year: null, evidence: [] };
    expect(of("the", "house", "zzz")).toEqual(nothing);
    expect(periodEstimator(smallNormaliser("u -> v", "love"))([["loue", 9]])).toEqual(nothing);
  });
});
