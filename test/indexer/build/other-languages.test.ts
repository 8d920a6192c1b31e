import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { learnAgain } from "../../../indexer/build/learn-again.js";
import { correct } from "../../../server/annotations/corrections.js";
import { indexed } from "../../support/corpus.js";
import { scratch } from "../../support/files.js";
import { olim } from "../../support/olim.js";

const DANISH = "Kongen aff Dannemarck oc hans Raad vdi Kiøbenhaffn haffuer giffuet thenne Ordinantz.";

describe("with no dictionary", () => {
  test("a query finds what differs in common habits, and is offered what is only alike", async () => {
    const { hits, search } = await indexed({ "a.txt": DANISH }, { lang: "other" });
    expect([await hits("af"), await hits("udi"), await hits("råd"), await hits("king")]).toEqual([
      ["aff"],
      ["vdi"],
      ["Raad"],
      [],
    ]);
    expect((await search("udi")).forms[0].why).toBe("differs only in habits of writing: v → u");
    const { total, offers } = await search("Danmark");
    expect([total, offers[0].form]).toEqual([0, "dannemarck"]);
    expect(JSON.stringify([offers, (await search("kongen")).forms])).not.toContain("dictionary");
    expect(await hits("udi", { match: "exact" })).toEqual([]);
    expect(await hits("råd udi")).toEqual(["Raad vdi"]);
  });

  test.each([
    ["Ἐν ἀρχῇ ἦν ὁ λόγος", "αρχη", "ἀρχῇ"],
    ["ΚΑΙ Ο ΛΟΓΟϹ", "λόγος", "ΛΟΓΟϹ"],
    ["τὸ ἔϛιν ἀληθές", "εστιν", "ἔϛιν"],
    ["Хлѣбъ нашъ насущный", "хлеб", "Хлѣбъ"],
    ["Исторія Россіи и Ѳеодоръ", "Феодор", "Ѳеодоръ"],
    ["ѿ вѣ́ка и дꙋша̀", "душа", "дꙋша̀"],
    ["хлеб и соль", "хлѣбъ", "хлеб"],
  ])("in %s, %s finds %s", async (text, query, hit) => {
    expect(await (await indexed({ "a.txt": text }, { lang: "other" })).hits(query)).toEqual([hit]);
  });

  test("in Cyrillic too, another word is only offered", async () => {
    const { search } = await indexed({ "a.txt": "брать и братъ" }, { lang: "other" });
    expect(await search("брат")).toMatchObject({ hits: [{ hit: "братъ" }], offers: [{ form: "брать" }] });
  });
});

/** An invented language, in whose old spelling k was qu, and f was gh in a few words. */
const SYLLABLES = ["ka", "ko", "ke", "mi", "lo", "ra", "ne", "tu", "sa"];
const WORDS = SYLLABLES.flatMap((a, i) =>
  SYLLABLES.flatMap((b, j) => ((i + j) % 3 ? a + b + SYLLABLES[(2 * i + j) % 9] : [])),
);
const RARE = ["mifo", "fara", "lofe", "nefa", "tufo"];
const OLD = [...WORDS.map((word) => word.replaceAll("k", "q")), ...RARE.map((word) => word.replace("f", "xz"))].join(
  " ",
);
const LIST = [...WORDS, ...RARE].join("\n");

describe("with a dictionary", () => {
  test("the spelling is learned while indexing, and the index needs the list no more", async () => {
    const lexicon = join(scratch({ "words.txt": LIST }), "words.txt");
    const corpus = await indexed({ "a.txt": OLD }, { lang: "other", lexicon });
    expect(corpus.remarks).toContain(
      `Learned the spelling from ${WORDS.length + RARE.length} words of text and words.txt.`,
    );
    const word = WORDS.find((one) => one.startsWith("kako"));
    expect((await corpus.search(word)).forms).toMatchObject([{ why: expect.stringMatching(/^learned.*q → k/) }]);

    rmSync(lexicon);
    const env = { ...process.env, OLIM_CACHE: scratch() };
    expect(olim(["search", word, "--db", corpus.db, "--count"], { env })).toMatchObject({ stdout: "1\n" });
    corpus.remarks.length = 0;
    await corpus.index({ "b.txt": word.replace("k", "q") }, { lang: "other" });
    expect(await corpus.hits(word)).toHaveLength(2);
    expect(corpus.remarks.join()).not.toContain("Learned");
  });

  test("corrections teach it other words, and a dictionary can come later", async () => {
    const corpus = await indexed({ "a.txt": OLD }, { lang: "other" });
    await expect(learnAgain(corpus.db, undefined, corpus.reporter)).rejects.toThrow(/Add a word list/);
    await learnAgain(corpus.db, join(scratch({ "words.txt": LIST }), "words.txt"), corpus.reporter);
    const readingOf = async (form) => (await corpus.search(`=${form}`)).hits[0].modern;
    expect(await readingOf("tuxzo")).toBe("tuxzo");
    for (const modern of RARE.slice(0, -1))
      await correct(corpus.corpus, { form: modern.replace("f", "xz"), modern, verdict: "confirm" });
    expect(olim(["learn", "--db", corpus.db]).stderr).toContain("4 corrections");
    expect(await readingOf("tuxzo")).toBe("tufo");
  });

  test("a Hunspell dictionary gives lemmas", async () => {
    const folder = scratch({ "da.dic": "2\nkonge/N\nhave\n", "da.aff": "SET UTF-8\nSFX N Y 1\nSFX N 0 n .\n" });
    const { hits } = await indexed(
      { "a.txt": "Kongen oc konge" },
      { lang: undefined, lexicon: join(folder, "da.aff") },
    );
    expect(await hits("konge")).toEqual(["Kongen", "konge"]);
  });

  test.each([
    ["none.txt", "other", /none.txt is missing/],
    ["alone.dic", "other", /alone.aff is missing. A Hunspell dictionary is/],
    ["text.txt", "other", /is not a word list/],
    ["words.txt", "en", /for a language that has no pack/],
  ])("%s is refused for %s", async (name, lang, message) => {
    const lexicon = join(scratch({ "text.txt": DANISH, "alone.dic": "1\naf\n", "words.txt": "af\n" }), name);
    await expect(indexed({ "a.txt": DANISH }, { lang, lexicon })).rejects.toThrow(message);
  });
});
