/** Written stress as in Spanish: an acute marks a stressed vowel wherever the word's last letter would suggest another. */

const PLAIN = "aeiou";
const ACUTE = "áéíóú";
/** A syllable's vowels. Unstressed i and u lean on a neighbour, and the u of que and gui is silent. */
const NUCLEUS = /(?:[iuü]h?)*[aeoáéó](?:[iu](?![aeoáéó]))?|[iuü]*[iu](?![íú])|[iuü]*[íú]/g;

export const withoutAcute = (word: string): string => word.replace(/[áéíóú]/g, (own) => PLAIN[ACUTE.indexOf(own)]);

function withAcuteAt(word: string, at: number): string {
  return at < 0 ? word : word.slice(0, at) + ACUTE[PLAIN.indexOf(word[at])] + word.slice(at + 1);
}

/** Where the stress falls in a word with no accent, or -1 if it has no vowel. */
function regularStress(word: string, paroxytone: string[]): number {
  const nuclei = [...word.matchAll(NUCLEUS)];
  const nucleus = (paroxytone.includes(word.slice(-1)) && nuclei.at(-2)) || nuclei.at(-1);
  if (!nucleus) return -1;
  const strong = nucleus[0].search(/[aeo]/);
  return nucleus.index + (strong < 0 ? nucleus[0].length - 1 : strong);
}

/**
 * Spells `joined`, which begins like `host`, so that it is stressed where `host` is. `paroxytone` are the last letters
 * of the words that are regularly stressed on their last syllable but one.
 */
export function keepStress(host: string, joined: string, paroxytone: string[]): string {
  const marked = host.search(/[áéíóú]/);
  const stressed = marked < 0 ? regularStress(host, paroxytone) : marked;
  const bare = withoutAcute(joined);
  if (!PLAIN.includes(bare[stressed] ?? "-")) return joined;
  const isHiatus =
    /[iu]/.test(bare[stressed]) &&
    (/[aeo]h?$/.test(bare.slice(0, stressed)) || /^h?[aeo]/.test(bare.slice(stressed + 1)));
  return isHiatus || regularStress(bare, paroxytone) !== stressed ? withAcuteAt(bare, stressed) : bare;
}

const STRESS_MARKS: Record<string, string> = { a: "áâ", e: "éê", i: "í", o: "óô", u: "ú" };

export const withoutStressMarks = (word: string): string =>
  word.replace(/[áâéêíóôú]/g, (marked) => marked.normalize("NFD")[0]);

/** A word with no mark of stress, and with each one that it could have. */
export function markedSpellings(word: string): string[] {
  const marked = [...word].flatMap((letter, at) =>
    [...(STRESS_MARKS[letter] ?? "")].map((mark) => word.slice(0, at) + mark + word.slice(at + 1)),
  );
  return [word, ...marked];
}

/** The spellings that a host may have had before a clitic moved its accent. */
export function hostSpellings(host: string): string[] {
  const bare = withoutAcute(host);
  return [...new Set([host, bare, withAcuteAt(bare, regularStress(bare, []))])];
}
