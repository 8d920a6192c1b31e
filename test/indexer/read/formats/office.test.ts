import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rtfTokens } from "../../../../indexer/read/office/rtf-tokens.js";
import { fixture, readFiles, readOne, zip } from "../support.js";

describe.each(["docx", "doc", "odt", "fodt", "rtf"])("one letter as %s", (format) => {
  const read = (options) => readOne(`a.${format}`, fixture(`letter.${format}`), options);

  test("reads alike", async () => {
    const { text, omitted } = await read();
    expect(text).toBe(
      "The duke² of the iland{note A noate.} came wth vs.\n\nTo my good friende,\nété Król ſo “qu’il”.",
    );
    expect(omitted).toEqual({ struck: 2, hidden: 1, comment: 2, furniture: 1 });
  });

  test("keeps the rest as notes on request", async () => {
    const { text } = await read({ keepAll: true });
    for (const kept of ["cosen", "deare", "secret", "Check this.", "Letters"]) expect(text).toContain(`{note ${kept}}`);
  });
});

test("Word: symbols and pasted files", async () => {
  const chunks = {
    "a.html": "<html><p>one</p></html>",
    "b.rtf": "{\\rtf1 two}",
    "c.mht":
      'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\nContent-Type: text/html; charset="utf-8"\nContent-Transfer-Encoding: quoted-printable\n\n<p>tr=\n=C3=A8s</p>\n--b--',
    "d.docx": await zip({ "word/document.xml": "<document><p><r><t>four</t></r></p></document>" }),
  };
  const names = Object.keys(chunks);
  const symbols =
    '<w:sym w:font="Times" w:char="017F"/><w:sym w:font="Symbol" w:char="F061"/><w:sym w:font="Wingdings" w:char="F04A"/>';
  const file = await zip({
    "word/document.xml": `<w:document><w:p><w:r><w:rPr><w:vanish w:val="0"/></w:rPr>${symbols}</w:r></w:p>${names.map((id) => `<w:altChunk r:id="${id}"/>`).join("")}</w:document>`,
    "word/_rels/document.xml.rels": `<r>${names.map((name) => `<Relationship Id="${name}" Type="x/aFChunk" Target="/${name}"/>`).join("")}</r>`,
    ...chunks,
  });
  expect((await readOne("a.docx", file)).text).toBe("ſα\n\none\n\ntwo\n\ntrès\n\nfour");
});

describe("RTF", () => {
  test.each([
    [String.raw`\ansicpg1250 mi\'b3o\'9c\'e6`, "miłość"],
    [String.raw`{\fonttbl{\f1\fcharset204 Arial;}{\f2\fcharset2 Symbol;}}\'e9 {\f1 \'e9} {\f2 a}`, "é й α"],
    [String.raw`\u383?o \uc2\u383\'3f\'3fo \uc0\u-10187\u-8930`, "ſo ſo 𝔞"],
    [String.raw`a{\*\unknown b}{\pict\bin3 }}}}{\field{\*\fldinst LINK}{\fldrslt c}}\{\-d`, "ac{~d"],
    [String.raw`{\upr{?o}{\*\ud{\u383?o}}}`, "ſo"],
  ])("%s", async (body, text) =>
    expect(await readOne("a.rtf", `{\\rtf1\\ansi ${body}}`)).toMatchObject({ text, warnings: [] }),
  );

  test("the tokens do not depend on where the bytes are cut", async () => {
    async function tokensOf(chunks) {
      let shown = "";
      for await (const batch of rtfTokens(chunks.map((chunk) => Buffer.from(chunk)))) {
        for (const token of batch) shown += token.bytes ?? JSON.stringify(token);
      }
      return shown;
    }
    const piece = fc.constantFrom("{", "}", "\\par ", "\\u-12", "\\'e9", "\\bin4 ", "\\\\", "text", "\r\n", "\\");
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { minLength: 40, maxLength: 80 }), async (pieces) => {
        expect(await tokensOf([...pieces.join("")])).toBe(await tokensOf([pieces.join("")]));
      }),
    );
  });
});

test.each(["letter.doc", "rows.xls"])("a damaged %s is read or refused with a reason", async (name) => {
  const whole = fixture(name);
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 30, maxLength: 60 }),
      async (changes) => {
        const file = Buffer.from(whole);
        for (const [at, byte] of changes) file[Math.max(8, at)] = byte;
        const outcome = await readFiles({ [name]: file }).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toMatchObject({ code: "bad_file" });
        else for (const { message } of outcome.failed) expect(message).not.toMatch(/^Cannot read/);
      },
    ),
    { numRuns: 40 },
  );
});

describe("EPUB", () => {
  const epub = (metadata, more = {}) =>
    zip({
      mimetype: "application/epub+zip",
      "META-INF/container.xml": '<container><rootfile full-path="E/a.opf"/></container>',
      "E/a.opf": `<package><metadata>${metadata}</metadata><item id="n" href="nav.xhtml" properties="nav"/><item id="a" href="a%20b.xhtml"/>
        <item id="z" href="z.xhtml"/><spine><itemref idref="n"/><itemref idref="z"/><itemref idref="a"/></spine></package>`,
      "E/nav.xhtml": "<html><body>Contents</body></html>",
      "E/z.xhtml": '<html><head><title>Z</title></head><p>First<span class="up">2</span></p></html>',
      "E/a b.xhtml": '<html><span epub:type="pagebreak" title="7"/><p>Second</p></html>',
      "E/a.css": ".up { vertical-align: super }",
      ...more,
    });

  test("is one book in the order of its spine, with its author and not its translator", async () => {
    const described = `<dc:title>Tryall</dc:title><dc:creator>Holt</dc:creator><dc:creator opf:role="trl">Roe</dc:creator>
      <dc:date>2014-05-01</dc:date><dc:date opf:event="original-publication">1696</dc:date>`;
    expect(await readOne("a.epub", await epub(described))).toMatchObject({
      text: "First²{p 7}\n\nSecond",
      metadata: { title: "Tryall", author: "Holt", date: "1696" },
    });
    expect((await readOne("a.epub", await epub("<dc:date>2014-05-01</dc:date>"))).metadata).toEqual({});
  });

  test("a locked one is told so", async () => {
    const file = await epub("", {
      "META-INF/encryption.xml": '<encryption><CipherReference URI="E/z.xhtml"/></encryption>',
    });
    await expect(readOne("a.epub", file)).rejects.toThrow(/DRM/);
  });
});
