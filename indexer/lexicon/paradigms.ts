/**
 * Lemmas for a word list that has none. A word may belong to a paradigm by its ending, and does if the list also has
 * that paradigm's principal parts. docs/reference/lexicons.md describes the file.
 */
import { OlimError } from "../errors.js";
import { dataLines } from "./formats/text.js";

/** Some letters, and the set of suffixes that follows them, if the word does not end there. */
interface Piece {
  letters: string;
  next?: string;
}

interface Paradigm {
  /** The ending of the form that gives the lemma. */
  head: string;
  /** The head is not the lemma itself, but has the same lemmas. */
  isIndirect: boolean;
  isWholeWord: boolean;
  /** It is for words that the lexicon lacks, and its lemma need not be a word either. */
  isGuess?: boolean;
  principalParts: string[];
  /** Letters in the root that the lemma lacks, as the ge of German aufgesagt. */
  infix?: string;
  /** The set that the whole root must be made of, as the particles before a strong verb. */
  rootSet?: string;
  /** Forms that the lexicon must lack, since they would show the lemma to be of another paradigm. */
  excludedParts?: string[];
}

/** Plain data, for the cache. The maps are keyed by a piece's letters. */
export interface Paradigms {
  /** Inflectional prefixes, which a lemma does not have. */
  prefixes: string[];
  stems: Map<string, { next?: string; paradigm: Paradigm }[]>;
  suffixes: Map<string, Map<string, (string | undefined)[]>>;
}

/** Each lemma, and whether the file lists the word itself under it, which is surer than any ending. */
export type Lemmas = Map<string, boolean>;

export interface WordLookup {
  isWord(word: string): boolean;
  /** Those that the dictionary gives. */
  statedLemmas(word: string): string[];
}

const MAX_PIECE_LENGTH = 20;
/** A long list has nearly every short string, with a whole paradigm. */
const MIN_LEMMA_LENGTH = 3;
const MAX_VARIANTS = 10_000;

const lettersOf = (written: string): string => written.replace(/^-|0/g, "");

function pieceOf(written: string): Piece {
  const [letters, next] = written.split("+");
  return { letters: lettersOf(letters), next };
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

export function parseParadigms(text: string, file: string): Paradigms {
  const paradigms: Paradigms = { prefixes: [], stems: new Map(), suffixes: new Map() };
  const variables: { names: string[]; rows: string[][] }[] = [];
  const usedSets = new Map<string, number>();
  let lineNumber = 0;
  const fail = (problem: string): never => {
    throw new OlimError("bad_pack", `${file}:${lineNumber}: ${problem}.`);
  };

  const variantsOf = (line: string): string[] =>
    variables.reduce(
      (lines, { names, rows }) => {
        if (!names.some((name) => line.includes(name))) return lines;
        if (lines.length * rows.length > MAX_VARIANTS) fail(`a line may have ${MAX_VARIANTS} variants`);
        return lines.flatMap((own) =>
          rows.map((row) => own.replace(/[A-Z]/g, (name) => row[names.indexOf(name)] ?? name)),
        );
      },
      [line],
    );

  const piecesOf = (written: string[]): Piece[] =>
    [...new Set(written)].map((item) => {
      const piece = pieceOf(item);
      if (piece.letters.length > MAX_PIECE_LENGTH) fail(`"${item}" is longer than ${MAX_PIECE_LENGTH} letters`);
      if (piece.next !== undefined) usedSets.set(piece.next, lineNumber);
      return piece;
    });

  const addParadigm = (line: string): void => {
    const [, keyword, head, rootSet, infix, written = "", stems] =
      /^(lemma|like|guess)\s+(\S+)(?:\s+after\s+([^\s:]+))?(?:\s+less\s+([^\s:]+))?(?:\s+if\s+([^:]+?))?\s+:\s+(.+)$/.exec(
        line,
      ) ?? fail('write a paradigm as in "lemma -y if -ies : -ies -ie+more"');
    const parts = written.split(/\s+/).filter(Boolean);
    if (rootSet) usedSets.set(rootSet, lineNumber);
    const paradigm = {
      head: lettersOf(head),
      isIndirect: keyword === "like",
      isGuess: keyword === "guess",
      isWholeWord: !head.startsWith("-"),
      principalParts: parts.filter((part) => !part.startsWith("!")).map(lettersOf),
      excludedParts: parts.filter((part) => part.startsWith("!")).map((part) => lettersOf(part.slice(1))),
      infix,
      rootSet,
    };
    for (const { letters, next } of piecesOf(stems.split(/\s+/))) append(paradigms.stems, letters, { next, paradigm });
  };

  for (const [line, number] of dataLines(text.normalize("NFC"))) {
    lineNumber = number;
    const [keyword, ...rest] = line.split(/\s+/);
    const unknown = [...line.matchAll(/[A-Z]/g)].find(([name]) => !variables.some(({ names }) => names.includes(name)));
    if (keyword === "vary") {
      const [names, ...rows] = rest
        .join(" ")
        .split(/[:|]/)
        .map((row) => row.trim().split(" "));
      if (
        rows.length === 0 ||
        rows.some((row) => row.length !== names.length) ||
        !names.every((name) => /^[A-Z]$/.test(name))
      )
        fail('write variables as in "vary A O : a o | ä ö"');
      const earlier = variables.find((own) => String(own.names) === String(names));
      if (earlier) earlier.rows.push(...rows);
      else variables.push({ names, rows });
    } else if (unknown) fail(`there is no variable ${unknown[0]}. Write words in lower case`);
    else if (keyword === "set") {
      if (rest[1] !== ":") fail('write a set as in "set plural : s s+more"');
      const own = paradigms.suffixes.get(rest[0]) ?? new Map();
      paradigms.suffixes.set(rest[0], own);
      for (const { letters, next } of piecesOf(rest.slice(2).flatMap(variantsOf))) append(own, letters, next);
    } else if (keyword === "prefix") paradigms.prefixes.push(...rest);
    else if (keyword === "uninflected") for (const word of rest) addParadigm(`lemma ${word} : ${word}`);
    else for (const variant of new Set(variantsOf(line))) addParadigm(variant);
  }
  for (const [name, number] of usedSets) {
    lineNumber = number;
    if (!paradigms.suffixes.has(name)) fail(`there is no set "${name}"`);
  }
  return paradigms;
}

/** Each way to take the infix out of a root, at its start or inside it. A diaeresis after it goes too: geëist. */
function withoutInfix(root: string, infix: string): string[] {
  const roots: string[] = [];
  for (let at = root.indexOf(infix); at >= 0 && at + infix.length < root.length; at = root.indexOf(infix, at + 1))
    roots.push(
      root.slice(0, at) +
        root
          .slice(at + infix.length)
          .replace(/^ë/, "e")
          .replace(/^ï/, "i"),
    );
  return roots;
}

export function paradigmLemmatiser(
  { prefixes, stems, suffixes }: Paradigms,
  lookup: WordLookup,
): (word: string) => Lemmas {
  /** Tests whether the rest of a word, from some position, is a member of a set and of the sets that follow it. */
  const suffixTest = (word: string) => {
    const known = new Map<string, boolean>();
    const endsWith = (set: string | undefined, from: number): boolean => {
      if (set === undefined) return from === word.length;
      const key = `${from} ${set}`;
      if (known.has(key)) return known.get(key) as boolean;
      // Marked first, so that a set which leads back to itself ends.
      known.set(key, false);
      for (let to = from; to <= Math.min(word.length, from + MAX_PIECE_LENGTH); to++) {
        if (
          suffixes
            .get(set)
            ?.get(word.slice(from, to))
            ?.some((next) => endsWith(next, to))
        ) {
          known.set(key, true);
          return true;
        }
      }
      return false;
    };
    return endsWith;
  };

  const bySuffix = (word: string, followsLinks: boolean, lemmas: Lemmas = new Map()): Lemmas => {
    const endsWith = suffixTest(word);
    const add = (lemma: string, isListed: boolean): unknown =>
      lemmas.set(lemma, isListed || (lemmas.get(lemma) ?? false));
    const addLemmas = (root: string, paradigm: Paradigm): void => {
      const head = root + paradigm.head;
      if (!paradigm.isWholeWord && head.length < MIN_LEMMA_LENGTH) return;
      if (paradigm.isGuess ? lookup.isWord(word) : !paradigm.isWholeWord && !lookup.isWord(head)) return;
      if (!paradigm.principalParts.every((ending) => lookup.isWord(root + ending))) return;
      if (paradigm.excludedParts?.some((ending) => lookup.isWord(root + ending))) return;
      if (paradigm.rootSet && !suffixTest(root)(paradigm.rootSet, 0)) return;
      if (!paradigm.isIndirect) add(head, paradigm.isWholeWord);
      else if (followsLinks)
        for (const lemma of [...lookup.statedLemmas(head), ...bySuffix(head, false).keys()])
          if (lemma !== head) add(lemma, false);
    };
    for (let from = 0; from <= word.length; from++) {
      const root = word.slice(0, from);
      for (let to = from; to <= Math.min(word.length, from + MAX_PIECE_LENGTH); to++) {
        let fitting: [set: string | undefined, fits: boolean] = [undefined, to === word.length];
        for (const { next, paradigm } of stems.get(word.slice(from, to)) ?? []) {
          if (next !== fitting[0]) fitting = [next, endsWith(next, to)];
          if (!fitting[1] || (paradigm.isWholeWord && from > 0)) continue;
          for (const own of paradigm.infix ? withoutInfix(root, paradigm.infix) : [root]) addLemmas(own, paradigm);
        }
      }
    }
    return lemmas;
  };
  return (word) => {
    const bare = prefixes.filter((prefix) => word.startsWith(prefix)).map((prefix) => word.slice(prefix.length));
    return [word, ...bare.filter(lookup.isWord)].reduce(
      (lemmas, own) => bySuffix(own, true, lemmas),
      new Map() as Lemmas,
    );
  };
}
