import { describe, expect, test } from "vitest";
import { loadNormaliser } from "../../indexer/spelling/load.js";
import { debianDictionary } from "../support/dictionaries.js";

// The pack's own examples test its rules one by one. These test what they add up to.
describe.skipIf(!(await debianDictionary("pl")))("the Polish pack", () => {
  const normaliser = loadNormaliser({ lang: "pl" });
  const read = async (form) => (await normaliser).read(form, "lower");
  const moderns = async (form) => (await read(form)).map(({ modern }) => modern);

  test.each([
    ["náyiáśnieyszego", "najjaśniejszego"],
    ["cżęśćią", "częścią"],
    ["xiążętá", "książęta"],
    ["kommissyami", "komisjami"],
    ["któremiby", "którymi by"],
  ])("combines several rules in %s", async (form, modern) => {
    expect(await moderns(form)).toContain(modern);
  });

  test.each(["podjudzać", "chudszy", "kołomyja", "panna", "mijał", "ośmielił", "ośmiu", "domem", "gdybyśmy"])(
    "leaves the modern %s alone",
    async (word) => {
      expect(await read(word)).toMatchObject([{ modern: word, origin: "modern" }]);
    },
  );

  test.each([
    ["nieprzyiaćiel", "nieprzyjaciel"],
    ["nábył", "nabył"],
    ["przychodźiło", "przychodziło"],
  ])("does not split %s, which is one word today", async (form, modern) => {
    expect((await moderns(form))[0]).toBe(modern);
  });

  test("keeps an old inflection, and lets the modern form and the lemma find it", async () => {
    expect(await read("swoię")).toMatchObject([{ modern: "swoję", lemmas: [["swój"]] }, { modern: "swoją" }]);
  });
});
