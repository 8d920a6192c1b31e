import { ALONE, ANY_PART, type Analysis, FIRST_PART, LAST_PART, MIDDLE_PART, rewriteOf } from "../analysis.js";
import type { Collector } from "../collector.js";
import type { Affix, Affixes } from "./affixes.js";

export interface Stem {
  word: string;
  flags: string[];
  /** NAME or 0. */
  kind: number;
  /** Where the pack forbids it and its forms to stand in a compound. */
  barred: number;
  /** Undefined if the dictionary's stems are not lemmas. */
  lemma?: string;
  /** Picks among the forms. A stem that has this shares no paradigm with others. */
  keeps?: (form: string) => boolean;
}

/** A stem with one of its prefixes, or with none. */
interface Base extends Stem {
  prefix?: Affix;
}

/** Some suffixes that apply together, with the paradigms built of them so far. */
interface Fit {
  suffixes: Affix[];
  /** How many of a stem's last letters bear on the forms. */
  depth: number;
  paradigms: Map<string, number>;
}

/**
 * Gives a function that adds every form of a stem: with up to two suffixes and one prefix. What a suffix flag makes
 * depends only on the last few letters, so those forms are built once and shared between stems.
 */
export function stemExpander(affixes: Affixes, words: Collector, shortestPart: number): (stem: Stem) => void {
  const { prefixes, suffixes, settings } = affixes;
  const has = (flags: string[] | undefined, setting: string) => flags?.includes(settings.get(setting) ?? "") ?? false;
  const suffixesOf = (flag: string) => suffixes.get(flag) ?? [];
  const followers = memoised((flag) => [...new Set(suffixesOf(flag).flatMap((suffix) => suffix.next))]);
  const reach = memoised((flag) => suffixesOf(flag).reduce((most, suffix) => Math.max(most, suffix.reach), 0));
  const settingFlags = new Set(
    [...settings].flatMap(([name, flag]) => (/COMPOUND|NEEDAFFIX|PSEUDOROOT/.test(name) ? flag : [])),
  );
  const fits = new Map<string, Fit>();
  const fitsByTail = new Map<string, Fit>();

  function applies(affix: Affix, word: string, edge: "startsWith" | "endsWith"): boolean {
    const leavesEnough = word.length > affix.strip.length || settings.has("FULLSTRIP");
    return leavesEnough && word[edge](affix.strip) && affix.condition.test(word);
  }

  /** Whether these affixes make a finished word together. */
  function isComplete({ flags, prefix }: Base, chain: Affix[]): boolean {
    const needsMore = (carried?: string[]) => has(carried, "NEEDAFFIX") || has(carried, "PSEUDOROOT");
    if (has(prefix?.next, "CIRCUMFIX") !== chain.some((suffix) => has(suffix.next, "CIRCUMFIX"))) return false;
    if (chain.some((suffix) => has(suffix.next, "FORBIDDENWORD"))) return false;
    if (!prefix) return !needsMore(chain.at(-1)?.next ?? flags);
    if (chain.length === 0) return flags.includes(prefix.flag) && !needsMore(prefix.next);
    const isAllowed = flags.includes(prefix.flag) || chain.some((suffix) => suffix.next.includes(prefix.flag));
    const bothNeedMore = needsMore(prefix.next) && needsMore(chain.at(-1)?.next);
    return isAllowed && !bothNeedMore && prefix.crosses && chain.every((suffix) => suffix.crosses);
  }

  function placesOf({ flags, prefix, barred }: Base, chain: Affix[]): number {
    const carried = (setting: string) =>
      has(flags, setting) || has(prefix?.next, setting) || chain.some((suffix) => has(suffix.next, setting));
    let places = carried("COMPOUNDFLAG") ? ANY_PART : 0;
    if (carried("COMPOUNDBEGIN")) places |= FIRST_PART;
    if (carried("COMPOUNDMIDDLE")) places |= MIDDLE_PART;
    if (carried("COMPOUNDEND") || carried("COMPOUNDLAST")) places |= LAST_PART;
    // An affix may not stand inside a compound unless it has leave to.
    if (chain.some((suffix) => !has(suffix.next, "COMPOUNDPERMITFLAG"))) places &= LAST_PART;
    if (prefix && !has(prefix.next, "COMPOUNDPERMITFLAG")) places &= FIRST_PART;
    if (carried("COMPOUNDFORBIDFLAG")) places = 0;
    places &= ~barred;
    return carried("ONLYINCOMPOUND") ? places : places | ALONE;
  }

  function analysisOf(base: Base, chain: Affix[], form: string): Analysis | undefined {
    if (form === "" || base.keeps?.(form) === false || !isComplete(base, chain)) return undefined;
    const { lemma } = base;
    const places = placesOf(base, chain) & (form.length < shortestPart ? ALONE : ALONE | ANY_PART);
    if (places === 0) return undefined;
    if (lemma === undefined) return [places | base.kind];
    const rewrite = rewriteOf(form, lemma);
    // Half of a circumfix is inflection. Any other prefix makes a new lemma.
    if (has(base.prefix?.next, "CIRCUMFIX") && base.prefix?.strip === "") rewrite.push(base.prefix.add.length);
    return [places | base.kind, rewrite];
  }

  /** The suffixes of a flag that apply to a word. Equal lists are one object. */
  function fitOf(flag: string, word: string): Fit {
    const key = `${flag} ${word.slice(Math.max(0, word.length - reach(flag) - 1))}`;
    let fit = fitsByTail.get(key);
    if (!fit) {
      const fitting = suffixesOf(flag).filter((suffix) => applies(suffix, word, "endsWith"));
      const name = `${flag} ${fitting.map((suffix) => suffixesOf(flag).indexOf(suffix))}`;
      fit = fits.get(name) ?? { suffixes: fitting, depth: depthOf(fitting), paradigms: new Map() };
      fits.set(name, fit);
      fitsByTail.set(key, fit);
    }
    return fit;
  }

  function depthOf(fitting: Affix[]): number {
    return Math.max(0, ...fitting.map(({ strip, next }) => strip.length + Math.max(0, ...next.map(reach))));
  }

  function* chainsOf(fit: Fit, word: string): Generator<[form: string, chain: Affix[]]> {
    const attach = (stem: string, { strip, add }: Affix) => stem.slice(0, stem.length - strip.length) + add;
    for (const first of fit.suffixes) {
      const form = attach(word, first);
      yield [form, [first]];
      for (const flag of first.next.filter((next) => suffixes.has(next))) {
        for (const second of fitOf(flag, form).suffixes) yield [attach(form, second), [first, second]];
      }
    }
  }

  function addSuffixed(base: Base, fit: Fit, context: string): void {
    const { word, lemma } = base;
    const changing = Math.max(fit.depth, lemma === undefined ? 0 : rewriteOf(word, lemma)[0]);
    const headLength = base.keeps ? 0 : Math.max(0, word.length - changing);
    const key = `${context} ${Math.min(headLength, shortestPart)} ${word.slice(headLength)} ${lemma?.slice(headLength)}`;
    let paradigm = base.keeps ? undefined : fit.paradigms.get(key);
    if (paradigm === undefined) {
      const endings: [string, Analysis][] = [];
      for (const [form, chain] of chainsOf(fit, word)) {
        const analysis = analysisOf(base, chain, form);
        if (analysis) endings.push([form.slice(headLength), analysis]);
      }
      paradigm = words.paradigm(endings);
      if (!base.keeps) fit.paradigms.set(key, paradigm);
    }
    words.addParadigm(word.slice(0, headLength), paradigm);
  }

  function addBase(base: Base): void {
    const { word, flags, prefix, kind, barred } = base;
    const bare = analysisOf(base, [], word);
    if (bare) words.addAnalysis(word, bare);
    const otherFlags = flags.filter((flag) => settingFlags.has(flag) || flag === prefix?.flag);
    const context = `${kind} ${barred} ${otherFlags} ${prefix ? [prefix.flag, prefix.add.length, !prefix.strip, prefix.next] : ""}`;
    for (const flag of prefix ? [...flags, ...prefix.next] : flags) {
      if (suffixes.has(flag)) addSuffixed(base, fitOf(flag, word), context);
    }
  }

  return (stem) => {
    addBase(stem);
    if (prefixes.size === 0) return;
    for (const flag of new Set([...stem.flags, ...stem.flags.flatMap(followers)])) {
      for (const prefix of prefixes.get(flag) ?? []) {
        if (!applies(prefix, stem.word, "startsWith")) continue;
        const prefixed = (word: string) => prefix.add + word.slice(prefix.strip.length);
        addBase({ ...stem, word: prefixed(stem.word), lemma: stem.lemma && prefixed(stem.lemma), prefix });
      }
    }
  };
}

function memoised<Result>(compute: (flag: string) => Result): (flag: string) => Result {
  const results = new Map<string, Result>();
  return (flag) => {
    if (!results.has(flag)) results.set(flag, compute(flag));
    return results.get(flag) as Result;
  };
}
