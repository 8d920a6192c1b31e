import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { modernisePlainText } from "../../../indexer/modernise/plain-text.js";
import { moderniser, modernText } from "../../../indexer/modernise/stretches.js";
import { smallNormaliser } from "../../support/pack.js";
import { inPieces, modernised, normaliser, RULES, WORDS } from "./fixture.js";

describe("plain text", () => {
  it.each([
    ["capitals", "Loue LOUE loue VVhen Sea-Coaste", "Love LOVE love When Sea-Coast"],
    ["long s", "ſea Coaſt", "sea Coast"],
    ["white space and line ends", "  loue\t\r\n\r\n\floue \rloue", "  love\t\r\n\r\n\flove \rlove"],
    ["joins", "My selfe to-morrow, my, selfe", "Myself tomorrow, my, self"],
    ["a doubtful join", "a while", "a while"],
    ["a join over a line end", "my\nselfe", "my\nself"],
    ["a join over columns", "my\tselfe my    selfe", "my\tself my    self"],
    ["a break with two signs", "lo- ¬ue", "lo- ¬ve"],
    ["a join before a hyphen", "my selfe-loue", "my self-love"],
    ["a split", "Shalbe", "Shall be"],
    ["elisions", "'Tis so, ’tis tho' 'hath' 'loue'", "It is so, it is though 'has' 'love'"],
    ["the apostrophe's shape", "ne’re Ile", "ne’er I’ll"],
    ["numbers", "xiij. VI V 2e 1642", "xiij. VI V 2e 1642"],
    ["an ampersand", "king & LOUE & KING, AT&T, king&, &king", "king and LOVE AND KING, AT&T, king and, and king"],
    ["an illegible letter", "lo•e", "lo•e"],
    ["supplied letters", "lo[u]e lo[u]-\ne [loue]", "lo[u]e lo[u]-\ne [love]"],
    ["decomposed letters", "cafe\u0301", "cafe\u0301"],
    ["a broken word", "King-\r\n  dome lo¬\nue", "King-\r\n  dom lo¬\nve"],
    ["a break that would end the word", "sin-\nne loue", "si-\nn love"],
    ["a word's own hyphen at a line end", "sea-\ncoaste", "sea-\ncoast"],
    ["a split at a break", "shal-\nbe", "shall\nbe"],
    ["text that begins like a tag", "<Title> loue", "<Title> love"],
    ["nothing", "", ""],
  ])("handles %s", async (_, old, modern) => {
    expect(await modernised(old)).toBe(modern);
  });

  it("reads an elided word with its apostrophe, and spaces it if it is written out", async () => {
    const by = smallNormaliser("word grand' = grande\nes -> é\ni -> j", "l' état grande mère aujourd' hui", {
      elision: true,
    });
    expect(await modernised("L’estat grand'mère auiourd’hui", { by })).toBe("L’état grande mère aujourd’hui");
  });

  it("lets the neighbours choose, within a sentence", async () => {
    const base = smallNormaliser("word bee = be (0.9) | bee (0.1)", "a to");
    const inContext = (forms, at, readings) => (forms[at - 1] === "a" ? readings.toReversed() : readings);
    expect(await modernised("to bee a bee, a. Bee", { by: { ...base, inContext } })).toBe("to be a bee, a. Be");
  });

  it("reads other encodings", async () => {
    expect(await modernised(Buffer.from("\ufeffloue café", "utf16le"))).toBe("love café");
    expect(await modernised(Buffer.from("loue café", "latin1"), { encoding: "latin1" })).toBe("love café");
  });

  it("leaves a word of 10,000 letters alone", async () => {
    const long = "loue".repeat(2500);
    expect(await modernised(`${long} loue`)).toBe(`${long} love`);
  });

  it("leaves a word alone that is broken over thousands of lines", async () => {
    const long = `loue-${"a-\n".repeat(20_000)}a-loue`;
    expect((await modernised(long)) === long).toBe(true);
  });

  it("refuses what is not text", async () => {
    await expect(modernised("%PDF-1.4", { name: "a.pdf" })).rejects.toThrow(/^a\.pdf is neither plain text nor XML/);
  });

  it("writes choices inside one element, on the same lines", async () => {
    expect(await modernised("a < loue\n\fpix\n", { choice: true, gloss: true })).toBe(
      '<ab xmlns="http://www.tei-c.org/ns/1.0">a &lt; <choice><orig>loue</orig><reg>love</reg></choice>\n' +
        '<pb/>pix<note type="gloss">a box &lt;of&gt; silver &amp; gold</note></ab>\n',
    );
  });
});

const PIECES =
  "loue|Sinne|sin|ne|my|selfe|shal|be|'tis|&|did|go|how|soever|pix| | | |\n|\r\n|-|-\n|¬|.|<|\u0001|’|𝔞".split("|");
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 40 }).map((pieces) => `. ${pieces.join("")}`);
const lineEnds = (text) => text.match(/\r?\n/g);

describe("any text", () => {
  const all = moderniser(normaliser, { gloss: true, syntax: true });

  it("keeps its line ends, and is made up of its stretches", async () => {
    await fc.assert(
      fc.asyncProperty(texts, async (text) => {
        const stretches = all.segments(text);
        expect(stretches.map(({ old }) => old).join("")).toBe(text);
        expect(lineEnds(modernText(stretches))).toEqual(lineEnds(text));
        expect(await modernised(text, { gloss: true, syntax: true })).toBe(modernText(stretches));
      }),
      { numRuns: 500 },
    );
  });

  it("is well-formed with choices", async () => {
    await fc.assert(
      fc.asyncProperty(texts, async (text) => {
        const xml = await modernised(text, { choice: true, gloss: true, syntax: true });
        expect(() => new SaxesParser().write(xml).close()).not.toThrow();
        expect(lineEnds(xml)).toEqual(lineEnds(text));
      }),
    );
  });

  it("comes out the same wherever the stream is cut", async () => {
    const text = "My selfe loue king-\ndome. To morrow he did go, my selfe\nto morrow. ".repeat(700);
    for (const length of [7, 64, 5000]) {
      let written = "";
      for await (const piece of modernisePlainText(inPieces(text, length), all, false)) written += piece;
      expect(written).toBe(modernText(all.segments(text)));
    }
  });
});

it("aligns old and modern stretches", () => {
  expect(moderniser(normaliser, { gloss: true }).segments("'Tis my selfe, a pix")).toEqual([
    { old: "'Tis", modern: "It is" },
    { old: " ", modern: " " },
    { old: "my selfe", modern: "myself" },
    { old: ", ", modern: ", " },
    { old: "a", modern: "a" },
    { old: " ", modern: " " },
    { old: "pix", modern: "pix", gloss: "a box <of> silver & gold" },
  ]);
});

describe("glosses and rewrites", () => {
  const text = "Whencesoever he did beleeve, he did go how very strict soeuer";

  it("apply only on request", async () => {
    expect(await modernised(text)).toBe("Whencesoever he did beleeve, he did go how very strict soever");
    expect(await modernised(text, { gloss: true })).toMatch(/^From whatever place he did beleeve, he did go how/);
    expect(await modernised(text, { syntax: true })).toBe("Whencesoever he did beleeve, he went however very strict");
  });

  it.each([
    ["acquiesce acquiesces ACQUIESCED", "remain at rest remains at rest REMAINED AT REST"],
    ["wights", "men"],
    ["pixs", "pixs [a box <of> silver & gold]"],
    ["he did loue", "he loved"],
    ["he did good, he did, go. Did go", "he did good, he did, go. Did go"],
    ["How lou'd soeuer", "However loved"],
    ["how wights soever", "however men"],
    ["how a a a a a a soever", "how a a a a a a soever"],
    ["he did\nloue us", "he \nloved us"],
    ["how very\nstrict soever", "however very\nstrict"],
    ["he did\n\ngo", "he did\n\ngo"],
  ])("make of %j %j", async (old, modern) => {
    expect(await modernised(old, { gloss: true, syntax: true })).toBe(modern);
  });

  it("take the later of two statements, and never feed themselves", async () => {
    const by = smallNormaliser(`${RULES}\ngloss pix = a casket\nrewrite a -> a a`, WORDS);
    expect(await modernised("a pix", { by, gloss: true, syntax: true })).toBe("a a pix [a casket]");
  });

  it("look at contexts, with optional words and punctuation", async () => {
    const by = smallNormaliser(`${RULES}\nrewrite which -> who / man* ,? _ <verb is past>`, WORDS);
    expect(
      await modernised("men, which went; man which loved; man. Which went; man which love", { by, syntax: true }),
    ).toBe("men, who went; man who loved; man. Which went; man which love");
  });

  it.each([
    ["rewrite did go", 'expected "rewrite old words -> modern words"'],
    ["rewrite a = b", 'expected "rewrite old words -> modern words"'],
    ["gloss a ->", 'or "gloss word = note"'],
    ["rewrite did <x> -> <y>", "<y> does not stand before the arrow"],
    ["rewrite did <x> -> <x as future>", "there is no inflection called future"],
    ["rewrite did <x as past> -> a", '"<x as past>" cannot stand here'],
    ["rewrite Verbs -> a", "there is no set called Verbs"],
    ["rewrite a -> love*", "takes its inflection from a word with *"],
    ["gloss a* -> zork*", 'the lexicon lacks "zork"'],
    ["rewrite a? b -> c", "begins with a word that must be there"],
    ["rewrite a , b -> c", '"," may stand only in a context'],
    ["rewrite a -> c / b", "a context has one _"],
    ["rewrite a <b...> <c...> <d...> <e...> <f...> -> c", "4 with ? or ..."],
    ["inflection past e -> ed", "expected a name and a colon"],
    ["inflection past: ed", '"ed" is neither an ending'],
  ])("name the line and the cause for %j", (line, cause) => {
    const faulty = smallNormaliser(`inflection past: 0 -> ed\n${line}`, WORDS);
    expect(() => moderniser(faulty, { gloss: true })).toThrow("test.rules, line 2: ");
    expect(() => moderniser(faulty, { gloss: true })).toThrow(cause);
  });
});
