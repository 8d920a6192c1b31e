import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { lexiconOf } from "../../../indexer/lexicon/compiled.js";
import { endingTable } from "../../../indexer/lexicon/endings.js";
import { frequencyTable } from "../../../indexer/lexicon/frequencies.js";
import { parseAffixes } from "../../../indexer/lexicon/hunspell/affixes.js";
import { StemExpander } from "../../../indexer/lexicon/hunspell/expand.js";
import { acceptsWord } from "../../../indexer/lexicon/lexicon.js";
import { WordCollector } from "../../../indexer/lexicon/word-collector.js";
import { lemmasOf, lexiconFrom, wordsOf } from "./support.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz'";

const normaliser = (aff, entries, options = {}) =>
  lexiconFrom(
    { words: [{ format: "hunspell", path: "x", ...options }] },
    { "x.aff": `SET UTF-8\n${aff}`, "x.dic": `${entries.length}\n${entries.join("\n")}\n` },
  );

const allWords = async (aff, entries, options?) =>
  wordsOf(await normaliser(aff, entries, options), LETTERS, 12).join(" ");

test("affixes strip, add, obey their conditions, and cross only where both may", async () => {
  const aff = "PFX U Y 1\nPFX U 0 un .\nSFX D Y 2\nSFX D y ied [^aeiou]y\nSFX D 0 ed [aeiou]y\nSFX R N 1\nSFX R 0 er .";
  const lexicon = await normaliser(aff, ["try/UD", "play/UDR"]);
  expect(wordsOf(lexicon, LETTERS, 12).join(" ")).toBe("play played player tried try unplay unplayed untried untry");
  expect(lemmasOf(lexicon, "tried")).toEqual(["try"]);
  expect(lemmasOf(lexicon, "untried")).toEqual(["untry"]);
});

test.each([
  ["long", "FLAG long\nSFX Aa Y 1\nSFX Aa 0 s .\nSFX Ab Y 1\nSFX Ab 0 y .", "cat/AaZz"],
  ["numeric", "FLAG num\nSFX 10 Y 1\nSFX 10 0 s .\nSFX 1 Y 1\nSFX 1 0 y .", "cat/10,7"],
  ["UTF-8", "FLAG UTF-8\nSFX ä Y 1\nSFX ä 0 s .\nSFX ö Y 1\nSFX ö 0 y .", "cat/ä"],
  ["aliased", "AF 2\nAF B # 1\nAF A # 2\nSFX A Y 1\nSFX A 0 s .\nSFX B Y 1\nSFX B 0 y .", "cat/2"],
])("%s flags", async (_, aff, entry) => {
  expect(await allWords(aff, [entry])).toBe("cat cats");
});

test("a suffix may bring a second suffix or a prefix, and a stem may need one", async () => {
  const aff = "NEEDAFFIX N\nPFX U Y 1\nPFX U 0 un .\nSFX A Y 1\nSFX A 0 able/SU .\nSFX S Y 1\nSFX S e y le";
  expect(await allWords(aff, ["eat/AN"])).toBe("eatable eatably uneatable uneatably");
});

test("the halves of a circumfix come together, and are inflection", async () => {
  const aff = "CIRCUMFIX X\nPFX G Y 1\nPFX G 0 ge/X .\nSFX T Y 1\nSFX T en t/GX en";
  const lexicon = await normaliser(aff, ["machen/T"]);
  expect(wordsOf(lexicon, LETTERS, 12)).toEqual(["gemacht", "machen"]);
  expect(lemmasOf(lexicon, "gemacht")).toEqual(["machen"]);
});

test("a forbidden word is taken back, but not the name that is spelt like it", async () => {
  const lexicon = await normaliser("FORBIDDENWORD F\nSFX S Y 1\nSFX S 0 s .", ["ox/S", "oxs/F", "Bern", "bern/F"]);
  expect(wordsOf(lexicon, LETTERS, 12)).toEqual(["bern", "ox"]);
  expect(lexicon.entries("bern")[0].name).toBe(true);
});

test("a stated stem is the lemma, and only FULLSTRIP lets a whole stem go", async () => {
  const aff = "SFX A Y 1\nSFX A go went go";
  expect(lemmasOf(await normaliser("", ["mice\tst:mouse po:noun"]), "mice")).toEqual(["mouse"]);
  expect(await allWords(aff, ["go/A"])).toBe("go");
  expect(lemmasOf(await normaliser(`FULLSTRIP\n${aff}`, ["go/A"]), "went")).toEqual(["go"]);
});

test("the encoding is the one that the affix file declares, and letters can be repaired", async () => {
  const files = {
    "x.aff": iconv.encode("SET ISO8859-2\r\nSFX A Y 1\r\nSFX A 0 ów .\r\n", "iso-8859-2"),
    "x.dic": iconv.encode("2\r\nżółw/A\r\nßa\r\n", "iso-8859-2"),
  };
  const lexicon = await lexiconFrom({ words: [{ format: "hunspell", path: "x.dic", repair: { ß: "š" } }] }, files);
  expect(lemmasOf(lexicon, "żółwów")).toEqual(["żółw"]);
  expect(acceptsWord(lexicon, "ša")).toBe(true);
});

test("skipping an entry keeps the real words that hang on it", async () => {
  const aff = "SFX R Y 1\nSFX R 0 r .\nSFX S Y 1\nSFX S 0 s .";
  expect(await allWords(aff, ["he/R", "ABC/S", "the/R"], { skip: "^..$|^.+\\p{Lu}" })).toBe("her the ther");
  expect(await allWords(aff, ["cat/RS"], { skipFlags: ["R"] })).toBe("cat cats");
});

test("capitals mark names unless the source says that they do not", async () => {
  expect((await normaliser("", ["Haus"])).entries("haus")[0].name).toBe(true);
  expect((await normaliser("", ["Haus"], { names: false })).entries("haus")[0].name).toBe(false);
});

test("compounds keep to their flags, and take the lemma of their last part", async () => {
  const aff = [
    "COMPOUNDBEGIN B\nCOMPOUNDEND E\nCOMPOUNDFLAG Z\nONLYINCOMPOUND O\nCOMPOUNDWORDMAX 3",
    "SFX S Y 1\nSFX S 0 s .",
  ].join("\n");
  const lexicon = await normaliser(aff, ["geo/BO", "man/E", "boat/ZS", "ox/Z"]);
  expect(lexicon.entries("geoboats")).toEqual([{ lemma: "geoboat", name: false, boundaries: 1 }]);
  expect(lexicon.entries("boatboatman")[0].boundaries).toBe(2);
  for (const word of ["geo", "manboat", "boatgeoman", "boatsman", "oxboat", "boatboatboatman"]) {
    expect([word, acceptsWord(lexicon, word), lexicon.entries(word)]).toEqual([word, false, []]);
  }
});

test("a pack may let entries compound that have no flag for it", async () => {
  const affixes = "SFX S Y 1\nSFX S 0 s .";
  const lexicon = await normaliser(affixes, ["boat/S", "house/S", "very"], { asFirst: "^boat", asLast: "/S" });
  const words = ["boathouses", "boatboathouse", "boatshouse", "houseboat", "boatvery"];
  expect(words.filter((word) => acceptsWord(lexicon, word))).toEqual(["boathouses", "boatboathouse"]);
  expect(lemmasOf(lexicon, "boathouses")).toEqual(["boathouse"]);
});

test("an entry that is no lemma leaves its forms to the other entries", async () => {
  const affixes = "SFX S Y 1\nSFX S 0 s .\nSFX P Y 1\nSFX P ed es ed";
  const lexicon = await normaliser(affixes, ["bake/S", "baked/P"], { notLemmas: "/P" });
  expect(lemmasOf(lexicon, "bakes")).toEqual(["bake"]);
});

test("a pack may limit the parts, and add bound forms", async () => {
  const options = { shortestPart: 4, notFirst: "^very", notLast: "^ness", boundForms: { ical: "o" } };
  const entries = ["boat/Z", "car/Z", "very/Z", "ness/Z", "electrical/Z"];
  const lexicon = await normaliser("COMPOUNDFLAG Z", entries, options);
  const words = ["carboat", "veryboat", "boatvery", "boatness", "nessboat", "electro", "electroboat"];
  expect(words.filter((word) => acceptsWord(lexicon, word))).toEqual(["boatvery", "nessboat", "electroboat"]);
});

test("sharing paradigms between stems gives the forms and lemmas that plain expansion does", () => {
  const letters = (minLength, maxLength) => fc.string({ unit: fc.constantFrom("a", "b"), minLength, maxLength });
  const flag = fc.constantFrom("X", "Y");
  const suffix = fc.record({
    flag,
    strip: letters(0, 2),
    add: letters(0, 2),
    condition: fc.constantFrom(".", "a", "[^a]b", "b..", "[ab]a"),
    next: fc.option(flag, { nil: "" }),
  });
  const stems = fc.array(fc.tuple(letters(1, 6), flag), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(fc.array(suffix, { maxLength: 6 }), stems, (suffixes, entries) => {
      const attach = (word, wanted) =>
        suffixes
          .filter((s) => s.flag === wanted && word.length > s.strip.length && word.endsWith(s.strip))
          .filter((s) => new RegExp(`${s.condition}$`).test(word))
          .map((s) => ({ form: word.slice(0, word.length - s.strip.length) + s.add, next: s.next }));
      const expected = entries.flatMap(([word, own]) => {
        const once = attach(word, own);
        const forms = [{ form: word }, ...once, ...once.flatMap(({ form, next }) => attach(form, next))];
        return forms.map(({ form }) => `${form} ${word}`);
      });

      const lines = suffixes.map((s) => `SFX ${s.flag} ${s.strip || 0} ${s.add || 0}/${s.next} ${s.condition}`);
      const collector = new WordCollector();
      const expander = new StemExpander(parseAffixes(lines.join("\n")), collector, { shortestPart: 1 });
      for (const [word, own] of entries) expander.add({ word, flags: [own], kind: 0, barredRoles: 0, lemma: word });
      expander.finish();
      const rest = { maxParts: 1, frequencies: frequencyTable([]), endings: endingTable(new Map()) };
      const lexicon = lexiconOf({ words: collector.finish(), ...rest }, "");
      const got = wordsOf(lexicon, "ab", 12).flatMap((form) => lemmasOf(lexicon, form).map((l) => `${form} ${l}`));
      expect(new Set(got)).toEqual(new Set(expected));
    }),
    { numRuns: 300 },
  );
});

test("the suffixes that a pack names as derivations make lemmas of their own", async () => {
  const aff = "SFX N Y 1\nSFX N r ción/S r\nSFX S Y 1\nSFX S ón ones ón\nSFX D Y 1\nSFX D r do r";
  const lexicon = await normaliser(aff, ["acusar/ND"], { derivations: ["N"] });
  expect(["acusaciones", "acusado"].flatMap((word) => lemmasOf(lexicon, word))).toEqual(["acusación", "acusar"]);
});

test("a dictionary that piles up suffixes and prefixes as Hungarian's does is compiled without spelling them out", async () => {
  const syllables = [..."bdfgklmnprstvz"].flatMap((c) => [..."aeiou"].map((v) => c + v));
  const pairs = syllables.flatMap((first) => syllables.map((second) => first + second));
  const aff = [
    `SFX D Y 600\n${pairs
      .slice(0, 600)
      .map((add) => `SFX D 0 h${add}/C .`)
      .join("\n")}`,
    `SFX C Y 4900\n${pairs.map((add) => `SFX C 0 ${add} .`).join("\n")}`,
    `PFX P Y 70\n${syllables.map((add) => `PFX P 0 y${add} .`).join("\n")}`,
  ].join("\n");
  const lexicon = await normaliser(
    aff,
    pairs.map((stem) => `${stem}c/DCP`),
  );
  expect(
    ["zuzucbaba", "ykazuzucbaba", "zuzuchbadazuzu", "zuzucbabababa"].map((word) => lemmasOf(lexicon, word)),
  ).toEqual([["zuzuc"], ["ykazuzuc"], ["zuzuchbada"], []]);
});
