import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Assembler, MAX_GAP_LENGTH, MAX_WORD_LENGTH } from "../../../indexer/text/assemble.js";
import { formOf, modernKey, plain, withCaseOf } from "../../../indexer/text/fold.js";
import { tokenise, wordsIn } from "../../../indexer/text/tokenise.js";

const PIECES = [..."abcſéÆ1 &'’-¬=⸗•.,\n\f\u00AD\u0301²𝔞", "\r\n", "qu", "  ", "[", "]", "[a]", "(b)", ...'^~∣|{}?"'];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 60 }).map((pieces) => pieces.join(""));

describe("words", () => {
  test.each([
    ["They loue him, & we; &c.", "They loue him & we &c"],
    ["lov'd 'tis the kings' men", "lov'd tis the kings men"],
    [
      "the king-\r\ndome, pa=\nrish, Herr⸗\n\flich, voy¬ age, hea\u00ADuen",
      "the kingdome parish Herrlich voyage heauen",
    ],
    ["sea-coast and so--\nthen", "sea coast and so then"],
    ["lo[u]e [L]oue vn[e] D(omi)ni h⟨e⟩r", "loue Loue vne Domini her"],
    [
      "[the] kign[sic] king[1] king(s) he(and she) VII(III) [Enter]King",
      "the kign king king s he and she VII III Enter King",
    ],
    ["y^e w^{ch} w=th= w=t=out M^R Ma^t^ie 20^th", "ye wch wth wtout MR Matie 20th"],
    ["co~mon fro~ fr[=o] [=a]nd co[=m]on", "cõmon frõ frō ānd com̄on"],
    ["rec(eived) Will(iam) ho[rse?] ho[rse ?] [h?]orse w{i}th h<e>r", "received William horse horse horse with her"],
    ['king∣dome com¦mon king|dome king-\n" dome roy-\n« aume', "kingdome common kingdome kingdome royaume"],
    ["king-\n[f. 4r]\ndome good [Page 13] {14} [fol. 3 v°] [sig. A2v] [p. xii] friend", "kingdome good friend"],
    [
      "good (sic) [Sic!] [illegible] Earle[1] duke(2) of[A] law^3 it⁽a⁾ [inserted: now]",
      "good Earle duke of law it now",
    ],
    ["Ober=und=Nieder ~good~ ~~bad~~ a ^ b about ~5 to|the|king", "Ober und Nieder good bad a b about 5 to the king"],
    ['in [1642] (2) [A] man [s. l.] [the page] (p. 13) well-\n"Yes', "in 1642 2 A man s l the page p 13 well Yes"],
    ["king[f. 4r]dome king-[Page 13]dome king- {p. 2} dome came[p. 3]Then", "kingdome kingdome kingdome came Then"],
    ["1642-\n1643", "1642 1643"],
    ["vo•age •ing • item", "vo•age •ing item"],
    ["yͤ king² wᶜʰ", "yͤ king wᶜʰ"],
  ])("%j", (text, words) => expect(wordsIn(text, { elision: false }).join(" ").normalize()).toBe(words.normalize()));

  test("where the language elides, an apostrophe ends a word unless it closes a quotation", () => {
    expect(wordsIn("L’eſtat d' vn 'roy' iusqu' icy", { elision: true })).toEqual([
      "L’",
      "eſtat",
      "d'",
      "vn",
      "roy",
      "iusqu'",
      "icy",
    ]);
  });

  test("words are in order, never overlap, and leave out no letter", () => {
    fc.assert(
      fc.property(texts, fc.boolean(), (text, elision) => {
        let done = 0;
        for (const { start, end } of [...tokenise(text, { elision }), { start: text.length, end: Infinity }]) {
          expect(start).toBeGreaterThanOrEqual(done);
          expect(end).toBeGreaterThan(start);
          expect(text.slice(done, start).replace(/[[({^]+1+a?b?c?|⁽/g, "")).not.toMatch(/[\p{L}\d]/u);
          done = end;
        }
      }),
      { numRuns: 1000 },
    );
  });
});

describe("folding", () => {
  test("a form keeps long s, and loses case, the normal form and the apostrophe's shape", () => {
    expect(formOf("L’Eſte\u0301")).toBe("l'eſté");
    expect(plain("ﬁrſt wᶜʰ")).toBe("first wch");
    expect(formOf("\uf201\ueec5ion Fir\ueada ble\ueba6ed \ue644")).toBe("action firſt bleſſed oͤ");
    expect(modernKey("Belle-Sœur")).toBe("bellesoeur");
  });

  test.each([
    ["Loue", "love", "Love"],
    ["LOUE", "love", "LOVE"],
    ["VVe", "we", "We"],
    ["'Tis", "it is", "It is"],
    ["McCoy", "mccoy", "McCoy"],
  ])("%s gives %s its capitals", (model, word, expected) => expect(withCaseOf(model, word)).toBe(expected));
});

function assemble(parts, batch) {
  const events = [];
  let open;
  const assembler = new Assembler(
    {
      open: (next) => {
        open = next;
      },
      words(from, to, given) {
        const { text, starts, ends } = open;
        for (let at = from; at < to; at++) {
          const [gap, word] = [text.slice(ends[at - 1] ?? 0, starts[at]), text.slice(starts[at], ends[at])];
          events.push({ gap, word, given: given?.[at - from] });
        }
      },
      wide: (printed, width, given) => events.push({ printed, width, given }),
      mark: ({ label }) => events.push({ label }),
      end: (gap) => events.push({ gap }),
    },
    { elision: false },
    batch,
  );
  for (const part of parts) assembler.add(typeof part === "string" ? { kind: "text", text: part } : part);
  assembler.finish();
  return events;
}

describe("assembling parts", () => {
  const edited = (text, modern) => ({ kind: "edited", text, modern });

  test("the words do not depend on where the text is cut, and with the gaps they are the text", () => {
    const part = fc.oneof(
      texts,
      fc.constant({ kind: "page", label: "p" }),
      texts.map((text) => edited(text, "x")),
      fc.constant(edited("£", "pounds")),
      fc.constantFrom("king-\n[f. 3 verso]\ndome", "[crossed out]", "Earle(1) of", " word".repeat(60)),
    );
    fc.assert(
      fc.property(fc.array(part, { maxLength: 8 }), (parts) => {
        const letterByLetter = parts.flatMap((own) => (typeof own === "string" ? own.split("") : own));
        const events = assemble(letterByLetter, 1);
        expect(events).toEqual(assemble(parts));
        expect(events.map(({ gap = "", word = "" }) => gap + word).join("")).toBe(
          parts.map((own) => (typeof own === "string" ? own : (own.text ?? ""))).join(""),
        );
      }),
      { numRuns: 500 },
    );
  });

  test("a word that a page breaks is on the page where it starts", () => {
    const events = assemble(["the king-\n", { kind: "page", label: "2" }, "dome came"]);
    expect(events.map(({ word, label }) => word ?? label)).toEqual(["the", "king-\ndome", "2", "came", undefined]);
  });

  test("an editor's letters make a reading of the whole word, and of several words if they were one", () => {
    expect(assemble(["co", edited("m̄", "mm"), "and"])[0].given.modern).toBe("command");
    expect(assemble([edited("goode frend", "good friend")]).map(({ given }) => given?.modern)).toEqual([
      "good",
      "friend",
      undefined,
    ]);
    expect(assemble([edited("my selfe", "myself")])[2]).toEqual({
      printed: "my selfe",
      width: 2,
      given: { modern: "myself", lemma: "" },
    });
  });

  test("a word or a gap past its limit is refused", () => {
    expect(assemble(["a".repeat(MAX_WORD_LENGTH)])).toHaveLength(2);
    expect(() => assemble(["a".repeat(MAX_WORD_LENGTH + 1)])).toThrow(/more than 20000 letters/);
    expect(() => assemble([".".repeat(MAX_GAP_LENGTH + 1)])).toThrow(/without a word/);
  });
});

test.each([
  ["in 16[42], [16]43, [1]644 and 164[5], but 1646[1] and 12[3]", "in 1642 1643 1644 and 1645 but 1646 and 12"],
  ["Ex(cellen)cy (con)tra JOH(ANNES) Exc^ellency", "Excellency contra JOHANNES Excellency"],
  ["(a)the (ii)next KING(S) HENRY(VIII)", "a the ii next KING S HENRY VIII"],
  ["the k[ing of Eng]land, [and all] men", "the king of England and all men"],
  ["king-|dome king|f. 3v|dome king(f. 3v)dome", "kingdome kingdome kingdome"],
  ["a [ff. 3v-4r] b [Page 2 of 9] c [feuillet 3bis] d [3 v] e [end of page 3] f", "a b c d e f"],
  ["a [ sic ] b [_sic_] c [2 words illegible] d [Blank Page] e [mot illisible] f [two words]", "a b c d e f two words"],
])("the words of %j", (text, words) => expect(wordsIn(text, { elision: false }).join(" ")).toBe(words));
