import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { pdfOf, readOne, zip } from "../support.js";

describe("plain text", () => {
  test("is passed on as it is", async () => {
    const text = "<the> The  king-\ndome &amp; *all*\n\n\tnext";
    expect((await readOne("a.txt", text)).text).toBe(text);
  });

  test("has pages only if it has form feeds, however late", async () => {
    expect((await readOne("a.txt", "king-\n\fdome\f\fend")).text).toBe("{p 1}king-\n{p 2}dome\n{p 3}{p 4}end");
    expect((await readOne("a.txt", `${"word ".repeat(99_999)}\f`)).parts[0]).toEqual({ kind: "page", label: "1" });
    expect((await readOne("a.txt", iconv.encode("Čas", "utf-16"))).text).toBe("Čas");
  });
});

describe("Markdown", () => {
  test("loses its marks, and keeps an editor's brackets", async () => {
    const file = [
      "# A *Voiage* #",
      "> The **K**ing _of_ [Spaine](http://example.org/a_(b)) ![map](m.png)came[^1] to king-",
      "dome <the> [sic] 2 * 3 snake_case \\*star\\* C&aelig;sar y<sup>e</sup> ~~bad~~",
      "",
      "[^1]: In *May*.",
      "- item",
      "***",
      "| a | b |",
      "|---|:-:|",
      "[x]: http://example.org",
    ].join("\n");
    expect(await readOne("a.md", file)).toMatchObject({
      metadata: { title: "A Voiage" },
      text: "A Voiage\n\nThe King of Spaine came to king-\ndome <the> [sic] 2 * 3 snake_case *star* Cæsar ye {note In May.}\n\nitem\n\na b",
    });
  });

  test("front matter is metadata, but text between two rules is text", async () => {
    const file = '---\ntitle: "A: Voiage"\nauthor:\n  - Lee\n  - Roe\ndate: 1642\ngenre: travel\n---\n# Head\n';
    expect(await readOne("a.md", file)).toMatchObject({
      metadata: { title: "A: Voiage", author: "Lee; Roe", date: "1642", fields: { genre: "travel" } },
      text: "Head",
    });
    expect((await readOne("a.md", "---\nHe said: go.\nAnd they went.\n---\n")).text).toBe(
      "He said: go.\nAnd they went.",
    );
  });
});

test("HTML is read as a browser shows it", async () => {
  const file = `<!doctype html><html lang=fr-FR><head><meta charset="iso-8859-1"><title>L'Été</title><style>p{}</style>
    <meta name="DC.date" content="1642"><meta name=date content=2020><script>if (a<b) x("<p>")</script></head>
    <body><h1>Titre</h1><p><img alt="L" src=l.png>e <b>R</b>oy&nbsp;&amp; la<span class=pagenum>[Pg 12]</span> Reyne<br>s'en
    <span class="sidenote">Nota</span> vont<p hidden>caché<p>d&eacute;j&agrave; <del>non</del><table><tr><td>a<td>b</table><pre>x\n  y</pre>`;
  expect(await readOne("page.txt", iconv.encode(file, "latin1"))).toMatchObject({
    metadata: { title: "L'Été", date: "1642", language: "fr" },
    text: "Titre\n\nLe Roy\u00a0& la{p 12} Reyne\ns'en{note Nota} vont\n\ndéjà\n\na b\n\nx\n  y",
    warnings: [],
  });
});

test("other XML gives all its text, with a warning", async () => {
  expect(await readOne("a.xml", "<letter><to>Anne</to><words>My <i>d</i>eare</words></letter>")).toMatchObject({
    text: "Anne\nMy deare",
    warnings: [expect.stringContaining("not TEI")],
  });
});

test("Word: runs, breaks, tracked changes, notes and text boxes", async () => {
  const run = (text) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const box = `<w:txbxContent><w:p>${run("Boxed")}</w:p></w:txbxContent>`;
  const body = `<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>${run("The k")}${run("ing")}<w:r><w:footnoteReference w:id="2"/></w:r>
    <w:del><w:r><w:delText>bad</w:delText></w:r></w:del><w:ins>${run(" came")}</w:ins><w:r><w:br/><w:t>ho</w:t><w:softHyphen/><w:t>me</w:t><w:tab/></w:r>
    <w:r><w:instrText>PAGE</w:instrText></w:r>${run("now")}</w:p>
    <w:p><mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent>${run("Été")}</w:p>`;
  const file = await zip({
    "[Content_Types].xml": "<Types/>",
    "word/document.xml": `<w:document><w:body>${body}</w:body></w:document>`,
    "word/footnotes.xml": `<w:footnotes><w:footnote w:id="2"><w:p>${run("Of Spaine")}</w:p></w:footnote></w:footnotes>`,
    "word/header1.xml": `<w:hdr><w:p>${run("Running title")}</w:p></w:hdr>`,
    "docProps/core.xml":
      "<cp:coreProperties><dc:title>Diary</dc:title><dc:creator>Typist</dc:creator></cp:coreProperties>",
  });
  const { text, metadata } = await readOne("misnamed.doc", file, { encoding: "cp1250" });
  expect([text, metadata]).toEqual(["The king{note Of Spaine} came\nho~me now{note Boxed}\n\nÉté", { title: "Diary" }]);
});

describe("PDF", () => {
  /** Each page is a list of lines. */
  const pdf = (pages, title) =>
    pdfOf(
      pages.map((lines) => `BT /F 12 Tf 14 TL 50 700 Td ${lines.map((line) => `(${line}) Tj T*`).join(" ")} ET`),
      title,
    );

  test("gives lines and pages, and names the pages with no text", async () => {
    const { text, metadata, warnings } = await readOne("a", pdf([["L'été of", "the king-"], ["dome"], []]));
    expect([text, metadata]).toEqual(["{p 1}L'été of\nthe king-{p 2}\ndome{p 3}", {}]);
    expect(warnings).toEqual([expect.stringContaining("1 of 3 pages (3)")]);
    expect((await readOne("a.pdf", pdf([["a"]], "A Voiage"))).metadata).toEqual({ title: "A Voiage" });
  });

  test("a scan and a damaged file are told so", async () => {
    await expect(readOne("a.pdf", pdf([[], []]))).rejects.toThrow(/scan with no text layer.*OCR/);
    await expect(readOne("a.pdf", "%PDF-1.4\nnothing")).rejects.toMatchObject({
      code: "bad_file",
      message: expect.stringContaining("damaged"),
    });
  });

  test("raised figures are note numbers, and footnotes are notes", async () => {
    const page = `BT /F 12 Tf 50 700 Td (The law) Tj /F 7 Tf 4 Ts (7) Tj /F 12 Tf 0 Ts ( came w) Tj /F 7 Tf 4 Ts (th) Tj
      /F 12 Tf 0 Ts ( the whole king-) Tj ET BT /F 8 Tf 50 50 Td (7Of May.) Tj ET`;
    expect((await readOne("a.pdf", pdfOf([page, "BT /F 12 Tf 50 700 Td (dome) Tj ET"]))).text).toBe(
      "{p 1}The law⁷ came wth the whole king-{note ⁷Of May.}{p 2}\ndome",
    );
  });

  test("letter-spaced words are closed up, and words of one letter are not", async () => {
    const page = "BT /F 12 Tf 14 TL 50 700 Td (to ) Tj 2.8 Tc (New Yorke) Tj 0 Tc ( by sea) Tj T* (il y a a b c) Tj ET";
    expect((await readOne("a.pdf", pdfOf([page]))).text).toBe("{p 1}to New Yorke by sea\nil y a a b c");
  });

  test("heads and numbers are found by their place, in whatever order they are stored", async () => {
    const pages = ["the whole king-", "dome of my good", "friende"].map(
      (text, at) =>
        `BT /F 12 Tf 50 700 Td (${text}) Tj ET BT /F 9 Tf 50 30 Td (${at + 11}) Tj 0 740 Td (Of Trade) Tj ET`,
    );
    expect(await readOne("a.pdf", pdfOf(pages))).toMatchObject({
      text: "{p 11}the whole king-{p 12}\ndome of my good{p 13}\nfriende",
      omitted: { furniture: 9 },
    });
  });

  test("fonts with no Unicode map are named as the cause of rubbish", async () => {
    const { warnings } = await readOne(
      "a.pdf",
      pdf([["A sound page of prose in English."], ['!"#$% &"#* +$%&# !#"$% *+&$ #!%"']]),
    );
    expect(warnings).toEqual([expect.stringMatching(/1 of 2 pages \(2\) is rubbish.*Unicode map.*OCR/)]);
  });
});

test.each([
  ["duke<sup>2</sup> w<sup>th</sup> 1<sup>st</sup> law<sup>1,2</sup> it<sup>(a)</sup>", "duke² wth 1st law¹,² it⁽a⁾"],
  ['duke<a href="#fn1">1</a> law<a href="#n"><sup>a</sup></a> in <a href="#c">1642</a>', "duke¹ law⁽a⁾ in 1642"],
  ['good<s> cosen </s>friend <span style="text-decoration: line-through">x</span>', "good friend"],
  ['<style>.c1{vertical-align:super}</style>duke<span class="c0 c1">2</span>', "duke²"],
  ['a<a id="Page_12"></a> b<span class="pagenum"><a name="Page_xii"></a></span> c', "a{p 12} b{p xii} c"],
  ['a<span class="pagenum ws-pagenum" id="135" title="Page:A.djvu/140">&#8203;</span> b', "a{p 135} b"],
  [
    '<div class="pagebreak">A whole chapter that starts on a new page.</div>',
    "A whole chapter that starts on a new page.",
  ],
])("HTML: %s", async (body, text) => expect((await readOne("a.html", `<html><body>${body}`)).text).toBe(text));

test.each([
  ["<ab>co<x>mm</x>e <y>P</y>rens ordinairem<x>e</x><x>nt</x></ab>", "comme Prens ordinairement"],
  ["<r><a>one</a><b2>two</b2></r><r><a>three</a></r>", "one\ntwo\nthree"],
  ["<ab>came<who>John</who>1642 to<nl/>us</ab>", "came John 1642 to\nus"],
  ['<ab>good<note>c</note> <del>x</del>duke<sup>2</sup><pb n="3"/></ab>', "good{note c} duke²{p 3}"],
])("other XML: %s", async (body, text) => expect((await readOne("a.xml", `<doc>${body}</doc>`)).text).toBe(text));

test.each([
  ["a.html", '<h2 class="pagebreak">Chapter 1</h2><p class="page-break">The end.</p>', "Chapter 1\n\nThe end."],
  ["a.html", '<p>a <span class="pagebreak">[p. 7]</span>b <span class="pb">8</span>c', "a{p 7} b{p 8} c"],
  [
    "a.html",
    '<p>duke<span class="sup">6</span> <span class="del">x</span> earl<a href="notes.html">3</a>',
    "duke⁶ earl³",
  ],
  ["a.html", '<p>a <span class="linenum">15</span>verse', "a{note 15} verse"],
  ["a.md", "2*3 and *so*", "2*3 and so"],
])("%s: %s", async (name, file, text) => expect((await readOne(name, file)).text).toBe(text));
