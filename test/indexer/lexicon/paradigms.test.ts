import fc from "fast-check";
import { expect, test } from "vitest";
import { paradigmLemmatiser, parseParadigms } from "../../../indexer/lexicon/paradigms.js";

const FILE = `
vary G W : kk k | 0 0
vary G W : t d
set owner : 0 ni
set weak : n ssa+owner
lemma -Go if -Won -Gona : -Go+owner -Wo+weak -Gona
lemma olla : on ovat
like -vat : -va
prefix epä
uninflected kotona
`;
const WORDS = new Set("kukko kukon kukkona kuko koto kodon kotona sanovat".split(" "));

function lemmasOf(word, file = FILE) {
  const lookup = { isWord: (own) => WORDS.has(own), statedLemmas: (own) => (own === "sanovat" ? ["sanoa"] : []) };
  return [...paradigmLemmatiser(parseParadigms(file, "p.txt"), lookup)(word).keys()].sort();
}

test.each([
  ["kukossani", ["kukko"]],
  ["kodon", ["koto"]],
  ["kotona", ["koto", "kotona"]],
  ["epäkukko", ["kukko"]],
  ["ovat", ["olla"]],
  ["sanova", ["sanoa"]],
  // It lacks the principal parts; the grade is wrong; a whole word takes no root.
  ["kuko", []],
  ["kukkossa", []],
  ["kotoon", []],
])("%s has the lemmas %j", (word, lemmas) => expect(lemmasOf(word)).toEqual(lemmas));

test.each([
  ["gesagt", ["sagen"]],
  ["aufgesagte", ["aufsagen"]],
  ["entgegengesetzt", ["entgegensetzen"]],
  // It has no infix; what is left is no verb.
  ["sagt", []],
  ["gewagt", []],
])("without its infix, %s has the lemmas %j", (word, lemmas) => {
  const words = new Set("sagen sagte aufsagen aufsagte entgegensetzen entgegensetzte wagen".split(" "));
  const lookup = { isWord: (own) => words.has(own), statedLemmas: () => [] };
  const lemmatise = paradigmLemmatiser(parseParadigms("lemma -en less ge if -te : -t -te", "p.txt"), lookup);
  expect([...lemmatise(word).keys()]).toEqual(lemmas);
});

test.each([
  ["afliep", ["aflopen"]],
  ["liep", ["lopen"]],
  // S is no particle.
  ["sliep", []],
  ["wandelt", ["wandelen"]],
  // Stelen has the stem steel.
  ["stelt", []],
  ["geëist", ["eisen"]],
  ["gefatigeerd", ["fatigeren"]],
  // A word of the lexicon needs no guess.
  ["geleerd", []],
])("by its root, excluded parts or a guess, %s has the lemmas %j", (word, lemmas) => {
  const file = `
    set particle : 0 af+particle
    lemma -lopen after particle : -liep
    lemma -elen if !-eel : -elt
    lemma -en less ge : -t
    guess -eren less ge : -eerd`;
  const words = new Set("lopen aflopen slopen wandelen stelen steel eisen geleerd".split(" "));
  const lookup = { isWord: (own) => words.has(own), statedLemmas: () => [] };
  expect([...paradigmLemmatiser(parseParadigms(file, "p.txt"), lookup)(word).keys()]).toEqual(lemmas);
});

test.each([
  ["lemma -o after none : -on", /there is no set "none"/],
  ["lemma -o -on", /p\.txt:1: write a paradigm/],
  ["\nlemma -o : -o+none", /p\.txt:2: there is no set "none"/],
  ["lemma -O : -O", /no variable O/],
  ["vary A O : a o | ä", /write variables/],
  ["set a b", /write a set/],
])("%j is refused", (file, message) => expect(() => parseParadigms(file, "p.txt")).toThrow(message));

test("any file is read or refused by name, and any word then answered", () => {
  const token = fc.constantFrom("lemma", "like", "set", "vary", "if", ":", "|", "A", "a", "-o", "0", "+a", "o+a", "\n");
  const line = fc.oneof(
    fc.array(token).map((own) => own.join(" ")),
    fc.constantFrom("set a : +a o+a 0", "like -o : -o+a"),
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), fc.constantFrom("kukko", "koto", ""), (lines, word) => {
      let outcome;
      try {
        outcome = Array.isArray(lemmasOf(word, lines.join("\n")));
      } catch (error) {
        outcome = error.code === "bad_pack";
      }
      expect(outcome).toBe(true);
    }),
    { numRuns: 1000 },
  );
});
