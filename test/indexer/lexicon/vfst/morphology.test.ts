import { spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { acceptsWord, walk } from "../../../../indexer/lexicon/lexicon.js";
import { analysesOf } from "../../../../indexer/lexicon/vfst/analyses.js";
import { CompoundAutomaton } from "../../../../indexer/lexicon/vfst/automaton.js";
import { openVfst, readGrammar } from "../../../../indexer/lexicon/vfst/morphology.js";
import { debianDictionary } from "../../../support/dictionaries.js";
import { scratch } from "../../../support/files.js";

const dictionary = await debianDictionary("fi");
const hasOracle = spawnSync("voikkospell", { input: "" }).status === 0;

const symbolsIn = (text) => text.match(/@[^@]+@|\[[^\]]+\]|./g) ?? [];

/** A VFST file from paths [from, input, output, to] between numbered states. State 1 is final. */
function vfst(paths) {
  const symbols = [...new Set(["", ...paths.flatMap(([, input, output]) => symbolsIn(input + output))])];
  const states = [[], [[0xffff, 0, 0]], [], []];
  for (const [from, input, output, to] of paths) {
    const [inputs, outputs] = [symbolsIn(input), symbolsIn(output)];
    const length = Math.max(inputs.length, outputs.length);
    for (let i = 0, state = from; i < length; i++) {
      const target = i === length - 1 ? to : states.push([]) - 1;
      states[state].push([symbols.indexOf(inputs[i] ?? ""), symbols.indexOf(outputs[i] ?? ""), target]);
      state = target;
    }
  }
  const sizes = states.map((arcs) => arcs.length + (arcs.length > 255 ? 1 : 0));
  const offsetOf = (state) => sizes.slice(0, state).reduce((sum, size) => sum + size, 0);
  const cells = states.flatMap((arcs) =>
    arcs.flatMap(([input, output, target], i) => {
      const cell = Buffer.alloc(i === 0 && arcs.length > 255 ? 16 : 8);
      cell.writeUInt16LE(input, 0);
      cell.writeUInt16LE(output, 2);
      cell.writeUIntLE(offsetOf(target), 4, 3);
      if (i === 0) cell[7] = Math.min(arcs.length - 1, 255);
      if (cell.length === 16) cell.writeUInt32LE(arcs.length - 1, 8);
      return cell;
    }),
  );
  const head = Buffer.concat([
    Buffer.from("6e3a0100fa5103000000000000000000", "hex"),
    Buffer.from([symbols.length, 0]),
    Buffer.from(`${symbols.join("\0")}\0`),
  ]);
  return Buffer.concat([head, Buffer.alloc(-head.length & 7), ...cells]);
}

const open = (bytes) => openVfst(join(scratch({ "mor.vfst": bytes }), "mor.vfst"));

const SMALL = [
  [0, "kala", "[Ln][Xp]kala[X]kala", 2],
  [0, "apu", "[Ln][Xp]apu[X]apu", 2],
  [0, "maa", "[Ln][Ica][Xp]maa[X]maa", 2],
  [0, "Turu", "[Lep][Xp]Turku[X]turu", 2],
  [2, "n", "n", 1],
  [2, "", "[Sn]", 1],
  [1, "", "[Bc]", 0],
  [1, "-", "-[Bc]", 0],
];

describe("a small transducer", () => {
  test.each([
    ["kalan", [{ lemma: "kala", name: false, boundaries: 0 }]],
    ["turun", [{ lemma: "turku", name: true, boundaries: 0 }]],
    ["kalanapun", [{ lemma: "kalanapu", name: false, boundaries: 1 }]],
    ["kala-apu", [{ lemma: "kala-apu", name: false, boundaries: 1 }]],
    ["kalaapu", []],
    ["turunmaa", [{ lemma: "turunmaa", name: true, boundaries: 1 }]],
    ["turunkala", []],
    ["kal", []],
    ["", []],
  ])("analyses %j", async (word, entries) => {
    const morphology = await open(vfst(SMALL));
    expect(morphology.entries(word)).toEqual(entries);
    expect(acceptsWord(morphology, word)).toBe(entries.length > 0);
  });

  test.each([
    ["@P.F.A@@R.F.A@", true],
    ["@P.F.A@@R.F.B@", false],
    ["@P.F.A@@P.F.B@@R.F@", true],
    ["@R.F@", false],
    ["@P.F.A@@D.F@", false],
    ["@P.F.A@@D.F.B@", true],
    ["@P.F.A@@C.F@@D.F@", true],
    ["@P.G.A@@D.F@", true],
    ["@U.F.A@@U.F.A@", true],
    ["@U.F.A@@U.F.B@", false],
  ])("obeys the flags %s", async (flags, passes) => {
    const morphology = await open(vfst([[0, `a${flags}b`, "ab", 1]]));
    expect(acceptsWord(morphology, "ab")).toBe(passes);
    expect(morphology.entries("ab")).toHaveLength(Number(passes));
  });

  test("counts the boundaries that the letters so far need", async () => {
    const morphology = await open(vfst([...SMALL, [0, "kalama", "[Ln]kalama", 1]]));
    const needed = (letters) => morphology.boundaries(walk(morphology, morphology.start, letters));
    expect(["kala", "kalama", "kalamaa", "kalamaak"].map(needed)).toEqual([0, 0, 1, 2]);
  });

  test("reads a state with more than 255 arcs", async () => {
    const words = Array.from({ length: 300 }, (_, i) => `w${i}`);
    const morphology = await open(vfst(words.map((word) => [0, word, word, 1])));
    expect(words.filter((word) => acceptsWord(morphology, word) && morphology.entries(word).length === 1)).toEqual(
      words,
    );
  });

  test("refuses a file of another kind, and one cut short", async () => {
    const whole = vfst(SMALL);
    await expect(open("some text")).rejects.toThrow(/not a VFST file/);
    for (const length of [20, whole.length - 3, whole.length - 8]) {
      await expect(open(whole.subarray(0, length))).rejects.toThrow(/cut short.*voikko-fi/);
    }
  });
});

describe.skipIf(!dictionary)("Voikko's Finnish", () => {
  let finnish: Awaited<ReturnType<typeof openVfst>>;
  beforeAll(async () => {
    finnish = await openVfst(dictionary);
  });

  const stems = "kala talo usko sano kuningas kuninkaa maa ilma armo tule suome israeli kaksi kymmentä epä hyvä";
  const endings = "n a ssa lle ksi i vat ttu ma ton llinen nsa kin ja minen sti mpi";
  const pieces = (text) => fc.array(fc.constantFrom(...text.split(" ")), { maxLength: 2 });
  const words = fc
    .tuple(fc.constantFrom(...stems.split(" ")), pieces(`${stems} ${endings}`), pieces(endings))
    .map((parts) => parts.flat().join(""));

  test.each([
    ["kaupunkiin", ["kaupunki"]],
    ["kuutamoilta", ["kuutamo"]],
    ["kuutamoillan", ["kuutamoilta"]],
    ["jumalattomia", ["jumalaton"]],
    ["tekijän", ["tekijä"]],
    ["sanoneet", ["sanoa", "sanonut"]],
    ["syömättömän", ["syödä", "syömätön"]],
    ["alentamisesta", ["alentaa", "alentaminen"]],
    ["sinne", ["siellä", "sinne"]],
    ["kahdenkymmenen", ["kaksikymmentä"]],
    ["ylösnousemuksen", ["ylösnousemus"]],
  ])("gives the lemmas of %s", (word, lemmas) => {
    expect(finnish.entries(word).map((entry) => entry.lemma)).toEqual(lemmas);
  });

  test("tells names from words made of them", () => {
    expect(finnish.entries("jeesuksen")).toEqual([{ lemma: "jeesus", name: true, boundaries: 0 }]);
    expect(finnish.entries("helsinkiläisen")).toEqual([{ lemma: "helsinkiläinen", name: false, boundaries: 0 }]);
  });

  test("the automaton accepts the words that have analyses, however often it forgets", async () => {
    const grammar = await readGrammar(dictionary);
    const forgetful = new CompoundAutomaton(grammar, { parts: 100_000, words: 1000 });
    fc.assert(
      fc.property(words, (word) => {
        const known = analysesOf(grammar, word).length > 0;
        expect([acceptsWord(finnish, word), acceptsWord(forgetful, word)]).toEqual([known, known]);
      }),
      { numRuns: 1000 },
    );
  });

  test("a state outlives the analysis of other words", () => {
    const state = walk(finnish, finnish.start, "kaupun");
    finnish.entries("maailmanloppu");
    expect(finnish.accepts(walk(finnish, state, "gissa"))).toBe(true);
  });

  test("a compound that can be cut up in 2^900 ways is analysed", () => {
    expect(finnish.entries("kuutamoilta".repeat(900))[0].boundaries).toBeGreaterThan(898);
  });

  test.skipIf(!hasOracle)("agrees with voikkospell on words and lemmas", () => {
    const sample = [...new Set(fc.sample(words, 3000))];
    const input = `${sample.join("\n").toUpperCase()}\n`;
    const env = { ...process.env, LC_ALL: "C.UTF-8" };
    const output = spawnSync("voikkospell", ["-m"], { input, env, encoding: "utf8", maxBuffer: 1 << 26 }).stdout;
    const answers = output.toLowerCase().split(/^(?=[cw]: )/m);
    expect(answers).toHaveLength(sample.length);
    const disagreements = sample.filter((word, i) => {
      const theirs = [...answers[i].matchAll(/baseform=(.*)/g)].map((match) => match[1]);
      const ours = finnish.entries(word).map((entry) => entry.lemma);
      // It also lists analyses with more compound boundaries than ours, and we add the verb of a participle.
      return ours.length === 0 ? theirs.length > 0 : !theirs.some((lemma) => ours.includes(lemma));
    });
    expect(disagreements).toEqual([]);
  });
});
