/** The Greek letters that the Symbol font has in the places of A to Z. */
const CAPITALS = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
const SMALL = "αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
const ORNAMENTS = /dings|dingbat/i;

/** The character that a word processor means by a code in a font. It may have added U+F000 to a code below 256. */
export function symbolText(code: number, font: string): string {
  const own = code >= 0xf020 && code <= 0xf0ff ? code - 0xf000 : code;
  if (!(own >= 32 && own <= 0xffff)) return "";
  if (own > 0xff) return String.fromCharCode(own);
  if (ORNAMENTS.test(font)) return " ";
  if (!/^symbol/i.test(font)) return String.fromCharCode(own);
  return CAPITALS[own - 65] ?? SMALL[own - 97] ?? (own < 64 ? String.fromCharCode(own) : " ");
}
