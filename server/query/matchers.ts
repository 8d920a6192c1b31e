import { createRequire } from "node:module";
import type { RE2JS } from "re2js";
import { messageOf, OlimError } from "../../indexer/errors.js";
import { inverseKey } from "../../indexer/store/readings.js";
import { formOf, isCapitalised, modernKey, plain, tidy, withoutAccents } from "../../indexer/text/fold.js";
import type { IndexState } from "../store/state.js";
import { formsPassing } from "../store/vocabulary.js";
import type { Search } from "./request.js";

type Test = (word: string) => boolean;

/** Tests a word of the text against one word of the query. It matches if `spelling`, `modern` or `lemma` passes. */
export interface TermMatcher {
  /** The forms to test: a superset of those that match. */
  candidates(): number[];
  spelling?: Test;
  modern?: Test;
  lemma?: Test;
  /** If capitals count, the word as printed must pass this as well. */
  printed?: Test;
  /** A pattern says nothing of which word is meant, so a spelling that fits it is never doubtful. */
  pattern?: boolean;
}

export type MatchOptions = Pick<Search, "match" | "matchCase" | "longS" | "ignoreAccents">;
type Index = Pick<IndexState, "db" | "mapping">;

const same = (word: string): string => word;

/** A word's many spellings share a few modern forms and lemmas, so each of those is tested once. */
function memoized(test: Test): Test {
  const known = new Map<string, boolean>();
  return (word) => {
    let passes = known.get(word);
    if (passes === undefined) {
      passes = test(word);
      known.set(word, passes);
    }
    return passes;
  };
}

/** How spellings and modern words are made comparable under these switches. */
function folds({ match, longS, ignoreAccents }: MatchOptions): { spelling: typeof same; modern: typeof same } {
  const accents = ignoreAccents ? withoutAccents : same;
  const type = longS && match === "exact" ? same : plain;
  return { spelling: (form) => accents(type(form)), modern: (word) => accents(modernKey(word)) };
}

function capitalsTest(typed: string, options: MatchOptions): Test | undefined {
  if (!options.matchCase) return undefined;
  if (options.match !== "exact") return (printed) => isCapitalised(printed) === isCapitalised(typed);
  const fold = folds(options).spelling;
  return (printed) => fold(tidy(printed)).includes(fold(tidy(typed)));
}

/** The spelling that was typed. */
export function spellingMatcher({ mapping }: Index, typed: string, options: MatchOptions): TermMatcher {
  const fold = folds(options).spelling;
  const wanted = fold(formOf(typed));
  return {
    candidates: () => mapping.formsWithKey(inverseKey(typed)),
    spelling: (form) => fold(form) === wanted,
    printed: capitalsTest(typed, options),
  };
}

/** A modern word and, in a search by lemma, its lemmas. */
export function modernMatcher(
  { mapping }: Index,
  word: { modern: string; lemmas: string[]; typed: string },
  options: MatchOptions,
): TermMatcher {
  const fold = folds(options).modern;
  const wanted = fold(word.modern);
  const lemmas = options.match === "lemma" ? word.lemmas : [];
  const wantedLemmas = new Set(lemmas.map(fold));
  return {
    candidates: () => [...new Set([word.modern, ...lemmas].map(inverseKey))].flatMap(mapping.formsWithKey),
    modern: memoized((modern) => fold(modern) === wanted),
    lemma: memoized((lemma) => wantedLemmas.has(fold(lemma))),
    printed: capitalsTest(word.typed, options),
  };
}

/** RE2 runs in linear time, whatever the pattern. It is loaded only when needed. */
function compile(source: string, shown: string, ignoreCase: boolean): Test {
  const prefix = /^(\p{Ll}+)\.\*$/u.exec(source)?.[1];
  if (prefix) return (word) => word.startsWith(prefix);
  const re2: typeof RE2JS = createRequire(import.meta.url)("re2js").RE2JS;
  try {
    const pattern = re2.compile(source, ignoreCase ? re2.CASE_INSENSITIVE : 0);
    return (word) => pattern.matches(word);
  } catch (error) {
    throw new OlimError(
      "bad_query",
      `The pattern ${shown} cannot be read (${messageOf(error).replace(/^error parsing regexp: |: `.*/gs, "")}). Mend it, or leave out the slashes.`,
    );
  }
}

const LIGATURE = /[œæ]|[oa]e/;

/** In modern words, œ is oe and æ is ae. */
function otherLigatures(word: string): string[] {
  return [word.replaceAll("œ", "oe").replaceAll("æ", "ae"), word.replaceAll("oe", "œ").replaceAll("ae", "æ")];
}

function patternMatcher(
  source: string,
  shown: string,
  options: MatchOptions,
  candidates: (fits: Test) => number[],
): TermMatcher {
  const fold = folds(options).spelling;
  const matches = compile(fold(tidy(source)), shown, true);
  const withCase = options.matchCase ? compile(fold(tidy(source)), shown, false) : undefined;
  // RE2 ignores the difference between long s and s along with case.
  const keepsLongS =
    options.longS && options.match === "exact"
      ? compile(
          fold(tidy(source)).replace(/(?<!\\)\p{Lu}/gu, (capital) => capital.toLowerCase()),
          shown,
          false,
        )
      : undefined;
  const fits: Test = (word) => (keepsLongS ?? matches)(fold(word));
  const fitsModern: Test = (word) => fits(word) || (LIGATURE.test(word) && otherLigatures(word).some(fits));
  const asModern: Test = (word) => !word.includes("-") && fitsModern(word);
  const startsWithCapital = /^\p{L}/u.test(source) ? capitalsTest(source, options) : undefined;
  return {
    candidates: () => candidates(fitsModern),
    spelling: fits,
    modern: options.match === "exact" ? undefined : asModern,
    lemma: options.match === "lemma" ? asModern : undefined,
    printed: options.match === "exact" && withCase ? (printed) => withCase(fold(tidy(printed))) : startsWithCapital,
    pattern: true,
  };
}

/** A word with * for any letters and ? for one. */
export function wildcardMatcher({ mapping }: Index, typed: string, options: MatchOptions): TermMatcher {
  const source = typed.replace(/\*+/g, ".*").replaceAll("?", "(?:\\PM\\pM*)");
  // A key may have two letters for the word's one (œ), so ? cannot stay as it is.
  const glob = inverseKey(typed).replace(/[*?]+/g, "*");
  return patternMatcher(source, typed, options, () => mapping.formsWithKeyLike(glob));
}

/** RE2's \w knows only a to z. */
function withAllLetters(source: string): string {
  let inClass = false;
  return source.replace(/\\.|[[\]]/g, (piece) => {
    if (piece === "[" || piece === "]") inClass = piece === "[";
    if (piece === "\\w") return inClass ? "\\pL\\pM\\pN" : "[\\pL\\pM\\pN]";
    return piece === "\\W" && !inClass ? "[^\\pL\\pM\\pN]" : piece;
  });
}

export function regexMatcher({ db, mapping }: Index, source: string, options: MatchOptions): TermMatcher {
  const also = { modern: options.match !== "exact", lemma: options.match === "lemma" };
  return patternMatcher(withAllLetters(source), `/${source}/`, options, (fits) => [
    ...mapping.corrected,
    ...formsPassing(db, also, (word) => fits(word) || (/[ '-]/.test(word) && word.split(/[ -]|(?<=')/).some(fits))),
  ]);
}
