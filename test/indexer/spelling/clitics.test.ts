import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRules } from "../../../indexer/spelling/rules/parse.js";
import { hostSpellings, keepStress } from "../../../indexer/spelling/stress.js";
import { smallNormaliser } from "../../support/pack.js";

const best = (normaliser, form) => {
  const [{ modern, lemmas }] = normaliser.read(form, "lower");
  return `${modern} [${lemmas.flat()}]`;
};

const spanish = smallNormaliser(
  `x -> j
   z -> c
   word truxo = trajo
   host *ar *er *ir
   stress a e i o u n s
   clitic le|lo|se|selo
   clitic llo -> rlo [r]`,
  "dijo:decir decir trajo:traer dar está:estar llamó:llamar casa:casa mesa",
);

test.each([
  ["díjole", "díjole [decir]"],
  ["dixole", "díjole [decir]"],
  ["díxole", "díjole [decir]"],
  ["dezillo", "decirlo [decir]"],
  ["darselo", "dárselo [dar]"],
  ["llamóle", "llamole [llamar]"],
  ["estase", "estase [estar]"],
  ["truxolo", "trájolo [traer]"],
])("%s is %s", (form, reading) => {
  expect(best(spanish, form)).toBe(reading);
});

test("only the lemmas that `host` names take clitics, and only in the right spelling", () => {
  const { entries } = spanish.proposer.vocabulary;
  expect(["díjole", "dijole", "mésale", "llo"].map((word) => entries(word).length)).toEqual([1, 0, 0, 0]);
});

test("the rules for a word's end apply to the host, and an ending may change both", () => {
  const portuguese = smallNormaliser(
    "set O = o a\não -> am / _ $\nclitic me -> -me\nclitic all O -> á-l O [ar]",
    "deram:dar mandar",
  );
  expect(["derãome", "mandalla"].map((form) => best(portuguese, form))).toEqual([
    "deram-me [dar]",
    "mandá-la [mandar]",
  ]);
});

test("a listed word is not parted, a cheaper old spelling wins, and a sure clitic comes off an unknown word", () => {
  const latin = smallNormaliser(
    "c -> t; cost 0.2\nclitic que; sure\nclitic ne; cost 3",
    "quoque quo:qui populi:populus racio ratione:ratio",
  );
  expect(["quoque", "populique", "racione", "ottoque"].map((form) => best(latin, form))).toEqual([
    "quoque [quoque]",
    "populique [populus]",
    "ratione [ratio]",
    "ottoque [otto]",
  ]);
});

test("a suffix goes on any word, and takes the stress from it", () => {
  const normaliser = smallNormaliser(
    "set A = o a\na -> á\nhost *ar\nstress a o\nsuffix issim A -> ísim A [o]",
    "rápido puro",
  );
  expect(["rapidissima", "purísimo"].map((form) => best(normaliser, form))).toEqual([
    "rapidísima [rápido]",
    "purísimo [puro]",
  ]);
});

const PAROXYTONE = [..."aeiouns"];

test.each([
  ["dando", "le", "dándole"],
  ["oír", "lo", "oírlo"],
  ["decía", "me", "decíame"],
  ["sigue", "me", "sígueme"],
  ["cuida", "te", "cuídate"],
  ["dio", "selo", "dióselo"],
  ["dé", "me", "deme"],
  ["quiere", "lo", "quiérelo"],
  ["trae", "lo", "tráelo"],
  ["construir", "lo", "construirlo"],
  ["seguí", "le", "seguile"],
])("%s with %s is written %s, and can be had back", (host, clitic, joined) => {
  expect(keepStress(host, host + clitic, PAROXYTONE)).toBe(joined);
  expect(hostSpellings(joined.slice(0, -clitic.length))).toContain(host);
});

test("any host with any of its clitics has the host's lemma", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^([bdr][aeiou]{1,2}){1,3}[nr]?$/), fc.constantFrom("le", "selo"), (host, clitic) => {
      const { vocabulary } = smallNormaliser("stress a e i o u n s\nclitic le|selo", `${host}:x`).proposer;
      expect(vocabulary.lemmas(keepStress(host, host + clitic, PAROXYTONE))).toEqual(["x"]);
    }),
  );
});

test.each([
  ["clitic 0", "letters of its own"],
  ["clitic a + b", 'expected "clitic que"'],
  ["clitic le / _ a", 'expected "clitic que"'],
  ["stress penult", "single letters"],
])("%s is refused", (line, cause) => {
  expect(() => parseRules(line, "x.rules")).toThrow(cause);
});
