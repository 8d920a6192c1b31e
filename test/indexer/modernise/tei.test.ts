import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { moderniser } from "../../../indexer/modernise/stretches.js";
import { moderniseXml } from "../../../indexer/modernise/tei/document.js";
import { inPieces, modernised, normaliser } from "./fixture.js";

const choice = (old, modern) => `<choice><orig>${old}</orig><reg>${modern}</reg></choice>`;
const paragraph = async (content, options = {}) => (await modernised(`<p>${content}</p>`, options)).slice(3, -4);

describe("TEI", () => {
  it("changes nothing but the words of the text", async () => {
    const document = (word) =>
      `<?xml version='1.0' encoding='UTF-8'?>\r\n<!DOCTYPE TEI [<!-- it's ] loue --><!ENTITY who "loue > Iohn">]>\r\n` +
      `<TEI><teiHeader><title>loue</title></teiHeader>\r\n<text><!-- loue --><?pi loue?><p  n = 'loue' rend="a>b" >` +
      `${word} &who; &#38;c &eacute; &lt; <![CDATA[ loue ]]> <hi/></p ></text></TEI>\r\n`;
    expect(await modernised(document("loue"))).toBe(document("love"));
  });

  it.each([
    ["<hi>I</hi>ohn <seg>V</seg>Vhen", "<hi>J</hi>ohn <seg>W</seg>hen"],
    ["<hi>the lo</hi>ue", "<hi>the lo</hi>ve"],
    ["my <hi>selfe</hi>", "my<hi>self</hi>"],
    ['king\n  <lb break="no"/>\n  dome', 'king\n  <lb break="no"/>\n  dom'],
    ['lo<g ref="char:EOLhyphen"/>ue', 'lo<g ref="char:EOLhyphen"/>ve'],
    ['sin<g ref="char:EOLhyphen"/>ne', 'si<g ref="char:EOLhyphen"/>n'],
    ["king-<lb/>dome", "king-<lb/>dom"],
    ["lo-\n<pb/><fw>loue</fw>\n<lb/>ue", "lo-\n<pb/><fw>loue</fw>\n<lb/>ve"],
    ["lo<note>my selfe</note>ue", "lo<note>myself</note>ve"],
    ["co<g>\u0304</g>mon", "co<g>m</g>mon"],
    ["&#x17F;inne caf&eacute; &amp;", "sin caf&eacute; and"],
    ["<l>my</l><l>selfe</l> my<lb/>selfe", "<l>my</l><l>self</l> my<lb/>self"],
    ["<w>loue</w><w>my</w> <w>selfe</w>", "<w>love</w><w>my</w> <w>self</w>"],
    ["<name>Iohn</name><name>Iohn</name>", "<name>John</name><name>John</name>"],
    [`${choice("loue", "luv")} ${choice("ſ", "s")}inne`, `${choice("loue", "luv")} ${choice("ſ", "s")}in`],
  ])("makes of %j %j", async (old, modern) => {
    expect(await paragraph(old)).toBe(modern);
  });

  it.each([
    choice("loue", "loue"),
    "<sic>loue</sic> <orig>loue</orig> <del>loue</del>",
    '<foreign>loue</foreign> <q xml:lang="la">loue</q>',
    'lou<gap extent="1 letter"><desc>•</desc></gap>e',
    'loue<g ref="#us"/>',
  ])("leaves %j alone, with or without choices", async (content) => {
    expect(await paragraph(content)).toBe(content);
    expect(await paragraph(content, { choice: true })).toBe(content);
  });

  it("modernises what states the pack's own language", async () => {
    expect(await paragraph('<q xml:lang="eng">loue</q>')).toBe('<q xml:lang="eng">love</q>');
  });

  it.each([
    ["the loue &amp; sea", `the ${choice("loue", "love")} ${choice("&amp;", "and")} sea`],
    ["<hi>loue</hi>", `<hi>${choice("loue", "love")}</hi>`],
    ["<hi>I</hi>ohn", choice("<hi>I</hi>ohn", "John")],
    ["my <hi>selfe</hi>", choice("my <hi>selfe</hi>", "myself")],
    ['king<lb break="no"/>dome', choice('king<lb break="no"/>dome', "kingdom")],
    ["<hi>the lo</hi>ue", `<hi>the lo</hi>${choice("ue", "ve")}`],
  ])("writes choices for %j", async (old, modern) => {
    expect(await paragraph(old, { choice: true })).toBe(modern);
    expect(await paragraph(modern, { choice: true })).toBe(modern);
  });

  it("writes new elements with the document's prefix", async () => {
    expect(await modernised('<t:TEI xmlns:t="x"><t:p>loue pix</t:p></t:TEI>', { choice: true, gloss: true })).toContain(
      '<t:choice><t:orig>loue</t:orig><t:reg>love</t:reg></t:choice> pix<t:note type="gloss">a box &lt;of&gt;',
    );
  });

  it("rewrites through markup", async () => {
    expect(await paragraph("how <hi>strict</hi> soeuer he did<lb/>go", { syntax: true })).toBe(
      "however <hi>strict</hi> he <lb/>went",
    );
  });

  it("declares the encoding that it writes", async () => {
    const source = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><p>café loue</p>', "latin1");
    expect(await modernised(source)).toBe('<?xml version="1.0" encoding="UTF-8"?><p>café love</p>');
  });

  it("gets through a very long paragraph and header", async () => {
    const [header, text] = [`<teiHeader>${"<p>loue</p>".repeat(4000)}</teiHeader>`, "my selfe <hi>loue</hi>. "];
    const written = await modernised(`<TEI>${header}<p>${text.repeat(4000)}</p></TEI>`);
    expect(written === `<TEI>${header}<p>${"myself <hi>love</hi>. ".repeat(4000)}</p></TEI>`).toBe(true);
  });

  it.each([
    ["<TEI>\n<p>loue</q></TEI>", "line 2: </q> where </p> is due"],
    ["<TEI>\n\n<p>loue & war</p></TEI>", 'line 3: cannot read "& war'],
    ["<TEI><p>loue", "line 1: <p> is never closed"],
    ["<TEI><p n=1>", 'line 1: cannot read "<p n=1>"'],
  ])("names the fault in %j", async (source, cause) => {
    await expect(modernised(source)).rejects.toThrow(`Malformed XML at ${cause}`);
  });
});

describe("any document", () => {
  const leaves = fc.constantFrom(
    ..."lo|ue|loue|sin|ne|my|selfe|'tis|how|strict|soever|pix|did|go| | | |\n|-|&amp;|&#x17F;|&#117;".split("|"),
    ...["<lb/>", '<lb break="no"/>', "<pb/>", "<!-- c -->", "<g>u</g>", "<g/>", "<sic>u</sic>"],
  );
  const { content } = fc.letrec((tie) => ({
    content: fc
      .array(fc.oneof({ maxDepth: 3 }, { weight: 5, arbitrary: leaves }, tie("element")))
      .map((all) => all.join("")),
    element: fc
      .tuple(fc.constantFrom("hi", "hi", "note", "l", "w", "p"), tie("content"))
      .map(([name, inner]) => `<${name}>${inner}</${name}>`),
  }));
  const documents = content.map((inner) => `<TEI>${inner}</TEI>`);
  const markup = (xml) => xml.match(/<[^>]*>|\n/g);

  it("keeps all its markup and its lines", async () => {
    await fc.assert(
      fc.asyncProperty(documents, async (xml) => {
        expect(markup(await modernised(xml, { syntax: true }))).toEqual(markup(xml));
      }),
      { numRuns: 500 },
    );
  });

  it("is well-formed with choices, and is the source again without what was added", async () => {
    await fc.assert(
      fc.asyncProperty(documents, async (xml) => {
        const written = await modernised(xml, { choice: true, gloss: true, syntax: true });
        expect(() => new SaxesParser().write(written).close()).not.toThrow();
        expect(
          written.replace(/<choice><orig>|<\/orig><reg>[^<]*<\/reg><\/choice>|<note type="gloss">[^<]*<\/note>/g, ""),
        ).toBe(xml);
      }),
      { numRuns: 500 },
    );
  });

  it("comes out the same wherever the stream is cut", async () => {
    const modern = moderniser(normaliser);
    await fc.assert(
      fc.asyncProperty(documents, fc.integer({ min: 1, max: 9 }), async (xml, length) => {
        let written = "";
        const options = { choice: false, language: "en", warn() {} };
        for await (const piece of moderniseXml(inPieces(xml, length), modern, options)) written += piece;
        expect(written).toBe(await modernised(xml));
      }),
      { numRuns: 300 },
    );
  });
});
