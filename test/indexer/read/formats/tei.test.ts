import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readFiles, readOne, tei } from "../support.js";

const textOf = async (body) => (await readOne("a.xml", tei(body))).text;
const metadataOf = async (header, body = "") => (await readOne("a.xml", tei(body, header))).metadata;

describe("the text", () => {
  test.each([
    ["words run through markup", '<p><seg rend="decorInit">T</seg>He <hi>K</hi>in<unclear>g</unclear></p>', "THe King"],
    ["blocks and lines", "<head>One</head><lg>\n <l>two</l><l>three<lb/>four</l></lg>", "One\n\ntwo\nthree\nfour"],
    ["cells", "<table><row><cell>a</cell><cell>b</cell></row><row><cell>c</cell></row></table>", "a b\nc"],
    ["indentation", "<p>\n   one\n   two <hi> three </hi>\n</p>", "one two three"],
    ["a hyphen at the source's line end", "<p>king-\n   dome</p>", "king-\ndome"],
    ["a declared break", '<p>pa\n <lb break="no"/>\n rish</p>', "pa~rish"],
    ["a declared break after a hyphen", '<p>pa=<lb break="no"/>rish</p>', "pa=\nrish"],
    ["a line-end glyph before a page", '<p>king<g ref="char:EOLhyphen"/>\n<pb n="2"/>\ndome</p>', "king~{p 2}dome"],
    [
      "a page inside a word",
      '<p>king<pb n="2" facs="2.jpg"/>dome, sea-<pb/>coast</p>',
      "king{p 2 2.jpg}dome, sea-{p }\ncoast",
    ],
    ["a catchword inside a word", '<p>king-<lb/><fw>dome</fw><pb n="2"/><lb break="no"/>dome</p>', "king-{p 2}\ndome"],
    [
      "illegible letters",
      '<p>k<gap extent="2 letters">\n <desc>••</desc>\n</gap>g s<gap quantity="1" unit="char"/>a</p>',
      "k••g s•a",
    ],
    ["missing words", '<p>a <gap reason="foreign"><desc>〈 in non-Latin alphabet 〉</desc></gap> b</p>', "a […] b"],
    [
      "glyphs",
      '<p>co<g ref="char:cmbAbbrStroke">\u0304</g>mon <hi>x</hi>\n<g ref="char:punc">▪</g> a<g ref="#z"/></p>',
      "co\u0304mon x▪ a•",
    ],
    ["deletions", "<p>a <del>bad</del> w<subst>\n<del>e</del>\n<add>o</add>\n</subst>rd</p>", "a word"],
    ["a note", "<p>the <note>Psalme <note>inner</note> 2</note> king</p>", "the{note Psalme 2}{note inner} king"],
    ["a page inside a note", '<p>a<note>b <pb n="2"/>c</note> d</p>', "a{note b c}{p 2} d"],
    ["a figure", "<p>a <figure><head>Palme</head><figDesc>a tree</figDesc></figure> b</p>", "a{note Palme} b"],
    ["a link to an ornament", '<p><ref target="#1.png">[Fleuron]</ref> <ref target="2.png">see</ref></p>', "see"],
    ["a formula", '<p><formula notation="TeX">\\frac{1}{2}</formula> mile</p>', "1/2 mile"],
    [
      "an apparatus",
      "<p>a <app>\n<rdg>bad</rdg>\n<lem>good</lem></app> <app><rdg>one</rdg><rdg>two</rdg></app></p>",
      "a good one",
    ],
    ["names whose spaces were stripped", "<p><forename>Jean</forename><surname>Roy</surname>s</p>", "Jean Roys"],
    ["CDATA and comments", "<p>a<!-- b -->c <![CDATA[<d>]]></p>", "ac <d>"],
  ])("%s", async (_, body, text) => expect(await textOf(body)).toBe(text));

  test.each([
    ["<choice>\n <abbr>wch</abbr>\n <expan>which</expan>\n</choice>", "{wch>which}"],
    ["<choice><corr>king</corr><sic>knig</sic></choice>", "{knig>king}"],
    ["lo<choice><orig>u</orig><reg>v</reg></choice><choice><orig>é</orig><reg>e</reg></choice>", "lo{u>v}{é>e}"],
    [
      "<choice><orig>vne</orig><reg>une</reg></choice><choice><orig>foys</orig><reg>fois</reg></choice>",
      "{vne>une} {foys>fois}",
    ],
    ['<choice><orig>lo<pb n="2" break="no"/>ue</orig><reg>love</reg></choice>', "{lo~ue>love}{p 2}"],
    ["<choice><orig><choice><abbr>kg</abbr><expan>kyng</expan></choice></orig><reg>king</reg></choice>", "{kg>king}"],
    ["<w>king<lb/>dome</w>", "king~dome"],
    ["<expan>pro</expan><expan>media</expan>", "pro media"],
    ["<choice><sic/><corr>the</corr></choice>", "the"],
    ["<choice><abbr>M<am>.</am></abbr><expan>M<ex>aster</ex></expan></choice>", "{M.>Master}"],
    ['at<expan>\n <am>\n  <g ref="char:abque"/>\n </am>\n <ex>que</ex>\n</expan>', "at{qꝫ>que}"],
    ["<expan>Mons<ex>ieu</ex>r</expan> <expan>plain</expan>", "{Monsr>Monsieur} plain"],
    ['<abbr expan="which">wch</abbr> <reg orig="loue">love</reg> <sic>teh</sic>', "{wch>which} {loue>love} teh"],
    ['<w lemma="he">He</w><w lemma="love" norm="loves">loueth</w>\n<pc>.</pc>', "{He:he} {loueth>loves:love}."],
    ['<w lemma="le">l\'</w><w lemma="état">e<lb break="no"/>stat</w>', "{l':le}{e~stat:état}"],
  ])("an editor's reading: %s", async (body, text) => expect(await textOf(`<p>${body}</p>`)).toBe(text));

  test("inline markup, put anywhere, changes nothing", async () => {
    const wrapper = fc.constantFrom(
      "%",
      "<hi>%</hi>",
      "<seg><add>%</add></seg>",
      "%<fw>x</fw>",
      "<del>x</del>%",
      "<![CDATA[%]]>",
    );
    const piece = fc.tuple(fc.string({ unit: fc.constantFrom("a", "ſ", " ", "\n", "\t", ".") }), wrapper);
    await fc.assert(
      fc.asyncProperty(fc.array(piece), async (pieces) => {
        const body = pieces.map(([text, markup]) => markup.replace("%", text)).join("");
        const plain = pieces.map(([text]) => text).join("");
        expect(await textOf(`<p>${body}</p>`)).toBe(plain.replace(/\s+/g, " ").trim());
      }),
    );
  });

  test("declared glyphs and page images are looked up", async () => {
    const header = '<charDecl><glyph xml:id="ct"><mapping>\ueec5</mapping><mapping>ct</mapping></glyph></charDecl>';
    const facsimile = '<facsimile><surface xml:id="f1"><graphic url="1.jpg"/></surface></facsimile>';
    const file = tei('<pb n="i" facs="#f1"/><p>a<g ref="#ct">\ueec5</g></p>', header).replace(
      "<text>",
      `${facsimile}<text>`,
    );
    expect((await readOne("a.xml", file)).text).toBe("{p i 1.jpg}act");
  });
});

describe("the header", () => {
  const source = (content) =>
    `<fileDesc><publicationStmt><date>2004</date></publicationStmt><sourceDesc>${content}</sourceDesc></fileDesc>`;

  test("gives title, authors, language, place and genre", async () => {
    const header = `<fileDesc><titleStmt><title type="sub">Part</title><title type="main">A <hi>Voiage</hi></title>
      <author><persName><forename>Anne</forename><surname>Lee</surname><idno>7</idno></persName></author><author>Anon.</author>
      </titleStmt><sourceDesc><bibl><pubPlace>London :</pubPlace><date>1622.</date></bibl></sourceDesc></fileDesc>
      <profileDesc><langUsage><language ident="lat" usage="5"/><language ident="frm" usage="95"/></langUsage>
      <textClass><keywords><term type="genre">travel</term></keywords></textClass></profileDesc>`;
    expect(await metadataOf(header)).toEqual({
      title: "A Voiage",
      dateSource: "the source in the TEI header",
      author: "Anne Lee; Anon.",
      date: "1622",
      language: "fr",
      fields: { place: "London", genre: "travel" },
    });
  });

  test.each([
    ["<p>Born digital.</p>", undefined],
    ["<p>Typed from a microfilm in 1998.</p>", undefined],
    ['<bibl><date when="1649"/></bibl>', "1649"],
    ['<bibl><date when="1649">M.DC.XLIX</date></bibl>', "M.DC.XLIX"],
    ['<bibl><date notBefore="1640" notAfter="1650">about then</date></bibl>', "1640–1650"],
    ["<bibl><author>Lee, <date>1560</date></author><date>[1642?]</date></bibl>", "[1642?]"],
    ['<bibl><date type="accessed">2020</date></bibl><bibl>A Voiage. London, 1642.</bibl>', "1642"],
    [
      "<bibl><date>1901</date></bibl><msDesc><history><origin><origDate>1540</origDate></origin></history></msDesc>",
      "1540",
    ],
    ["<msDesc><additional><bibl><date>1998</date></bibl></additional></msDesc>", undefined],
    ["<bibl><date>n.d.</date></bibl>", "n.d."],
  ])("dates %s by its source", async (content, date) => expect((await metadataOf(source(content))).date).toBe(date));

  test("a letter is dated by its sending, and a bare header by the title page", async () => {
    const sent = '<correspAction type="sent"><persName>Anne</persName><date when="1666-06-04"/></correspAction>';
    expect(await metadataOf(source("<bibl><date>1901</date></bibl>") + sent)).toEqual({
      author: "Anne",
      dateSource: "the date of sending in the TEI header",
      date: "1666-06-04",
    });
    const read = await readOne("a.xml", tei("<docImprint>Paris<docDate>1650</docDate></docImprint>"));
    expect([read.metadata, read.text]).toEqual([
      { date: "1650", dateSource: "the title page in the TEI text" },
      "Paris 1650",
    ]);
    expect(await metadataOf("<fileDesc><titleStmt><title>Laure (1639)</title></titleStmt></fileDesc>")).toMatchObject({
      date: "1639",
    });
  });
});

test("each member of a teiCorpus is a document", async () => {
  const header = (content) => `<fileDesc><titleStmt>${content}</titleStmt></fileDesc>`;
  const member = (id, title) =>
    tei(`<p>${title} text</p>`, header(`<title>${title}</title>`)).replace("<TEI", `<TEI ${id}`);
  const members = member('xml:id="x"', "One") + member("", "Two") + member('n="x"', "Three");
  const { documents } = await readFiles({
    "c.xml": `<teiCorpus><teiHeader>${header("<author>Lee</author>")}</teiHeader>${members}</teiCorpus>`,
  });
  expect(documents.map(({ member, metadata, text }) => [member, metadata, text])).toEqual([
    ["x", { author: "Lee", title: "One" }, "One text"],
    ["2", { author: "Lee", title: "Two" }, "Two text"],
    ["x (2)", { author: "Lee", title: "Three" }, "Three text"],
  ]);
});

test("a sourceDoc is read only if there is no text", async () => {
  const pages = '<sourceDoc><surface xml:id="s"><graphic url="1.jpg"/><line>le Roy</line></surface></sourceDoc>';
  const read = async (body) => (await readOne("a.xml", tei(body).replace("<text>", `${pages}<text>`))).text;
  expect([await read('<pb n="1" facs="#s"/><p>le Roy</p>'), await read("<p/>")]).toEqual([
    "{p 1 1.jpg}le Roy",
    "le Roy",
  ]);
});

test("P4, with its entities", async () => {
  const file = `\n<?xml version="1.0"?><!DOCTYPE TEI.2 SYSTEM "tei2.dtd" [
    <!-- <!ENTITY longs "wrong"> --><!ENTITY longs "&#x17F;"><!ENTITY ss '&longs;&longs;'><!ENTITY and "&#38;#38;">
    <!ENTITY wch "<abbr expan='which'>wch</abbr>">]>
    <TEI.2><teiHeader/><text lang="eng"><div1><p>ble&ss;ed C&aelig;sar &and; &agr; &wch; a&odd;c &amp;c &lt;</p></div1></text></TEI.2>`;
  expect(await readOne("a.txt", file)).toMatchObject({
    text: "bleſſed Cæsar & α {wch>which} a•c &c <",
    metadata: { language: "en" },
    warnings: [expect.stringContaining("&odd;")],
  });
});

test("the Text Creation Partnership's own schema, and prefixed TEI", async () => {
  const tcp =
    '<ETS><HEADER><TITLE>Head</TITLE></HEADER><EEBO><IDG>1</IDG><TEXT><P>king∣dome <GAP DISP="•"/>f</P></TEXT></EEBO></ETS>';
  expect((await readOne("a.xml", tcp)).text).toBe("king~dome •f");
  const prefixed = '<t:TEI xmlns:t="http://www.tei-c.org/ns/1.0"><t:teiHeader>x</t:teiHeader><t:p>a</t:p></t:TEI>';
  expect((await readOne("a.xml", prefixed)).text).toBe("a");
});

test.each([
  ["an unclosed element", "\n\n<TEI>\n<p><hi>a</p></TEI>", /line 4: a closing tag/],
  ["a cut file", "<TEI><text><p>a", /line 1: .*<p> is never closed/],
  ["a bare ampersand", "<TEI>\n<p>a & b</p>\n\n<p>c; d</p></TEI>", /line 2: .*&amp;/],
  ["a bare ampersand with no semicolon after it", "<TEI>\n<p>a &c.</p>\n\n</TEI>", /line 2: .*&amp;/],
])("%s is reported with its line", async (_, file, message) => {
  await expect(readOne("a.xml", file)).rejects.toMatchObject({
    code: "bad_file",
    message: expect.stringMatching(message),
  });
});

test.each([
  ['duke<hi rend="sup">2</hi> w<hi rendition="#sup">th</hi> law<ref target="#n">7</ref>', "duke² wth law⁷"],
  ['good <hi rend="strikethrough">cosen</hi> friend', "good friend"],
  ['the <lb/><add place="margin">Subsidies</add>House', "the{note Subsidies}\nHouse"],
  ['my<add place="margin-left">good</add>fri<add place="margin">e</add>nd', "my good friend"],
  [
    '<milestone unit="folio" n="3v"/>a <xptr type="pageFacsimile" doc="172807170012"/>b <anchor type="page" xml:id="p13"/>c',
    "{p 3v}a{p 12} b{p 13} c",
  ],
  ["<choice><expan>which</expan><choice><expan>which</expan><abbr>wch</abbr></choice></choice>", "{wch>which}"],
  [
    "<choice><expan>which</expan><abbr><choice><expan>which</expan><abbr>wch</abbr></choice></abbr></choice>",
    "{wch>which}",
  ],
  [
    "<choice><expan><choice><expan>which</expan><abbr>wch</abbr></choice></expan><abbr>wch</abbr></choice>",
    "{wch>which}",
  ],
  [
    "<choice><choice><expan>which</expan><abbr>wch</abbr></choice><choice><expan>which</expan><abbr>wch</abbr></choice></choice>",
    "{wch>which}",
  ],
  ["<choice><expan>which</expan><abbr>wch<choice><expan>which</expan><abbr/></choice></abbr></choice>", "{wch>which}"],
])("apparatus: %s", async (body, text) => expect((await readOne("a.xml", tei(`<p>${body}</p>`))).text).toBe(text));

describe("the work's date", () => {
  const source = (content) => `<fileDesc><sourceDesc>${content}</sourceDesc></fileDesc>`;
  const digital = '<bibl type="digitalSource"><date>2000</date></bibl>';
  test.each([
    [
      "a first edition",
      source(
        `${digital}<bibl type="printSource"><date>1890</date></bibl><bibl type="firstEdition"><date>1688</date></bibl>`,
      ),
      "",
      "1688",
    ],
    ["its creation", `${source("<bibl><date>1890</date></bibl>")}<creation><date>1642</date></creation>`, "", "1642"],
    [
      "not the file's creation",
      `${source("<bibl><date>1890</date></bibl>")}<creation><date>2005</date></creation>`,
      "",
      "1890",
    ],
    [
      "a source inside a digital one",
      source(`<bibl type="digitalSource"><date>2003</date><bibl><date>1701</date></bibl></bibl>`),
      "",
      "1701",
    ],
    ["none, if only the digital source has one", source(digital), "", undefined],
    ["a recent book's", source("<bibl><date>1985</date></bibl>"), "", "1985"],
    [
      "a title page before a recent edition",
      source("<bibl><date>1985</date></bibl>"),
      "<docDate>1650</docDate>",
      "1650",
    ],
    [
      "an interp",
      "",
      '<interp type="year" value="1711"/><interp type="date" value="17110321"/><interp type="date" value="17110322"/>',
      "1711-03-21",
    ],
  ])("is %s", async (_, header, body, date) =>
    expect((await readOne("a.xml", tei(`${body}x`, header))).metadata.date).toBe(date),
  );

  test("is that of its writing in a standOff, and not of a battle", async () => {
    const events =
      '<event type="battle" when="1415"/><event type="print" when="1622"/><event type="written" when="1613"><desc>So</desc></event>';
    const file = tei("x", source(digital)).replace(
      "<text>",
      `<standOff><listEvent>${events}</listEvent></standOff><text>`,
    );
    expect(await readOne("a.xml", file)).toMatchObject({
      text: "x",
      metadata: { date: "1613", dateSource: expect.stringContaining("writing") },
    });
  });
});

test.each([
  "<bibl><date>1890</date><note>First published in London, <date>1688</date>.</note></bibl>",
  '<bibl><date>1890</date><relatedItem type="original"><bibl><date>1688</date></bibl></relatedItem></bibl>',
  '<bibl><date>1890</date></bibl><bibl type="Erstausgabe"><date>1688</date></bibl>',
  '<bibl><date>1890</date></bibl><bibl type="edition" subtype="first"><date>1688</date></bibl>',
])("a reprint gives way to its original: %s", async (source) => {
  expect((await metadataOf(`<fileDesc><sourceDesc>${source}</sourceDesc></fileDesc>`)).date).toBe("1688");
});
