import { memoize } from "../../memoize.js";
import { ALONE, ANY_PART, type Analysis, FIRST_PART, LAST_PART, MIDDLE_PART, rewriteOf } from "../analysis.js";
import type { WordCollector } from "../word-collector.js";
import type { Affix, Affixes } from "./affixes.js";

export interface Stem {
  word: string;
  flags: string[];
  /** NAME or 0. */
  kind: number;
  /** The compound roles that the pack forbids to it and its forms. */
  barredRoles: number;
  /** Undefined if the dictionary's stems are not lemmas. */
  lemma?: string;
  /** Filters the forms. A stem with a filter shares no paradigm with others. */
  keeps?: (form: string) => boolean;
}

/** A stem with one of its prefixes, or with none. */
interface Base extends Stem {
  prefix?: Affix;
}

/** Some suffixes that apply together, with the paradigms built of them so far. */
interface SuffixGroup {
  suffixes: Affix[];
  /** How many of a stem's last letters bear on the forms. */
  depth: number;
  paradigms: Map<string, number>;
}

/**
 * Gives a function that adds every form of a stem: with up to two suffixes and one prefix. What a suffix flag makes
 * depends only on the last few letters, so those forms are built once and shared between stems.
 */
export function stemExpander(affixes: Affixes, words: WordCollector, shortestPart: number): (stem: Stem) => void {
  const { prefixes, suffixes, settings } = affixes;
  const has = (flags: string[] | undefined, setting: string) => flags?.includes(settings.get(setting) ?? "") ?? false;
  const suffixesOf = (flag: string) => suffixes.get(flag) ?? [];
  const followers = memoize(Infinity, (flag: string) => [
    ...new Set(suffixesOf(flag).flatMap((suffix) => suffix.continuationFlags)),
  ]);
  const reach = memoize(Infinity, (flag: string) =>
    suffixesOf(flag).reduce((most, suffix) => Math.max(most, suffix.reach), 0),
  );
  const settingFlags = new Set(
    [...settings].flatMap(([name, flag]) => (/COMPOUND|NEEDAFFIX|PSEUDOROOT/.test(name) ? flag : [])),
  );
  const groups = new Map<string, SuffixGroup>();
  const groupsByTail = new Map<string, SuffixGroup>();

  function applies(affix: Affix, word: string, edge: "startsWith" | "endsWith"): boolean {
    const leavesEnough = word.length > affix.strip.length || settings.has("FULLSTRIP");
    return leavesEnough && word[edge](affix.strip) && affix.condition.test(word);
  }

  /** Whether these affixes make a finished word together. */
  function isComplete({ flags, prefix }: Base, chain: Affix[]): boolean {
    const needsMore = (carried?: string[]) => has(carried, "NEEDAFFIX") || has(carried, "PSEUDOROOT");
    if (
      has(prefix?.continuationFlags, "CIRCUMFIX") !== chain.some((suffix) => has(suffix.continuationFlags, "CIRCUMFIX"))
    )
      return false;
    if (chain.some((suffix) => has(suffix.continuationFlags, "FORBIDDENWORD"))) return false;
    if (!prefix) return !needsMore(chain.at(-1)?.continuationFlags ?? flags);
    if (chain.length === 0) return flags.includes(prefix.flag) && !needsMore(prefix.continuationFlags);
    const isAllowed =
      flags.includes(prefix.flag) || chain.some((suffix) => suffix.continuationFlags.includes(prefix.flag));
    const bothNeedMore = needsMore(prefix.continuationFlags) && needsMore(chain.at(-1)?.continuationFlags);
    return isAllowed && !bothNeedMore && prefix.crossProduct && chain.every((suffix) => suffix.crossProduct);
  }

  function rolesOf({ flags, prefix, barredRoles }: Base, chain: Affix[]): number {
    const carried = (setting: string) =>
      has(flags, setting) ||
      has(prefix?.continuationFlags, setting) ||
      chain.some((suffix) => has(suffix.continuationFlags, setting));
    let roles = carried("COMPOUNDFLAG") ? ANY_PART : 0;
    if (carried("COMPOUNDBEGIN")) roles |= FIRST_PART;
    if (carried("COMPOUNDMIDDLE")) roles |= MIDDLE_PART;
    if (carried("COMPOUNDEND") || carried("COMPOUNDLAST")) roles |= LAST_PART;
    // An affix may stand inside a compound only with COMPOUNDPERMITFLAG.
    if (chain.some((suffix) => !has(suffix.continuationFlags, "COMPOUNDPERMITFLAG"))) roles &= LAST_PART;
    if (prefix && !has(prefix.continuationFlags, "COMPOUNDPERMITFLAG")) roles &= FIRST_PART;
    if (carried("COMPOUNDFORBIDFLAG")) roles = 0;
    roles &= ~barredRoles;
    return carried("ONLYINCOMPOUND") ? roles : roles | ALONE;
  }

  function analysisOf(base: Base, chain: Affix[], form: string): Analysis | undefined {
    if (form === "" || base.keeps?.(form) === false || !isComplete(base, chain)) return undefined;
    const { lemma } = base;
    const roles = rolesOf(base, chain) & (form.length < shortestPart ? ALONE : ALONE | ANY_PART);
    if (roles === 0) return undefined;
    if (lemma === undefined) return [roles | base.kind];
    const rewrite = rewriteOf(form, lemma);
    // Half of a circumfix is inflection. Any other prefix makes a new lemma.
    if (has(base.prefix?.continuationFlags, "CIRCUMFIX") && base.prefix?.strip === "")
      rewrite.push(base.prefix.add.length);
    return [roles | base.kind, rewrite];
  }

  /** The suffixes of a flag that apply to a word. Equal lists are one object. */
  function suffixGroupOf(flag: string, word: string): SuffixGroup {
    const key = `${flag} ${word.slice(Math.max(0, word.length - reach(flag) - 1))}`;
    let group = groupsByTail.get(key);
    if (!group) {
      const fitting = suffixesOf(flag).filter((suffix) => applies(suffix, word, "endsWith"));
      const name = `${flag} ${fitting.map((suffix) => suffixesOf(flag).indexOf(suffix))}`;
      group = groups.get(name) ?? { suffixes: fitting, depth: depthOf(fitting), paradigms: new Map() };
      groups.set(name, group);
      groupsByTail.set(key, group);
    }
    return group;
  }

  function depthOf(fitting: Affix[]): number {
    return Math.max(
      0,
      ...fitting.map(({ strip, continuationFlags }) => strip.length + Math.max(0, ...continuationFlags.map(reach))),
    );
  }

  function* chainsOf(group: SuffixGroup, word: string): Generator<[form: string, chain: Affix[]]> {
    const attach = (stem: string, { strip, add }: Affix) => stem.slice(0, stem.length - strip.length) + add;
    for (const first of group.suffixes) {
      const form = attach(word, first);
      yield [form, [first]];
      for (const flag of first.continuationFlags.filter((next) => suffixes.has(next))) {
        for (const second of suffixGroupOf(flag, form).suffixes) yield [attach(form, second), [first, second]];
      }
    }
  }

  function addSuffixed(base: Base, group: SuffixGroup, context: string): void {
    const { word, lemma } = base;
    const changing = Math.max(group.depth, lemma === undefined ? 0 : rewriteOf(word, lemma)[0]);
    const headLength = base.keeps ? 0 : Math.max(0, word.length - changing);
    const key = `${context} ${Math.min(headLength, shortestPart)} ${word.slice(headLength)} ${lemma?.slice(headLength)}`;
    let paradigm = base.keeps ? undefined : group.paradigms.get(key);
    if (paradigm === undefined) {
      const endings: [string, Analysis][] = [];
      for (const [form, chain] of chainsOf(group, word)) {
        const analysis = analysisOf(base, chain, form);
        if (analysis) endings.push([form.slice(headLength), analysis]);
      }
      paradigm = words.paradigm(endings);
      if (!base.keeps) group.paradigms.set(key, paradigm);
    }
    words.addParadigm(word.slice(0, headLength), paradigm);
  }

  function addBase(base: Base): void {
    const { word, flags, prefix, kind, barredRoles } = base;
    const bare = analysisOf(base, [], word);
    if (bare) words.addAnalysis(word, bare);
    const otherFlags = flags.filter((flag) => settingFlags.has(flag) || flag === prefix?.flag);
    const context = `${kind} ${barredRoles} ${otherFlags} ${prefix ? [prefix.flag, prefix.add.length, !prefix.strip, prefix.continuationFlags] : ""}`;
    for (const flag of prefix ? [...flags, ...prefix.continuationFlags] : flags) {
      if (suffixes.has(flag)) addSuffixed(base, suffixGroupOf(flag, word), context);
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
