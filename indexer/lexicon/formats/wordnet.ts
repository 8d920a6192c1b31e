import { createRequire } from "node:module";

/** WordNet's lexicographer files are numbered by part of speech. Adverbs compare as adjectives do. */
const SENSES = { adjective: [0, 2], noun: [3, 28], verb: [29, 43] };
type PartOfSpeech = keyof typeof SENSES;

const PLURALS = [/(?<=[^s])s$/, /(?<=[sxzo]|[cs]h)es$/];
const SHORT_SYLLABLE = /^(?:[^aeiou]|qu)*[aeiou][^aeiouwxy]$/;

export const WORDNET_WORDS = "src/wn-words.js";

/** The files for groups, places, natural objects and people, which hold most of WordNet's names, in lower case. */
const NAME_SENSES = [14, 15, 17, 18];
const COMMON_ENDING = /...(er|or|ist|ess|man|ant|ent|ary|ry|ship|hood|dom|land|tion|ling)$/;
const RESPELLINGS = [
  ["th", "d"],
  ["xion", "ction"],
  ["cy", "ce"],
  ["ph", "f"],
  ["z", "s"],
  ["j", "g"],
  ["ie", "y"],
];

function loadWordnet(wordsFile: string) {
  const load = createRequire(wordsFile);
  const numbers: Record<string, number> = load(wordsFile);
  const senses: number[][] = load("./wn-word-senses.js");
  const irregular: Record<string, string>[] = Object.keys(SENSES).map((part) => load(`./wn-${part}-exceptions.js`));
  const sensesOf = (word: string) => senses[numbers[word]] ?? [];
  const is = (part: PartOfSpeech, word: string) =>
    sensesOf(word).some((sense) => sense >= SENSES[part][0] && sense <= SENSES[part][1]);
  return { numbers, irregular, sensesOf, is };
}

/** WordNet keeps old spellings beside the usual ones (waggon, inclose, burthen). Taken as modern, they would be lost. */
function respellings(word: string): string[] {
  const changes = [...word].flatMap((letter, at) =>
    (/[aeiouy]/.test(letter) ? ["", ..."aeiouy"] : [""]).map((other) => word.slice(0, at) + other + word.slice(at + 1)),
  );
  return [...changes, ...RESPELLINGS.map(([from, to]) => word.replace(from, to))];
}

function withS(word: string): string {
  return /([sxz]|[cs]h|[^aeiou]y)$/.test(word) ? `${word.replace(/y$/, "i")}es` : `${word}s`;
}

/** The words that WordNet has and the spellcheckers lack, with their regular inflections, and without likely names or variants. */
export function* wordnetWords(wordsFile: string, isKnown: (word: string) => boolean): Generator<string> {
  const { numbers, irregular, sensesOf, is } = loadWordnet(wordsFile);
  for (const word in numbers) {
    if (!/^[a-z]+$/.test(word)) continue;
    if (isKnown(word)) {
      // Spellcheckers give no plural to an abstract noun, but old texts do: "their wisdoms".
      const isCommonNoun = is("noun", word) && !sensesOf(word).every((sense) => NAME_SENSES.includes(sense));
      const isRegular = !/(?<!s)s$/.test(word) && !word.endsWith("man") && !irregular[1][word];
      if (isCommonNoun && isRegular && !isKnown(withS(word))) yield withS(word);
      continue;
    }
    if (sensesOf(word).every((sense) => NAME_SENSES.includes(sense)) && !COMMON_ENDING.test(word)) continue;
    const sharesSense = (other: string) => sensesOf(other).some((sense) => sensesOf(word).includes(sense));
    if (respellings(word).some((other) => isKnown(other) && sharesSense(other))) continue;
    yield word;
    const beforeE = word.replace(/(?<=[^aeiou])y$/, "i");
    if (is("verb", word) || (is("noun", word) && !word.endsWith("s"))) yield withS(word);
    if (!is("verb", word)) continue;
    const doubled = word + word.at(-1);
    if (irregular[2][`${doubled}ed`] === word) yield* [`${doubled}ed`, `${doubled}ing`];
    else yield* [`${beforeE.replace(/e$/, "")}ed`, `${word.replace(/(?<=[^e])e$/, "")}ing`];
  }
}

/**
 * Lemmas of English words, from WordNet's parts of speech and irregular forms. An ending counts as inflection only
 * if what is left is a word of the right part of speech that would take just that ending: hoping is not from hop.
 */
export function wordnetLemmatiser(wordsFile: string, isWord: (word: string) => boolean): (word: string) => string[] {
  const { numbers, irregular, is } = loadWordnet(wordsFile);

  /** Spellchecker words that WordNet lacks are mostly nouns and verbs. */
  const takesS = (stem: string) => is("noun", stem) || is("verb", stem) || !(stem in numbers);

  function stemsBeforeS(word: string): string[] {
    const stems = PLURALS.map((ending) => word.replace(ending, ""));
    stems.push(word.replace(/ies$/, "y"), word.replace(/(?<=..)men$/, "man"));
    return stems.filter((stem) => stem.length > 2 && takesS(stem));
  }

  function stemsBeforeVowel(word: string, ending: RegExp): string[] {
    const stem = word.replace(ending, "");
    if (stem === word || !/[aeiouy]/.test(stem) || word.endsWith("eed")) return [];
    const stems = SHORT_SYLLABLE.test(stem) ? [] : [stem];
    return [...stems, `${stem}e`, stem.replace(/i$/, "y"), stem.replace(/([^aeiou])\1$/, "$1")].filter(
      (candidate, index) => index < stems.length || candidate !== stem,
    );
  }

  function verbsOf(word: string): string[] {
    const stems = stemsBeforeVowel(word, /(ed|ing)$/).filter(isWord);
    const verbs = stems.filter((stem) => is("verb", stem));
    const undoubled = (verb: string) => verbs.includes(verb + verb.at(-1));
    if (verbs.length > 0) return verbs.filter((verb) => !undoubled(verb));
    return word in numbers ? [] : stems.filter((stem) => stem.length > 3).slice(0, 1);
  }

  /** An adjective that compares has both degrees, which rules out forest and owner. */
  function adjectivesOf(word: string): string[] {
    const stem = word.replace(/(er|est)$/, "");
    if (!isWord(`${stem}er`) || !isWord(`${stem}est`)) return [];
    return stemsBeforeVowel(word, /(er|est)$/).filter((adjective) => is("adjective", adjective));
  }

  function lemmasOf(word: string): string[] {
    const owner = /^(.+)'s$/.exec(word)?.[1];
    if (owner) return lemmasOf(owner);
    const listed = irregular.map((table) => table[word]).filter((lemma) => lemma !== undefined);
    const isVerbForm = irregular[2][word] !== undefined;
    const regular = [...stemsBeforeS(word), ...(isVerbForm ? [] : verbsOf(word)), ...adjectivesOf(word)];
    const others = [...new Set([...listed, ...regular])].filter((lemma) => lemma !== word && isWord(lemma));
    // WordNet also lists participles and plurals for their special senses. Those stay with the word they inflect.
    const standsAlone = is("verb", word) || (word in numbers && !/(ed|s)$/.test(word) && is("noun", word));
    return others.length === 0 || standsAlone ? [...others, word] : others;
  }
  return lemmasOf;
}
