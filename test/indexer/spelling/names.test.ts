import fc from "fast-check";
import { expect, test } from "vitest";
import { parseOlderNames } from "../../../indexer/spelling/names/older-names.js";
import { parseSounds, SoundDistance } from "../../../indexer/spelling/names/sound-distance.js";
import { keysNear, soundKey } from "../../../indexer/text/sound-key.js";

function tableOf(text) {
  const table = new Map();
  parseSounds(text, "sounds.txt", table);
  return table;
}

test("a distance adds up the table's changes, and names them", () => {
  const measure = new SoundDistance(tableOf("ph f : 0.3\ni y : 0.25 # a remark\ne$ $ : 0.2"), "philip");
  expect(measure.to("fyllipe", 9)).toEqual({
    cost: expect.closeTo(1.5 * 0.3 + 0.25 + 0.35 + 0.2),
    changes: ["f → ph", "y → i", "l → ∅", "e → ∅"],
  });
  expect(measure.to("fyllipe", 1)).toBeUndefined();
  expect(() => tableOf("ph : cheap")).toThrow("sounds.txt:1");
});

test("a double letter is cheap to make single, but not to drop", () => {
  const distance = (a, b) => new SoundDistance(new Map(), a).to(b, 9).cost;
  expect([distance("better", "beter"), distance("beter", "better")]).toEqual([0.35, 0.35]);
  expect([distance("gotta", "goa"), distance("goa", "gotta")]).toEqual([expect.closeTo(3.55), expect.closeTo(3.55)]);
});

test("a cutoff changes no distance, and only equal words have none", () => {
  const table = tableOf("a e : 1\nab b : 0.5\nh 0 : 1\ns$ $ : 0.7");
  const word = fc.string({ unit: fc.constantFrom(..."abehs"), minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(word, word, fc.nat(8), (a, b, cutoff) => {
      const measure = new SoundDistance(table, a);
      const { cost } = measure.to(b, 1000);
      expect(cost === 0).toBe(a === b);
      expect(measure.to(b, cutoff)?.cost).toBe(cost <= cutoff ? cost : undefined);
    }),
  );
});

test("spellings of a name share a key, or have keys one edit apart", () => {
  expect(["Phillipps", "Fylips", "Filipſe"].map(soundKey)).toEqual(["flps", "flps", "flps"]);
  expect(["Łódź", "Lodz", "Cæsar", "Sezar"].map(soundKey)).toEqual(["lds", "lds", "sr", "sr"]);
  expect(keysNear(soundKey("Tomson"), false)).toContain(soundKey("Thompson"));
  expect(keysNear(soundKey("Lambert"), false)).not.toContain(soundKey("Rambert"));
  expect(keysNear(soundKey("Lambert"), true)).toContain(soundKey("Rambert"));
});

test.each([
  ["tabs", "# mine\nOslo\tChristiania\t\nNew York|NYC\tNew Amsterdam\n"],
  [
    "a title, a header and Windows line ends",
    'My names;\r\nModern;Older\r\nOslo; Christiania\r\n;\r\n"New York|NYC";New Amsterdam',
  ],
  ["headers between lists", "Oslo,Christiania\nName today,Old name\nNew York|NYC,New Amsterdam\nmodern,older"],
  ["columns in another order, and notes", "older,notes,modern\nChristiania,seen,Oslo\nNew Amsterdam,,New York|NYC"],
  ["commas", "Oslo,Christiania\n\nNew York | NYC,New Amsterdam"],
])("older names are read with %s", (_, text) => {
  expect(parseOlderNames(text, "f").map(({ modern, older }) => `${modern}<${older}`)).toEqual([
    "Oslo<Christiania",
    "New York<New Amsterdam",
    "NYC<New Amsterdam",
  ]);
});

test("a semicolon inside quotes does not decide the delimiter", () => {
  expect(parseOlderNames('Oslo,"Kristiania; town"\nYork,Jorvik', "f").at(1)).toEqual({
    modern: "York",
    older: "Jorvik",
  });
});

test("a row with no older name is refused by its line", () => {
  expect(() => parseOlderNames("Oslo\tChristiania\n\nBergen\n", "mine.tsv")).toThrow("mine.tsv, line 3");
});
