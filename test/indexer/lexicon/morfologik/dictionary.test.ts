import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ZipFile } from "yazl";
import { acceptsWord } from "../../../../indexer/lexicon/lexicon.js";
import { openMorfologik } from "../../../../indexer/lexicon/morfologik/dictionary.js";
import { debianDictionary } from "../../../support/dictionaries.js";
import { scratch, writeFiles } from "../../../support/files.js";

const dictionary = await debianDictionary("pl");

/** A CFSA2 file that holds the lines as a trie, with "a" in the label table. Children are written first. */
function cfsa2(lines) {
  const varint = (value) => [(value & 0x7f) | 0x80, ((value >> 7) & 0x7f) | 0x80, value >> 14];
  const bytes = [0x40, 0x5e, ...varint(0)];
  function addNode(tails) {
    const labels = [...new Set(tails.filter((tail) => tail.length > 0).map((tail) => tail[0]))];
    const targets = labels.map((label) => addNode(tails.filter((tail) => tail[0] === label).map((t) => t.slice(1))));
    const node = labels.length > 0 ? bytes.length : 0;
    for (const [i, label] of labels.entries()) {
      const flags = (i === labels.length - 1 ? 0x40 : 0) | (targets[i] === 0 ? 0x20 : 0);
      bytes.push(...(label === 0x61 ? [flags | 1] : [flags, label]), ...varint(targets[i]));
    }
    return node;
  }
  const root = addNode(lines.map((line) => [...Buffer.from(line)]));
  bytes.splice(2, 3, ...varint(root));
  return Buffer.concat([Buffer.from("\\fsa\xc6\x00\x07\x02\x00a", "latin1"), Buffer.from(bytes)]);
}

const open = (files) => openMorfologik(join(scratch(files), Object.keys(files)[0]));
const entry = (lemma, name = false) => ({ lemma, name, boundaries: 0 });

test("makes lemmas by cutting bytes from both ends, and lists common words before names", async () => {
  const lines = ["Łodzi;AEódź;subst", "łodzi;AEódź;subst", "Mają;ACa;subst", "mają;AEieć;verb", "niezłej;DCy;adj"];
  const polish = await open({ "a.dict": cfsa2(lines) });
  expect(polish.entries("łodzi")).toEqual([entry("łódź")]);
  expect(polish.entries("mają")).toEqual([entry("mieć"), entry("maja", true)]);
  expect(polish.entries("niezłej")).toEqual([entry("zły")]);
  expect(polish.entries("łodzi;")).toEqual([]);
});

test("reads a word as an abbreviation only if it is nothing else", async () => {
  const polish = await open({ "a.dict": cfsa2(["o;AA;prep", "o;AAjciec;brev:pun", "ks;AAiądz;brev:pun"]) });
  expect([polish.entries("o"), polish.entries("ks")]).toEqual([[entry("o")], [entry("ksiądz")]]);
});

test("holds the words in lower case, and no others", async () => {
  const folder = scratch();
  const word = fc.string({ unit: fc.constantFrom(..."aAbżŻ€"), minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.array(word, { minLength: 1, maxLength: 40 }), fc.array(word), async (words, others) => {
      writeFiles(folder, { "a.dict": cfsa2(words.map((known) => `${known};AA;tag`)) });
      const morphology = await openMorfologik(join(folder, "a.dict"));
      for (const lower of [...words, ...others].map((probe) => probe.toLowerCase())) {
        const known = words.some((spelling) => spelling.toLowerCase() === lower);
        expect(acceptsWord(morphology, lower)).toBe(known);
        expect(morphology.entries(lower)).toEqual(known ? [entry(lower, !words.includes(lower))] : []);
      }
    }),
  );
});

test("takes the separator and the encoder from the .info, on disk or in a jar", async () => {
  const files = { "a.dict": cfsa2(["kota+B+subst"]), "a.info": "fsa.dict.separator=+\nfsa.dict.encoder=SUFFIX\n" };
  const jar = new ZipFile();
  for (const [name, content] of Object.entries(files)) jar.addBuffer(Buffer.from(content), `in/${name}`);
  jar.end();
  expect((await open(files)).entries("kota")).toEqual([entry("kot")]);
  expect((await open({ "a.jar": await buffer(jar.outputStream) })).entries("kota")).toEqual([entry("kot")]);
});

test("says what is wrong with a file that it cannot use", async () => {
  const whole = cfsa2(["kota;AB;subst"]);
  await expect(open({ "a.dict": "some text" })).rejects.toThrow(/a\.dict \(not a CFSA2 file\); use/);
  await expect(open({ "a.dict": whole.subarray(0, -2) })).rejects.toThrow(/cut short/);
  await expect(open({ "a.dict": whole, "a.info": "fsa.dict.encoding=iso-8859-2" })).rejects.toThrow(/not UTF-8/);
  await expect(open({ "a.jar": "PK, and no more" })).rejects.toMatchObject({ code: "missing_lexicon" });
});

test.skipIf(!dictionary)("reads Debian's Polish dictionary", async () => {
  const polish = await openMorfologik(dictionary);
  expect(polish.entries("ludźmi")).toContainEqual(entry("człowiek"));
  expect(polish.entries("najlepszy")).toEqual([entry("dobry")]);
  expect(polish.entries("krakowie")).toContainEqual(entry("kraków", true));
  expect(["źdźbło", "krakowie", "kolacyi", "źdźbł"].map((word) => acceptsWord(polish, word))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
