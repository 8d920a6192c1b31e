import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { TypedMarkup } from "../../../../indexer/read/apparatus/typed-markup.js";
import { readOne, show, tei, zip } from "../support.js";

test.each([
  ["[f. 3v] a [Page 13] b [fol. 4 recto] c", "{p 3v}[f. 3v] a {p 13}[Page 13] b {p 4r}[fol. 4 recto] c"],
  ["a\n--- Page 2 ---\nb", "a\n{p 2}\nb"],
  ["good [Sidenote: Of [the] Warre] friend", "good {note Of [the] Warre} friend"],
  ["a[Footnote 1: b [Note: c] d [p. 4]] e", "a{note b  d [p. 4]}{note c} e"],
  ["good [deleted: cosen] friend [i.e. Lee]", "good  friend {note Lee}"],
  ["good <del>cosen</del> <add>olde</add> fri<unclear>e</unclear>nd", "good  olde friend"],
  ['a<lb/>b <pb n="3"/>duke<sup>2</sup> w<sup>th</sup> <note>c</note>', "a\nb {p 3}duke² wth {note c}"],
  ["<choice><abbr>wch</abbr><expan>which</expan></choice> <to>A</to><from>B</from>", "{wch>which} A B"],
  ["<s>A sentence.</s> <s>My <s>olde</s>friend.</s>", "A sentence. My friend."],
  ["all the king-\n14\ndome", "all the king-\ndome"],
  ["my good\n\n- 14 -\n\nfriend came.\n\n15\n\nThen", "my good\n\n\nfriend came.\n\n\nThen"],
])("%j", async (typed, read) => expect((await readOne("a.txt", typed)).text).toBe(read));

test.each([
  "he <the> king <add> it, a < b > c",
  "see [p. 13], and [Hamlet: aside] or [Note: never closed",
  "So ends the song.\n\n14\n\nThe next begins",
  "in the yeare of our Lord\n1642\nhe came to the towne",
  "apples\n14\npears\n12\n",
  "Project Gutenberg has this book. The end of Project Gutenberg is far.",
])("ordinary text is left alone: %j", async (text) => expect((await readOne("a.txt", text)).text).toBe(text));

test("typed markup is read in any format, but TEI's own pages are not overruled", async () => {
  const typed = "a [f. 3v] b [Sidenote: c] d";
  const files = {
    "a.html": `<p>${typed}`,
    "a.csv": `text\n${typed}`,
    "a.rtf": `{\\rtf1 ${typed}}`,
    "a.xml": tei(typed),
    "a.docx": await zip({
      "word/document.xml": `<document><p><r><t>a [f. </t></r><r><t>3v] b [Sidenote: c] d</t></r></p></document>`,
    }),
  };
  for (const [name, file] of Object.entries(files))
    expect((await readOne(name, file)).text, name).toBe("a {p 3v}[f. 3v] b {note c} d");
  expect((await readOne("a.xml", tei('<pb n="1"/>a [p. 9] b'))).text).toBe("{p 1}a [p. 9] b");
});

describe("Project Gutenberg's notices", () => {
  const front =
    "The Project Gutenberg eBook of Sermons\n\nTitle: Sermons\n\nAuthor: A. Lee\n\nRelease Date: 1998 [EBook #1542]\n\n";
  const book = "*** START OF THE PROJECT GUTENBERG EBOOK SERMONS ***\n\nProduced by volunteers\n\nThe lawe.\n\n";
  const back = `End of Project Gutenberg's Sermons\n\n*** END OF THE PROJECT GUTENBERG EBOOK ***\n\n${"licence ".repeat(50_000)}\n\n`;

  test.each([
    ["a.txt", front + book + back],
    ["a.html", `<p>${(front + book + back).replaceAll("\n\n", "<p>")}`],
    ["a.md", front + book + back],
  ])("are left out of %s", async (name, file) => {
    const { text, metadata, omitted } = await readOne(name, file);
    expect([text.trim(), metadata]).toEqual(["The lawe.", { title: "Sermons", author: "A. Lee", serial: "1542" }]);
    expect(omitted.notice).toBeGreaterThan(50_000);
  });

  test("a second book in the file is read, and an old licence comes first", async () => {
    expect((await readOne("a.txt", (front + book + back).repeat(2))).text.match(/\S+/g).join(" ")).toBe(
      "The lawe. The lawe.",
    );
    expect((await readOne("a.txt", "Licence\n*END*THE SMALL PRINT! FOR ETEXTS*END*\nText")).text).toBe("\nText");
  });

  test("are kept as notes on request", async () => {
    const { parts, omitted } = await readOne("a.txt", front + book, { keepAll: true });
    expect([parts.map(({ kind }) => kind), omitted]).toEqual([["note", "text"], {}]);
  });
});

test("the result does not depend on where the text is cut, and no other part is lost", () => {
  const pieces = ["[Note: ", "]", "[", "<del>", "</del>", "<i>", "</i>", "[f. 3v]", "\n\n14\n\n", "king-", "a b"];
  const piece = fc.constantFrom(...pieces, "word ".repeat(5000), { kind: "edited", text: "x", modern: "y" });
  function read(parts, streaming) {
    const markup = new TypedMarkup({ metadata: {} });
    const read = parts.flatMap((part) => {
      markup.add(typeof part === "string" ? { kind: "text", text: part } : part);
      return streaming ? markup.drain(false) : [];
    });
    return show([...read, ...markup.drain(true)]);
  }
  fc.assert(
    fc.property(fc.array(piece, { minLength: 60, maxLength: 150 }), (parts) => {
      const whole = read(parts, false);
      expect(read(parts, true) === whole).toBe(true);
      expect(whole.split("{x>y}").length - 1).toBe(parts.filter((part) => part.kind).length);
    }),
    { numRuns: 40 },
  );
});
