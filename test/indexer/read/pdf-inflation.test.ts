import { brotliCompressSync, constants, deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readPdf } from "../../../indexer/read/formats/pdf.js";
import { bufferInput } from "../../../indexer/read/input.js";
import { LIMITS } from "../../../indexer/read/limits.js";
import { checkInflation } from "../../../indexer/read/pdf/inflation.js";

const SHOWN = "BT /F1 12 Tf 50 700 Td (The kyng went to sea) Tj ET\n";
const TOO_MUCH = Buffer.alloc(LIMITS.pdfStreamBytes + 1, " ");
const BOMB = deflateSync(TOO_MUCH, { level: 1 });
const stream = (dictionary, data) =>
  `<< ${dictionary} /Length ${data.length} >>\nstream\r\n${data.toString("latin1")}\nendstream`;

/** One page, whose contents are the first of `streams`. */
function pdf(...streams) {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents 5 0 R /Resources << /Font << /F1 4 0 R >> >> >>",
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ...streams,
  ];
  const body = objects.map((object, at) => `${at + 1} 0 obj\n${object}\nendobj\n`).join("");
  return Buffer.from(`%PDF-1.4\n${body}trailer\n<< /Root 1 0 R >>\n%%EOF\n`, "latin1");
}

async function read(bytes) {
  let text = "";
  for await (const events of readPdf(bufferInput("a.pdf", bytes), { warn() {} }))
    for (const event of events) text += event.text ?? "";
  return text.trim();
}

function ascii85(bytes) {
  const padded = Buffer.concat([bytes], 4 * Math.ceil(bytes.length / 4));
  const digits = (at) => [4, 3, 2, 1, 0].map((power) => 33 + (Math.floor(padded.readUInt32BE(at) / 85 ** power) % 85));
  const groups = Array.from({ length: padded.length / 4 }, (_, at) => String.fromCharCode(...digits(4 * at)));
  return `${groups.join("\n")}~>`;
}

function lzw(bytes) {
  const table = new Map();
  let [bits, run] = ["100000000", ""];
  const emit = () => {
    const width = Math.min(12, (258 + table.size).toString(2).length);
    bits += (table.get(run) ?? run.charCodeAt(0)).toString(2).padStart(width, "0");
  };
  for (const letter of bytes.toString("latin1")) {
    if (run && !table.has(run + letter)) {
      emit();
      table.set(run + letter, 258 + table.size);
      run = "";
    }
    run += letter;
  }
  emit();
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2)));
}

test.each([
  ["/FlateDecode", () => BOMB],
  ["9 0 R", () => BOMB],
  ["[/FlateDecode /FlateDecode]", () => deflateSync(BOMB)],
  ["[/ASCII85Decode /Fl]", () => ascii85(BOMB)],
  ["[/ASCIIHexDecode /Fl]", () => `${BOMB.toString("hex")}>`],
  ["[/LZWDecode /Fl /Fl]", () => lzw(deflateSync(BOMB))],
  ["[/Fl /RunLengthDecode]", () => deflateSync(Buffer.alloc(2 ** 21, "\x81 ", "latin1"))],
  ["/BrotliDecode", () => brotliCompressSync(TOO_MUCH, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } })],
])("a page that unpacks too far through %s is refused", async (filter, data) => {
  await expect(read(pdf(stream(`/Filter ${filter}`, data())))).rejects.toThrow(/more than the limit of 64 MB/);
});

test("so are many streams that together do", async () => {
  const each = stream("/Filter /FlateDecode", deflateSync(TOO_MUCH.subarray(0, 2 ** 22)));
  await expect(read(pdf(...Array(10).fill(each)))).rejects.toThrow(/limit of 200 times its size/);
});

test("a blank scan does not count, however well it packs", async () => {
  const scan = stream("/Type /XObject /Subtype /Image /Filter /FlateDecode", BOMB);
  expect(await read(pdf(stream("/Filter /FlateDecode", deflateSync(SHOWN)), scan))).toBe("The kyng went to sea");
});

test("a stream is measured as PDF.js reads it", async () => {
  await fc.assert(
    fc.asyncProperty(fc.stringMatching(/^[a-z]{0,2500}$/, { size: "max" }), async (comment) => {
      const contents = Buffer.from(`%${comment}\n${SHOWN}`);
      const bytes = pdf(stream("/Filter [/LZWDecode /FlateDecode]", lzw(deflateSync(contents, { level: 0 }))));
      const budget = { bytes: 1e6 };
      checkInflation(bytes, budget);
      expect(1e6 - budget.bytes).toBeGreaterThanOrEqual(contents.length);
      expect(1e6 - budget.bytes).toBeLessThan(contents.length + 500);
      expect(await read(bytes)).toBe("The kyng went to sea");
    }),
    { numRuns: 10 },
  );
});
