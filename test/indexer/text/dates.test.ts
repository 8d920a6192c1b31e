import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dateInName, parseDate } from "../../../indexer/text/dates.js";

describe("parseDate", () => {
  test.each([
    [
      1642,
      1642,
      ["1642", " 1642. ", "[ca. 1642?]", "c1642", "[16]42", "1642.0", "s.d. [1642]", "London, 1642", "before 1642"],
    ],
    [
      1642,
      1642,
      ["M.DC.XLII", "M. DC. XLII.", "MDCXXXXII", "mdcxlij", "Anno MDCXLII", "CIↃ IↃ C XLII", "A Paris, M.DC.XLII"],
    ],
    [
      1666,
      1666,
      ["4.6.1666", "04/06/1666", "4-6-1666", "1666-06-04", "1666/6/4", "16660604", "4 June 1666", "June 4, 1666"],
    ],
    [
      1666,
      1666,
      ["1666-06", "6/1666", "4. VI 1666 r.", "1666-06-04T10:30:00+0200", "1666-06-04 00:00:00", "1666 - 4 June"],
    ],
    [
      1595,
      1610,
      ["1595-1610", "1595–1610", "1595 — 1610", "[between 1595 and 1610]", "1595-610", "1595-03-01/1610-05-01"],
    ],
    [1595, 1610, ["1.3.1595-1.5.1610", "1595/1610", "MDXCV-MDCX"]],
    [1648, 1649, ["1648/9", "1648/49", "1648-49", "30 January 1648/9", "30.1.1648/9", "1648 or 1649"]],
    [1699, 1700, ["1699/00", "1699/0", "1699/1700"]],
    [1610, 1611, ["1610-11"]],
    [1901, 1901, ["1901-05", "1901-12"]],
    [1666, 1666, ["1,666", "1\u00a0666", "1.666", "1.666E+03", "１６６６"]],
    [1643, 1643, ["1642 [i.e. 1643]"]],
    [
      1660,
      1669,
      [
        "166-",
        "[166-?]",
        "166?",
        "166x",
        "166.",
        "1660s",
        "1660's",
        "années 1660",
        "1660-luku",
        "1660er",
        "1660. aastad",
      ],
    ],
    [1660, 1669, ["lata 60. XVII w."]],
    [
      1600,
      1699,
      ["16--", "[16..]", "16uu", "1600s", "1600-luku", "17th century", "17th-century", "Seventeenth century", "C17"],
    ],
    [
      1600,
      1699,
      [
        "XVIIe siècle",
        "XVIIᵉ s.",
        "17e siècle",
        "17ème siècle",
        "XVIIe",
        "17. Jh.",
        "XVII w.",
        "17. sajand",
        "s. xvii",
      ],
    ],
    [1500, 1699, ["16th-17th century", "XVIe-XVIIe siècles", "XVI/XVII w.", "16.–17. Jahrhundert"]],
    [1600, 1633, ["early 17th century", "début du XVIIe siècle", "1600-luvun alku"]],
    [
      1650,
      1699,
      ["second half of the 17th century", "2. poł. XVII w.", "2e moitié du XVIIe siècle", "17. sajandi II pool"],
    ],
    [1666, 1699, ["late 17th c.", "fin XVIIe s."]],
    [1799, 1800, ["18 brumaire an VIII"]],
    [842, 842, ["842", "c. 842", "14 February 842", "0842-02-14"]],
    [1600, 1600, ["M.DC.", "MDC"]],
  ])("%i to %i: %j", (from, to, dates) => {
    for (const date of dates) expect(parseDate(date), date).toEqual({ from, to });
  });

  test.each([
    "",
    "n.d.",
    "s.d.",
    "[s.a.]",
    "undated",
    "?",
    "b.d.",
    "4.6.66",
    "42",
    "6597",
    "43831",
    "M. D. Smith",
    "mid",
    "vol. 2",
  ])("%j stays undated", (date) => expect(parseDate(date)).toBeUndefined());

  test("any day, in any order of writing, gives its year", () => {
    const day = fc.tuple(
      fc.integer({ min: 1000, max: 2030 }),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 1, max: 31 }),
    );
    fc.assert(
      fc.property(
        day,
        fc.constantFrom(".", "/", "-"),
        fc.boolean(),
        fc.boolean(),
        (numbers, mark, reversed, padded) => {
          const pieces = numbers.map((number) => String(number).padStart(padded ? 2 : 1, "0"));
          expect(parseDate((reversed ? pieces.reverse() : pieces).join(mark))).toEqual({
            from: numbers[0],
            to: numbers[0],
          });
        },
      ),
      { numRuns: 500 },
    );
  });

  test("a range is never backwards or beyond belief", () => {
    const piece = fc.constantFrom(..."0 1 6 16 1642 9 - / . ? x m dc i e s th c an [".split(" "), " ", " century");
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const { from, to } = parseDate(pieces.join("")) ?? { from: 0, to: 0 };
        expect([from >= 0, from <= to, to <= 2100]).toEqual([true, true, true]);
      }),
      { numRuns: 2000 },
    );
  });
});

describe("dateInName", () => {
  test.each([
    ["1918-01-22.txt", "1918-01-22"],
    ["minutes/1918_01_22.txt", "1918-01-22"],
    ["letter 4.6.1666.docx", "4.6.1666"],
    ["Author1683_Title-2.txt", "1683"],
    ["Play_(1670)_epub.xml", "1670"],
    ["guide_1901_0021.alto", "1901"],
    ["gazette_17800719_0_a1.xml", "17800719"],
    ["diary 1595-1610.txt", "1595-1610"],
    ["Rotrou (1609-1650) Laure 1639.txt", "1639"],
    ["sermon_ca1642.txt", "1642"],
    ["1642b.txt", "1642"],
    ["Voyage_1642_scanned_2021-03-04.pdf", "1642"],
  ])("%s is of %s", (name, date) => {
    expect(dateInName(name)).toBe(date);
    expect(parseDate(date)).toBeDefined();
  });

  test.each([
    "A12461.xml",
    "A1642.xml",
    "book-1390.txt",
    "book-1642.txt",
    "IMG_1642.xml",
    "page 1642.txt",
    "MS Harley 1642.txt",
    "Cod. 1642.txt",
    "bpt6k1642m.xml",
    "417576986_0012.alto",
    "1642/notes.txt",
    "export 2024.csv",
    "3f2a77aa-1642-4c1b-97aa-0123456789ab.txt",
  ])("%s has none", (name) => expect(dateInName(name)).toBeUndefined());
});

test.each([
  ["1642 (reprinted 1890)", 1642, 1642],
  ["1642; repr. 1890", 1642, 1642],
  ["1890 copy of a letter of 1642", 1642, 1642],
  ["written 1595-1610, published 1890", 1595, 1610],
  ["1890 [first published 1642]", 1642, 1642],
  ["1642 (2nd ed. 1650)", 1642, 1642],
  ["17th century (copie de 1890)", 1600, 1699],
  ["printed 1642-1650", 1642, 1650],
  ["1641 (1642)", 1641, 1642],
  ["Late 16th or early 17th century", 1566, 1633],
  ["late sixteenth-early seventeenth century", 1566, 1633],
  ["late 1500s to early 1600s", 1566, 1633],
  ["early to mid-17th century", 1600, 1666],
  ["fin XVIe - début XVIIe siècle", 1566, 1633],
  ["Ende 16./Anfang 17. Jh.", 1566, 1633],
  ["turn of the 17th century", 1590, 1610],
  ["przełom XVI i XVII w.", 1590, 1610],
  ["44 BC", -44, -44],
  ["15 March 44 B.C.", -44, -44],
  ["c. 100-44 BCE", -100, -44],
  ["27 BC - AD 14", -27, 14],
  ["52 av. J.-C.", -52, -52],
  ["1st century BC", -100, -1],
  ["-0044-03-15", -44, -44],
  ["AD 79", 79, 79],
])("%j is %i to %i", (date, from, to) => expect(parseDate(date)).toEqual({ from, to }));

test.each([
  ["1542-0.txt", undefined, undefined],
  ["1680-0.xml", undefined, "1680"],
  ["1542-h.htm", undefined, undefined],
  ["1542-8.txt", "", undefined],
  ["1542.txt", "1542", undefined],
  ["1542.txt", "", undefined],
  ["1653 Angler 1542.txt", "1542", "1653"],
  ["1542.txt", undefined, "1542"],
])("the name %j with the serial number %j gives %j", (name, serial, date) =>
  expect(dateInName(name, serial)).toBe(date),
);

test.each([
  ["1642, republished 1890", 1642, 1642],
  ["1642, wznowienie 1890", 1642, 1642],
  ["1642 (no. 1203)", 1642, 1642],
  ["MS 1234, 1642", 1642, 1642],
  ["16th or early 17th century", 1500, 1633],
  ["late 16th - 17th century", 1566, 1699],
  ["late C16 or early C17", 1566, 1633],
  ["1500-luvun loppu tai 1600-luvun alku", 1566, 1633],
  ["s. xvi/xvii", 1500, 1699],
  ["last quarter of the 16th century", 1575, 1599],
  ["BC 44", -44, -44],
  ["44 av. n. è.", -44, -44],
])("a catalogue's %j", (date, from, to) => expect(parseDate(date)).toEqual({ from, to }));

test.each(["gutenberg_1542.txt", "ebook1542.txt"])("%s has a book's number", (name) =>
  expect(dateInName(name)).toBeUndefined(),
);
