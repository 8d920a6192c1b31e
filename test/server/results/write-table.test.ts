import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { asText, rowWriter } from "../../../server/results/write-table.js";
import { locator } from "../../../server/store/layout.js";
import { indexed, tei } from "../../support/corpus.js";

test.each([
  ["csv", ","],
  ["tsv", "\t"],
])("%s reads back as it was written, on one line a row", (format, delimiter) => {
  const text = fc
    .array(fc.constantFrom("a", '"', ",", ";", "\t", "\r\n", " ", "=", "ſ"), { maxLength: 4 })
    .map((signs) => signs.join(""));
  const row = fc.array(fc.oneof(text, fc.nat(2), fc.constant(null)), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(row, { minLength: 1 }), (rows) => {
      const flat = (value) =>
        String(typeof value === "string" ? asText(value.replace(/[\t\r\n]+/g, " ")) : (value ?? ""));
      expect(parse(rows.map(rowWriter(format)).join(""), { delimiter })).toEqual(rows.map((cells) => cells.map(flat)));
    }),
  );
});

test("a locator that has answered before answers as a new one does", async () => {
  const body = '<p>a <pb n="1"/>b c<note>d e</note> f <pb n="2"/>g<note>h</note> i</p>';
  const { corpus } = await indexed({ "a.xml": tei(body), "b.txt": "j k", "c.xml": tei(body) });
  await corpus.read(({ db, catalogue }) => {
    const positions = fc.array(fc.nat(catalogue.documents.at(-1).end - 1), { minLength: 30 });
    const where = (locate, position) => {
      const { page, inNote } = locate(catalogue.documentAt(position), position);
      return [page, inNote];
    };
    fc.assert(
      fc.property(positions, (asked) => {
        const used = locator(db);
        for (const position of asked) expect(where(used, position)).toEqual(where(locator(db), position));
      }),
    );
  });
});
