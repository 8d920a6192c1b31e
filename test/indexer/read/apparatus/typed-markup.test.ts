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
  ["my good\n\n- 14 -\n\nfriend came.\n\n15\n\nThen", "my good\n\n\nfriend came.\n{note 15}\n\nThen"],
  ["all the king-\n--- Page 2 ---\ndome", "all the king-\n{p 2}\ndome"],
  ["my good\n14\nfriend", "my good{note 14}\nfriend"],
  ["to the Earle of\n\n14\n\nKent", "to the Earle of\n{note 14}\n\nKent"],
  ["a [Side note: b] c [written in margin: d] e [ääremärkus: f]", "a {note b} c {note d} e {note f}"],
  ["good [deletion]cosen[/deletion] fri[unclear]e[/unclear]nd lo[u]e", "good  friend lo[u]e"],
  ["a\n(f. 3v) b (f. 9r) c |f. 4r| d", "a\n{p 3v}(f. 3v) b (f. 9r) c {p 4r}|f. 4r| d"],
])("%j", async (typed, read) => expect((await readOne("a.txt", typed)).text).toBe(read));

test.each([
  "he <the> king <add> it, a < b > c",
  "see [p. 13], and [Hamlet: aside] or [Note: never closed",
  "So ends the song.\n\n14\n\nThe next begins",
  "in the yeare of our Lord\n1642\nhe came to the towne",
  "He paid to the man\n\n20\n\npounds in all",
  "Paid for nails\n12\nto the carter for hay\n7\nto the miller\n30\n",
  "A line.\nEnd of Project Gutenberg as we know it.\nMore.",
  "apples\n14\npears\n12\n",
  "Project Gutenberg has this book. The end of Project Gutenberg is far.",
])("ordinary text is left alone: %j", async (text) => expect((await readOne("a.txt", text)).text).toBe(text));

test("bare numbers are left out only once they go on a page apart", async () => {
  const numbered = (text) => readOne("a.txt", [2, 3, 4].map((number) => `${text}\n\n${number}\n\n`).join("") + text);
  expect((await numbered("he leadeth me,")).omitted).toEqual({});
  expect((await numbered("he leadeth me, ".repeat(40))).omitted).toEqual({ furniture: 2 });
});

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

  test.each([
    ["Produced by the heat of the sun, it rose.", "Produced by the heat of the sun, it rose."],
    ["Produced by A. Lee\nThe lawe.", "The lawe."],
  ])("take nothing of a book that begins %j", async (start, text) => {
    const file = `*** START OF THE PROJECT GUTENBERG EBOOK A ***\n${start}\n${back}`;
    expect((await readOne("a.txt", file)).text.trim()).toBe(text);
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
