import fc from "fast-check";
import { expect, test } from "vitest";
import { BoxAligner, lettersOf } from "../../../indexer/text/align-boxes.js";
import { wordsIn } from "../../../indexer/text/tokenise.js";

const boxAt = (left, right = left + 1) => ({ left, top: 0, right, bottom: 1 });
const lettersIn = (text) => wordsIn(text, { elision: true }).map(lettersOf);

test("each token gets the boxes of its own pieces, however it is cut and punctuated", () => {
  const piece = fc.constantFrom("a", "an", "na", "ſ", "é", "𝔞b", "n");
  const word = fc.record({
    pieces: fc.array(piece, { minLength: 1, maxLength: 3 }),
    stop: fc.constantFrom("", ",", ".)"),
    isBroken: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(word, { maxLength: 30 }), (words) => {
      const [lines, expected] = [[[]], []];
      let text = "";
      for (const [position, { pieces, stop, isBroken }] of words.entries()) {
        for (const [at, letters] of pieces.entries()) {
          const end = at === pieces.length - 1 ? `${stop} ` : isBroken ? "-\n" : "";
          const startsLine = lines.at(-1).length === 0;
          lines.at(-1).push({ text: letters + end, box: boxAt(expected.length) });
          expected.push({ ...boxAt(expected.length), position, startsLine, isEstimate: false });
          text += letters + end;
          if (end === "-\n") lines.push([]);
        }
      }
      expect(new BoxAligner(lines).align(lettersIn(text), 0)).toEqual({ boxes: expected });
    }),
  );
});

test("words that only one side has cost no other word its box", () => {
  const sides = fc.array(fc.constantFrom("both", "both", "page", "text"), { maxLength: 40 });
  fc.assert(
    fc.property(sides, (kinds) => {
      const words = kinds.map((side, at) => ({ side, text: `${String.fromCodePoint(0x4e00 + at)}a`, box: boxAt(at) }));
      const tokens = words.filter(({ side }) => side !== "page");
      const { boxes } = new BoxAligner([words.filter(({ side }) => side !== "text")]).align(
        tokens.map(({ text }) => text),
        0,
      );
      expect(boxes.map(({ position, left }) => [tokens[position].text, left])).toEqual(
        tokens.filter(({ side }) => side === "both").map(({ text, box }) => [text, box.left]),
      );
    }),
  );
});

test.each([
  ["struck letters", "the kinxg went to the king of it", "the king went to the king of it", "0 1 2 3 4 5 6 7"],
  ["a raised letter", "the kinga) went to the king of it", "the king went to the king of it", "0 1 2 3 4 5 6 7"],
  ["a note's number", "the king12 went to the king", "the king went to the king", "0 1 2 3 4 5"],
  ["a struck passage", "we saw not the queen the king go home", "we saw the king go home", "0 1 5 6 7 8"],
  [
    "a number between two halves",
    "a king- 12 dome of the sea a kingdome",
    "a kingdome 12 of the sea a kingdome",
    "0 1 3 2 4 5 6 7 8",
  ],
])("the place is kept after %s", (_case, page, text, expected) => {
  const line = page.split(" ").map((word, at) => ({ text: word, box: boxAt(at) }));
  const { boxes } = new BoxAligner([line]).align(text.split(" "), 0);
  expect(boxes.map(({ left }) => left).join(" ")).toBe(expected);
});

test("a line's box is shared out by the widths of its letters, unless it is no level line", () => {
  const align = (box) => new BoxAligner([[{ text: "mum ill", box }]]).align(["mum", "ill"], 0).boxes;
  const [wide, narrow] = align({ left: 0, top: 0, right: 700, bottom: 100 });
  expect([wide.left, narrow.right, wide.isEstimate]).toEqual([0, 700, true]);
  expect(wide.right).toBeGreaterThan(400);
  expect(narrow.left).toBeGreaterThan(wide.right);
  const upright = { left: 0, top: 0, right: 100, bottom: 700 };
  expect(align(upright)).toMatchObject([upright, upright]);
});
