import { expect, test } from "vitest";
import { metadataFrom } from "../../../indexer/read/table/columns.js";

test.each([
  "Published",
  "Entstehungszeit",
  "Kirjoitusaika",
  "Czas powstania",
  "Date of the original letter as written",
])("the column %j dates its row", (name) => expect(metadataFrom([[name, "1642"]]).date).toBe("1642"));

test("a column with such a name that holds no date is only a field", () => {
  expect(metadataFrom([["Published", "yes"]])).toEqual({ fields: { Published: "yes" } });
});
