import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readTrainingData } from "../../../indexer/learn/material.js";
import { refuseUnsafeOutput } from "../../../indexer/learn/write-model.js";
import { loadNormaliser } from "../../../indexer/spelling/load.js";
import { encodeContainer } from "../../../indexer/spelling/model/container.js";
import { scratch } from "../../support/files.js";
import { LIST, sentencePairs, TAUGHT, tsv, wordPairs } from "./invented.js";

async function read(pairs, list = LIST) {
  const folder = scratch({ pairs, list });
  const notes = [];
  const sources = { pairs: [join(folder, "pairs")], lexicon: list === null ? undefined : join(folder, "list") };
  const { sentences } = await readTrainingData(sources, (note) => notes.push(note.replace(`${folder}/`, "")));
  return { tokens: sentences.flat(), notes };
}

const WORD_PAIRS = wordPairs(TAUGHT);
const shifted = (pairs, from) => pairs.slice(0, -1).map(([old], at) => [old, pairs[at < from ? at : at + 1][1]]);
const swapped = (pairs) => pairs.map((pair) => pair.toReversed());

describe("a file of pairs", () => {
  test.each([
    ["is empty", "\n\n", /is empty/],
    ["has only a header", "old\tmodern\n", /holds no pairs/],
    ["has commas", "vnto,unto\n", /has no tabs/],
    ["has no labels", "vnto\t_\n", /no modern spellings/],
    ["has its words swapped", tsv(swapped(WORD_PAIRS)), /columns seem to be swapped/],
    ["has its sentences swapped", tsv(swapped(sentencePairs(30))), /columns seem to be swapped/],
    ["has words out of step", tsv(shifted(WORD_PAIRS, 80)), /do not match on \d+ lines, from line 81 on/],
    ["has sentences out of step", tsv(shifted(sentencePairs(40), 10)), /do not match on \d+ lines, from line 11 on/],
    ["has a book on each line", `${"a b ".repeat(5000)}\tc\n`, /Cut it into sentences/],
  ])("is refused if it %s", async (_, pairs, message) => {
    await expect(read(pairs)).rejects.toThrow(message);
  });

  test("shows by its long s that it is swapped, with no word list", async () => {
    const folder = scratch({ pairs: "so\tſo\n".repeat(6) });
    await expect(readTrainingData({ pairs: [join(folder, "pairs")] }, () => {})).rejects.toThrow(
      /long s is in the second/,
    );
  });

  test("loses its header row, and is told so", async () => {
    const { tokens, notes } = await read(`Original\tNormalised\n${tsv(WORD_PAIRS)}`);
    expect(notes).toEqual(["pairs: skipped line 1, which is a header row (Original, Normalised)."]);
    expect(tokens).toHaveLength(WORD_PAIRS.length);
  });

  test("has its skipped lines counted", async () => {
    const pairs = sentencePairs(20);
    pairs[4][1] = "Quite another thing, from further off.";
    const { notes } = await read(`${tsv(pairs)}no tab\n\tno old side\n`);
    expect(notes).toEqual([
      "pairs: skipped 2 lines without two columns (the first is line 21).",
      "pairs: skipped 1 line where the two columns do not match (line 5).",
    ]);
  });

  test("may come from a spreadsheet, in UTF-16 with further columns", async () => {
    const { tokens } = await read(Buffer.from("\ufeffVnto\tUnto\tunto\r\nſoe\tso|sow\t_\r\nye\t_\t_\r\n", "utf16le"));
    expect(tokens).toEqual([
      { form: "vnto", modern: "unto", capital: true },
      { form: "soe", modern: "so", capital: false },
      { form: "ye", modern: undefined, capital: false },
    ]);
  });
});

test("a word list must be one", async () => {
  await expect(read(tsv(WORD_PAIRS), "")).rejects.toThrow(/list is empty/);
  await expect(read(tsv(WORD_PAIRS), "It was a dark night.\n")).rejects.toThrow(/is not a word list/);
});

test("training needs something to learn from", async () => {
  await expect(readTrainingData({ pairs: [] }, () => {})).rejects.toThrow(/nothing to learn from/);
  await expect(readTrainingData({ pairs: [], text: ["old.txt"] }, () => {})).rejects.toThrow(/--lexicon/);
});

test("a model is never written over anything but a model", async () => {
  const folder = scratch({ "pairs.tsv": "vnto\tunto\n", model: encodeContainer({}) });
  await expect(refuseUnsafeOutput(join(folder, "pairs.tsv"))).rejects.toThrow(/exists and is not a model/);
  await expect(refuseUnsafeOutput(join(folder, "no/model"))).rejects.toThrow(/Cannot write/);
  await expect(refuseUnsafeOutput(join(folder, "model"))).resolves.toBeUndefined();
});

describe("a model file", () => {
  const whole = () => readFileSync(join(import.meta.dirname, "fixtures/format-1.olim"));
  const withByte = (at, change) => whole().map((byte, place) => (place === at ? change(byte) : byte));

  test.each([
    ["is empty", () => "", /is empty/],
    ["is something else", () => "vnto\tunto\n", /is not a model/],
    ["is cut short", () => whole().subarray(0, 500), /damaged or cut short/],
    ["is cut in its header", () => whole().subarray(0, 14), /damaged or cut short/],
    ["has a bit flipped", () => withByte(900, (byte) => byte ^ 1), /damaged/],
    ["lacks its parts", () => encodeContainer({}), /damaged/],
    ["is from a newer Olim", () => withByte(12, () => 9), /format 9, from a newer Olim/],
  ])("is refused if it %s", async (_, bytes, message) => {
    await expect(loadNormaliser({ model: join(scratch({ model: bytes() }), "model") })).rejects.toThrow(message);
  });
});
