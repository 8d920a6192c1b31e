import { join } from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeFile, decodeText } from "../../../indexer/read/decode.js";
import { scratch } from "../../support/files.js";

async function decode(bytes, options = {}) {
  const warnings = [];
  return { text: await decodeFile(bytes, { ...options, warn: (message) => warnings.push(message) }), warnings };
}

const LANGUAGES = {
  en: [
    "",
    ["“The King’s ships,” he wrote – and paid £20.", "It is the Queen’s.", "A naïve café."],
    ["cp1252", "macintosh"],
  ],
  fr: [
    "àâçéèêëîïôùûüÿœæ",
    ["Mon cœur est à l’Esté.", "Le père étoit déjà prêt, ô grâce !", "Molière"],
    ["cp1252", "macintosh"],
  ],
  "fr ": ["àâçéèêëîïôùûüÿœæ", ["Sa sœur a mangé un œuf à côté du maître."], ["iso-8859-15"]],
  fi: ["åäöšž", ["Hän tuli yöllä Åbon kylään."], ["cp1252", "macintosh", "cp850"]],
  et: ["õäöüšž", ["Žürii sõi šokolaadi, öö läks üle."], ["cp1252", "cp1257", "iso-8859-15", "iso-8859-4"]],
  pl: [
    "ąćęłńóśźż",
    ["Król wrócił późno z miłością do żony, a świece gasły."],
    ["cp1250", "iso-8859-2", "maccenteuro", "cp852"],
  ],
  de: ["äöüß", ["Die Größe der Häuser übertraf alles."], ["cp1252", "macintosh", "cp850"]],
  ru: ["", ["Дозволено цензурою, в городе Варшаве"], ["cp1251"]],
};
const SAVED = Object.values(LANGUAGES).flatMap(([alphabet, texts, pages]) =>
  texts.flatMap((text) => pages.map((page) => [page, text, alphabet])),
);

test.each(SAVED)("guesses %s, and says so: %s", async (page, text, letters) => {
  for (const alphabet of [`abcdefghijklmnopqrstuvwxyz${letters}`, undefined]) {
    const read = await decode(iconv.encode(text, page), { alphabet });
    expect(read).toEqual({ text, warnings: [expect.stringContaining("--encoding")] });
  }
});

test.each(["utf-8", "utf-16le", "utf-16be"])("reads %s in silence, with or without a mark", async (encoding) => {
  for (const addBOM of [true, false]) {
    const text = "Król’s ſucceſſe\n";
    expect(await decode(iconv.encode(text, encoding, { addBOM }))).toEqual({ text, warnings: [] });
  }
});

test("--encoding overrules the guess, but not a byte-order mark", async () => {
  expect(await decode(Buffer.from([0x70, 0xe8, 0x72, 0x65]), { encoding: "Windows-1250" })).toEqual({
    text: "pčre",
    warnings: [],
  });
  expect((await decode(Buffer.from("\ufeffpère"), { encoding: "latin1" })).text).toBe("père");
  await expect(decode(Buffer.from("a"), { encoding: "klingon" })).rejects.toMatchObject({ code: "bad_option" });
});

test("a declared code page is believed, unless the file has since been saved as UTF-8", async () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-2"?><p>čas</p>';
  expect(await decode(iconv.encode(text, "iso-8859-2"))).toEqual({ text, warnings: [] });
  expect(await decode(Buffer.from(text))).toEqual({ text, warnings: [] });
});

test("the first accent may come late, or last", async () => {
  for (const text of [`${"plain words ".repeat(60_000)}miłością żony`, "le blé"]) {
    expect((await decode(iconv.encode(text, "cp1250"))).text).toBe(text);
  }
});

test("UTF-8 with a code page pasted in keeps both", async () => {
  const read = await decode(Buffer.concat([Buffer.from("été à côté, "), iconv.encode("déjà", "cp1252")]));
  expect(read).toEqual({ text: "été à côté, déjà", warnings: [expect.stringContaining("not UTF-8")] });
});

test("a missing file and a folder are named", async () => {
  const folder = scratch({ "a.txt": "one\r\ntwo\rthree\u001a" });
  expect((await decode(join(folder, "a.txt"))).text).toBe("one\ntwo\nthree");
  await expect(decode(join(folder, "b.txt"))).rejects.toMatchObject({ code: "not_found" });
  await expect(decode(folder)).rejects.toThrow("is a folder");
});

test("the text is the same wherever the bytes are cut", async () => {
  const ending = fc.string({ unit: fc.constantFrom("a", "é", "ſ", "’", "𝔄", "\r\n", "\n", " ") });
  const start = "é".repeat(140_000);
  await fc.assert(
    fc.asyncProperty(
      ending,
      fc.constantFrom("utf-8", "utf-16le"),
      fc.integer({ min: 1, max: 5 }),
      async (end, encoding, size) => {
        async function* chunks() {
          yield iconv.encode(start, encoding, { addBOM: true });
          const bytes = iconv.encode(end, encoding);
          for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
        }
        const pieces = [];
        for await (const piece of decodeText({ chunks }, { warn: expect.fail })) pieces.push(piece);
        expect(pieces.join("").slice(start.length)).toBe(end.replaceAll("\r", ""));
        expect(pieces.every((piece) => piece.isWellFormed())).toBe(true);
      },
    ),
    { numRuns: 60 },
  );
});
