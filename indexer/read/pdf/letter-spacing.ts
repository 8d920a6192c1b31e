/** PDF.js reads the gaps in a letter-spaced word as spaces. The page's drawing operations show which spaces are real. */

/** The argument of an operation that shows text: glyphs, and movements in thousandths of an em to the left. */
export type Shown = ({ unicode: string } | number)[];

const SPACED_LETTERS = /(?<!\S)\p{L} \p{L} \p{L}(?!\p{L})/u;
const FRAGMENT = /^\P{L}{0,2}\p{L}{1,2}\P{L}{0,2}$|^[,.;:!?]$/u;

export function mayBeLetterSpaced(line: string): boolean {
  return SPACED_LETTERS.test(line);
}

/** Returns a function that closes up the letter-spaced words in a line of this page. */
export function letterSpacingOf(operations: Shown[]): (line: string) => string {
  const glyphs = operations.flat().filter((glyph) => typeof glyph !== "number");
  // TeX and OCR programs draw no spaces: they move the pen, or show each word by itself.
  const drawsSpaces = glyphs.filter((glyph) => glyph?.unicode === " ").length > glyphs.length / 30;
  const wordGap = drawsSpaces ? 700 : 300;
  let letters = "";
  const spaces = new Set<number>();
  for (const shown of operations) {
    if (!drawsSpaces && shown.length > 1) spaces.add(letters.length);
    for (const glyph of shown) {
      if (typeof glyph === "number" ? -glyph >= wordGap : !glyph?.unicode.trim()) spaces.add(letters.length);
      else if (typeof glyph !== "number") letters += glyph.unicode;
    }
    if (!drawsSpaces) spaces.add(letters.length);
  }
  return (line) => {
    let at = mayBeLetterSpaced(line)
      ? letters.indexOf(line.replaceAll(" ", "").replace(/[¹²³⁰⁴-⁹]/g, (digit) => digit.normalize("NFKC")))
      : -1;
    if (at < 0) return line;
    const words = line.split(" ");
    return words
      .map((word, place) => {
        const isInside = !spaces.has(at) && FRAGMENT.test(word) && FRAGMENT.test(words[place - 1] ?? "");
        at += word.length;
        return place === 0 || isInside ? word : ` ${word}`;
      })
      .join("");
  };
}
