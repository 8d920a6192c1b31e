import { describe, expect, test } from "vitest";
import { attestedForms, runningText } from "../../../indexer/learn/attest.js";
import { Company } from "../../../indexer/spelling/corpus/company.js";
import { furtherReader } from "../../../indexer/spelling/corpus/further-readings.js";
import { corpusProfile } from "../../../indexer/spelling/corpus/profile.js";
import { loadNormaliser } from "../../../indexer/spelling/load.js";
import { DEFAULT_RANKING } from "../../../indexer/spelling/settings.js";

const sentencesOf = (text) =>
  text
    .split(/\.\s*/)
    .map((sentence) =>
      sentence.split(/\s+/).map((word) => ({ form: word.toLowerCase(), capital: /^[A-Z]/.test(word) })),
    );

/** The readings that a form has in a corpus, by the English rules at the default threshold. */
async function reader(text, ranking = {}) {
  const loaded = await loadNormaliser({ lang: "en" });
  Object.assign(
    loaded.pack.settings.ranking,
    { leastCorpusProbability: DEFAULT_RANKING.leastCorpusProbability },
    ranking,
  );
  const sentences = sentencesOf(text);
  const forms = attestedForms(loaded, sentences);
  const read = furtherReader(loaded, corpusProfile(forms, runningText(sentences), loaded.proposer.vocabulary));
  return (word) => {
    const form = forms.find((one) => one.word === word);
    return read(form, form.readings);
  };
}

const moderns = (readings) => readings.map(({ modern }) => modern);

const MANUSCRIPT = `the prestes tooke the loaues and fyue fysshes. he blessed the loaues and gaue thankes.
  they dyd eate of the loves and were fylled. his freindes sawe the chyldren and the peple. the chyldren came to hym.
  he toke the chyldren in his armes. and the chilldrun wente awaye`;
const MODERN = `the priests took the loaves and five fishes. he blessed the loaves and gave thanks.
  she loves the children and he loves them. they ate of the loaves and were filled`;

describe("in a corpus", { timeout: 120_000 }, () => {
  test("a dictionary word is read both ways where the spelling is loose and the other word is about", async () => {
    const readings = (await reader(MANUSCRIPT))("loves");
    expect(moderns(readings)).toEqual(["loves", "loaves"]);
    expect(readings[0].p).toBeGreaterThan(0.5);
    expect(readings[1]).toMatchObject({ origin: "corpus", why: "o → oa, likely in these texts" });
    expect(readings[0].p + readings[1].p).toBeCloseTo(1);
  });

  test("a text in today's spelling gains nothing", async () => {
    const read = await reader(MODERN);
    for (const word of MODERN.match(/\w+/g)) expect(read(word).map(({ origin }) => origin)).not.toContain("corpus");
  });

  test("a stem of the pack holds for a dictionary word too", async () => {
    const read = await reader("The Salvages came downe in canowes. These Salvages feare the other Savages");
    expect(moderns(read("salvages"))).toEqual(expect.arrayContaining(["savages", "salvages"]));
  });

  test("a pack can turn this off", async () => {
    expect(moderns((await reader(MANUSCRIPT, { leastCorpusProbability: 1 }))("loves"))).toEqual(["loves"]);
  });
});

test("two spellings of one word keep the same company, and two words do not", () => {
  const words = "the tall men run we so eat savages salvages seldom".split(" ");
  const text = [
    "the savages run",
    "tall savages eat",
    "the salvages eat",
    "tall salvages run",
    "we seldom so",
    "men seldom we",
  ]
    .flatMap((phrase) => new Array(10).fill(phrase))
    .flatMap((phrase) => [...phrase.split(" ").map((word) => words.indexOf(word)), -1]);
  const company = new Company(Int32Array.from(text), Int32Array.from(words.keys()));
  const [same, other] = ["salvages", "seldom"].map((form) =>
    company.score(words.indexOf(form), words.indexOf("savages")),
  );
  expect(same.occurrences).toBe(20);
  expect(Math.abs(same.overOwn)).toBeLessThan(0.5);
  expect(same.overChance).toBeGreaterThan(1);
  expect(other.overOwn).toBeLessThan(-3);
  expect(other.overChance).toBeLessThan(0);
});
