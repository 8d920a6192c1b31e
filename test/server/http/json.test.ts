import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonBytes } from "../../../server/http/json.js";

test("JSON written in pieces is what JSON.stringify writes", () => {
  const text = fc.string({
    unit: fc.constantFrom("a", '"', "ſ", "→", "𝔞", "\ud800", "\n"),
    maxLength: 400,
    size: "max",
  });
  const value = fc.oneof(fc.jsonValue(), fc.constant(undefined), fc.array(text, { maxLength: 200, size: "max" }));
  fc.assert(
    fc.property(fc.dictionary(fc.string(), value, { maxKeys: 4 }), (json) => {
      expect(Buffer.from(jsonBytes(json)).toString()).toBe(JSON.stringify(json));
    }),
  );
});
