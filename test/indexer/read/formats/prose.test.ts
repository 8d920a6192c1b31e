import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readOne, zip } from "../support.js";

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
  function pdf(pages, title = "Microsoft Word - a.doc") {
    const contents = pages.map(
      (lines) => `BT /F 12 Tf 14 TL 50 700 Td ${lines.map((line) => `(${line}) Tj T*`).join(" ")} ET`,
    );
    const objects = [
      "<< /Type /Catalog /Pages 2 0 R >>",
      `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, at) => `${5 + at * 2} 0 R`).join(" ")}] >>`,
      "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
      `<< /Title (${title}) /Author (Typist) >>`,
      ...contents.flatMap((content, at) => [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources << /Font << /F 3 0 R >> >> /Contents ${6 + at * 2} 0 R >>`,
        `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
      ]),
    ];
    let file = "%PDF-1.4\n";
    let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
    for (const [at, object] of objects.entries()) {
      table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
      file += `${at + 1} 0 obj\n${object}\nendobj\n`;
    }
    const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R /Info 4 0 R >>\nstartxref\n${file.length}\n%%EOF\n`;
    return Buffer.from(file + table + trailer, "latin1");
  }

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
});
