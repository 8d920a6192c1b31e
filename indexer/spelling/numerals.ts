const ROMAN = /^m{0,4}(?:cm|cd|d?c{0,4})(?:xc|xl|l?x{0,4})(?:ix|iv|v?i{0,4})$/;

/** The modern way to write a number in digits or Roman numerals (xiij is xiii), or undefined if it is not one. */
export function asNumeral(word: string): string | undefined {
  if (/^\p{N}+$/u.test(word)) return word;
  const roman = word.replace(/(?<=.)j$/, "i");
  return roman !== "" && ROMAN.test(roman) ? roman : undefined;
}
