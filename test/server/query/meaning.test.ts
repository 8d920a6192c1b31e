import { describe, expect, test } from "vitest";
import { indexed, tei } from "../../support/corpus.js";

const found = async (text, q, parameters) => (await indexed({ "a.txt": text })).hits(q, parameters);

describe("what a query finds", () => {
  test.each([
    ["every form of the lemma", "loue loueth love kyng", "love", {}, ["loue", "loueth", "love"]],
    ["one modern form", "loue loueth love", "love", { match: "form" }, ["loue", "love"]],
    ["one spelling", "Loue loue love", "loue", { match: "exact" }, ["Loue", "loue"]],
    ["one spelling within a phrase", "my loue, my love, mye loue", "my =loue", {}, ["my loue", "mye loue"]],
    ["through the readings of an old spelling", "kyng king kings", "KYNGE", {}, ["kyng", "king", "kings"]],
    ["only itself, if it is a modern word", "bee be", "bee", {}, ["bee"]],
    ["a name, by the rules run backwards", "to Iericho", "Jericho", {}, ["Iericho"]],
    ["a phrase across punctuation and lines", "goode,\n friende. Good man", "good friend", {}, ["goode,\n friende"]],
    ["alternatives", "kyng man queene", "king|queen", {}, ["kyng", "queene"]],
    [
      "wildcards, in old or modern spelling",
      "kyngdome king a men man",
      "king*|m?n",
      {},
      ["kyngdome", "king", "men", "man"],
    ],
    ["any word", "king of men. king men", "king * men", {}, ["king of men"]],
    ["any word at the edges", "king a king a king", "* king *", {}, ["a king a"]],
    ["near, in either order", "queene a a king a a a a queen", "king NEAR/3 queen", {}, ["queene a a king"]],
    ["a regular expression, over any letters", "blé ble b", "/bl\\w/", { match: "exact" }, ["blé", "ble"]],
    ["the ampersand", "a & b", "a &", {}, ["a &"]],
    ["words joined since", "goe my selfe to morrow. my, selfe", "myself tomorrow", {}, ["my selfe to morrow"]],
    ["no join across punctuation", "my, selfe; my-selfe", "myself", {}, ["my-selfe"]],
    ["the joined word, for its old parts", "myself my selfe", "my selfe", {}, ["myself", "my selfe"]],
    ["words split since", "'Tis true; it is true", "it is true", {}, ["Tis true", "it is true"]],
    ["a part of a split word", "tis true", "is true", {}, ["tis true"]],
    ["the split words, for the old one", "it is, tis", "tis", {}, ["it is", "tis"]],
    ["a hyphenated word, joined", "sea-coaſt, sea coast, seacoast", "seacoast", {}, ["sea-coaſt", "seacoast"]],
    [
      "a hyphenated word, every way",
      "sea-coaſt, sea coast, seacoast",
      "sea-coast",
      {},
      ["sea-coaſt", "sea coast", "seacoast"],
    ],
    ["the parts of a word hyphenated at a line end", "Sea-\ncoast king-\ndome", "coast|king", {}, ["Sea-\ncoast"]],
    ["a word broken at a line end, exactly", "king-\ndome", "kingdome", { match: "exact" }, ["king-\ndome"]],
    ["a broken word whose lines were run together", "kyng- dom, king - dom", "kingdom", {}, ["kyng- dom"]],
    ["a word with supplied letters", "lo[u]e [L]oueth", "love", {}, ["lo[u]e", "[L]oueth"]],
    ["supplied letters, exactly", "[L]oue lo[u]e", "Loue", { match: "exact", "match-case": 1 }, ["[L]oue"]],
    ["a sure word, rather than an unlikely join around it", "the sea-e", "sea", { "hide-doubtful": 1 }, ["sea"]],
    ["a hyphenated word, and not one that it resembles", "sea-e sea", "sea-e", {}, ["sea-e"]],
    ["a genitive with no apostrophe", "kyngs king's kyng", "king's", { match: "form" }, ["kyngs", "king's"]],
    ["no other word for want of an apostrophe", "will", "wi'll", {}, []],
    ["œ as oe in a pattern", "cœur", "coeu*", {}, ["cœur"]],
    ["œ as oe in a regular expression", "cœur", "/coeurs?/", {}, ["cœur"]],
    ["one hit for one stretch", "my selfe", "myself|self|my", {}, ["my selfe"]],
    ["œ as oe", "cœur coeur", "coeur", {}, ["cœur", "coeur"]],
    ["accents", "blé ble\u0301 blè", "blé", { match: "exact" }, ["blé", "ble\u0301"]],
    ["no accents, on request", "blé blè", "ble", { match: "exact", "ignore-accents": 1 }, ["blé", "blè"]],
    ["capitals, on request", "Kyng kyng KYNG", "King", { "match-case": 1 }, ["Kyng", "KYNG"]],
    ["exact capitals", "Kyng kyng KYNG", "Kyng", { match: "exact", "match-case": 1 }, ["Kyng"]],
    ["long s as s", "ſee see", "see", { match: "exact" }, ["ſee", "see"]],
    ["long s apart, on request", "ſee see", "ſee|ſ*", { match: "exact", "long-s": 1 }, ["ſee"]],
    ["without an unticked spelling", "loue love", "love", { without: "love:loue" }, ["love"]],
    ["with an added one", "luf love", "love", { also: "love:luf" }, ["luf", "love"]],
    ["no doubtful hits, on request", "bee", "bee", { "hide-doubtful": 1 }, []],
    ["SQL and pattern signs as text", "a king", "king'); DROP TABLE forms; --[%", {}, []],
  ])("%s", async (_name, text, q, parameters, expected) => {
    expect(await found(text, q, parameters)).toEqual(expected);
  });

  test("a regular expression that spans words is told that it cannot", async () => {
    const { search } = await indexed({ "a.txt": "sea-coast" });
    expect((await search("/sea-coast/")).notices).toEqual([expect.stringMatching(/one word at a time/)]);
    expect(await search("/[a-z]ea/ /coast/")).toMatchObject({ total: 1, notices: [] });
  });

  test("a phrase stays in its document, and passes over a note", async () => {
    const { search, hits } = await indexed({
      "a.xml": tei("<p><pb n='4'/>saue the <note>a queene</note> kyng<pb n='5'/> the</p>"),
      "b.txt": "kyng",
    });
    expect(await hits("the king")).toHaveLength(1);
    expect(await hits("the a|queen")).toEqual([]);
    expect((await search("queen")).hits).toMatchObject([{ left: "a ", page: "4", inNote: true }]);
  });

  test("an editor's reading holds where it is given, and nowhere else", async () => {
    const choice = (old, modern) => `<choice><orig>${old}</orig><reg>${modern}</reg></choice>`;
    const { search, hits } = await indexed({
      "a.xml": tei(`<p>${choice("k", "kynge")} k ${choice("for euer", "forever")}</p>`),
    });
    expect((await search("king")).hits).toMatchObject([{ at: 0, modern: "king" }]);
    expect(await hits("k", { match: "exact" })).toHaveLength(2);
    expect(await hits("forever|euer")).toEqual(["for euer"]);
  });

  test("a sign is found by the word that its editor gives for it", async () => {
    const { hits } = await indexed({
      "a.xml": tei("<p>£ the <choice><abbr>☉</abbr><expan>day</expan></choice> of</p>"),
    });
    expect(await hits("the day of")).toEqual(["the ☉ of"]);
    expect(await hits("*")).toEqual(["the", "☉", "of"]);
  });

  test("a date filter takes the texts that overlap it, and says that it leaves out the undated", async () => {
    const files = { "a.txt": "loue", "b.txt": "loueth", "c.txt": "love" };
    const { search, hits } = await indexed(files, {
      sheet: "file,date,Genre\na,1595-1610,Play\nb,1642,letter\nc,,play",
    });
    expect(await search("love", { from: 1610, to: 1641 })).toMatchObject({
      total: 1,
      notices: [expect.stringMatching(/1 undated/)],
    });
    expect(await hits("love", { where: "genre=PLAY" })).toEqual(["loue", "love"]);
    expect(await hits("love", { where: ["genre=play", "genre=letter", "date=1642"] })).toEqual(["loueth"]);
    await expect(search("love", { where: "colour=red" })).rejects.toThrow(/no field "colour".*Genre/);
  });
});

test("a line has the original characters, and says how the hit was read", async () => {
  const { search } = await indexed({ "M10.txt": "bee", "M2.txt": "“And  he\nLOUETH” (ſhe…), for." });
  expect((await search("love|bee", { context: 1 })).hits).toMatchObject([
    {
      left: "he\n",
      hit: "LOUETH",
      right: "” (ſhe…),",
      modern: "LOVES",
      lemma: "love",
      document: "M2.txt",
      doubtful: false,
    },
    { hit: "bee", modern: "bee", document: "M10.txt", doubtful: true },
  ]);
});
