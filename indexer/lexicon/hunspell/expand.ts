import { memoize } from "../../memoize.js";
import { ALONE, ANY_PART, rewriteOf } from "../analysis.js";
import type { Branches, WordCollector } from "../word-collector.js";
import type { Affix, Affixes } from "./affixes.js";
import { isInCircumfix, lacksLicence, rolesOf, Standings } from "./standing.js";
import { type SuffixGroup, SuffixTree } from "./suffix-tree.js";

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

/** A stem with the affixes that it has so far. */
interface Form {
  stem: Stem;
  word: string;
  lemma?: string;
  standing: number;
  prefix?: Affix;
  /** The length of the prefix, if it is not yet in `word`. */
  pending: number;
}

/** Prefixes that differ only in their letters, and the forms that may follow any of them. */
interface PrefixClass {
  prefixes: Affix[];
  forms: Branches;
}

/** What stems with the same flags and the same last letters have in common. */
interface Shape {
  groups: SuffixGroup[];
  /** How many last letters the suffixes may change or depend on. */
  depth: number;
  /** All that may follow the other letters, by prefix. */
  paradigms: Map<Affix | undefined, number>;
  prefixClasses?: PrefixClass[];
}

type Branch = [head: string, paradigm: number];

export interface ExpanderOptions {
  shortestPart: number;
  /** Whether a suffix makes a word with a lemma of its own. */
  derives?(suffix: Affix): boolean;
}

const DEAD = 0;

/**
 * Adds every form of each stem, with up to two suffixes and one prefix. Hungarian has billions, so few are spelt out.
 * What a flag's suffixes make depends on a few last letters, so their endings are built once and shared between stems,
 * and a second suffix's between first ones. Likewise the stems that take a class of prefixes are built once for all.
 */
export class StemExpander {
  private readonly standings: Standings;
  private readonly trees: Map<string, SuffixTree>;
  private readonly paradigms = new Map<SuffixGroup, Map<string, number>>();
  private readonly shapes = new Map<string, Shape>();
  private readonly prefixClasses = new Map<string, PrefixClass[]>();

  constructor(
    private readonly affixes: Affixes,
    private readonly words: WordCollector,
    private readonly options: ExpanderOptions,
  ) {
    const { settings, suffixes, prefixes } = affixes;
    this.standings = new Standings(settings);
    this.trees = new Map([...suffixes].map(([flag, own]) => [flag, new SuffixTree(own, settings.has("FULLSTRIP"))]));
    for (const [flag, own] of prefixes) this.prefixClasses.set(flag, this.classesOf(own));
  }

  add(stem: Stem): void {
    const { word, lemma, flags } = stem;
    const bare = { stem, word, lemma, standing: this.standings.ofStem(flags, stem.barredRoles), pending: 0 };
    const shape = this.shapeOf(bare);
    this.words.addParadigm(...this.inflected(bare, shape));
    if (this.prefixClasses.size === 0) return;
    shape.prefixClasses ??= [...new Set([...flags, ...flags.flatMap(this.prefixFlagsAfter)])].flatMap(
      (flag) => this.prefixClasses.get(flag) ?? [],
    );
    for (const alike of shape.prefixClasses) this.addPrefixed(bare, shape, alike);
  }

  /** Call it after the last stem. */
  finish(): void {
    for (const { prefixes, forms } of [...this.prefixClasses.values()].flat()) {
      const paradigm = this.words.branch([...forms]);
      for (const { add } of prefixes) this.words.addParadigm(add, paradigm);
    }
  }

  private classesOf(prefixes: Affix[]): PrefixClass[] {
    const classes = new Map<string, PrefixClass>();
    for (const prefix of prefixes) {
      const { strip, add, condition, continuationFlags } = prefix;
      const isHalf = isInCircumfix(this.standings.withPrefix(0, prefix, true));
      const length = isHalf ? add.length : Math.min(add.length, this.options.shortestPart);
      const key = [strip, length, condition, continuationFlags].join("/");
      if (!classes.get(key)?.prefixes.push(prefix)) classes.set(key, { prefixes: [prefix], forms: new Map() });
    }
    return [...classes.values()];
  }

  private addPrefixed(bare: Form, shape: Shape, { prefixes, forms }: PrefixClass): void {
    const { stem, word, lemma } = bare;
    const [{ flag, strip, add, condition }] = prefixes;
    const leavesEnough = word.length > strip.length || this.affixes.settings.has("FULLSTRIP");
    if (!leavesEnough || !word.startsWith(strip) || !condition.every((letter, at) => letter.test(word.charAt(at))))
      return;
    const standing = this.standings.withPrefix(bare.standing, prefixes[0], stem.flags.includes(flag));
    if (strip === "" && !stem.keeps) {
      const form = { stem, word, lemma, standing, prefix: prefixes[0], pending: add.length };
      // The prefix's own suffixes may reach further into the stem.
      const hasSuffixes = prefixes[0].continuationFlags.some((next) => this.trees.has(next));
      this.words.addBranch(forms, ...this.inflected(form, hasSuffixes ? this.shapeOf(form) : shape));
      return;
    }
    for (const prefix of prefixes) {
      const attach = (own: string): string => prefix.add + own.slice(strip.length);
      const form = { stem, word: attach(word), lemma: lemma && attach(lemma), standing, prefix, pending: 0 };
      this.words.addParadigm(...this.inflected(form, this.shapeOf(form)));
    }
  }

  private shapeOf(form: Form): Shape {
    const { stem, word, prefix } = form;
    const flags = prefix ? [...stem.flags, ...prefix.continuationFlags] : stem.flags;
    const groups = flags.flatMap((flag) => this.trees.get(flag)?.groupFor(word) ?? []);
    const depth = stem.keeps ? word.length : Math.min(word.length, Math.max(0, ...groups.map(this.depthOf)));
    const key = `${flags.join(" ")}/${groups.map(({ number }) => number)}/${this.keyOf(form, word.length - depth)}`;
    const shape = (!stem.keeps && this.shapes.get(key)) || { groups, depth, paradigms: new Map() };
    if (!stem.keeps) this.shapes.set(key, shape);
    return shape;
  }

  /** A stem, perhaps with a prefix, and all that its suffixes make of it. */
  private inflected(form: Form, { groups, depth, paradigms }: Shape): Branch {
    const { word, prefix } = form;
    const headLength = word.length - depth;
    let paradigm = paradigms.get(prefix);
    if (paradigm === undefined) {
      const suffixed = prefix?.crossProduct === false ? [] : groups.map((group) => this.suffixed(form, group, true));
      paradigm = this.paradigmOf([[word, this.leafOf(form)], ...suffixed], headLength);
      paradigms.set(prefix, paradigm);
    }
    return [word.slice(0, headLength), paradigm];
  }

  private paradigmOf(branches: Branch[], headLength: number): number {
    return this.words.branch(branches.map(([head, rest]) => [head.slice(headLength), rest]));
  }

  /** Equal for two forms if the same suffixes give them the same endings after their heads, with the same analyses. */
  private keyOf(form: Form, headLength: number): string {
    const { stem, word, lemma, standing, prefix, pending } = form;
    let shared = 0;
    while (shared < headLength && word[shared] === lemma?.[shared]) shared++;
    const toLemma =
      lemma === undefined ? "" : `${headLength - shared} ${inflectionalPrefixOf(form)} ${lemma.slice(shared)}`;
    const length = headLength === 0 ? -pending : Math.min(pending + headLength, this.options.shortestPart);
    const awaited = lacksLicence(standing) ? prefix?.flag : "";
    return `${standing} ${stem.kind} ${awaited} ${length} ${word.slice(headLength)} ${toLemma}`;
  }

  private leafOf(form: Form): number {
    const { stem, word, lemma, standing, pending } = form;
    const roles = rolesOf(standing) & (pending + word.length < this.options.shortestPart ? ALONE : ALONE | ANY_PART);
    if (roles === 0 || word === "" || stem.keeps?.(word) === false) return DEAD;
    if (lemma === undefined) return this.words.leaf([roles | stem.kind]);
    const rewrite = rewriteOf(word, lemma);
    const cutAtStart = inflectionalPrefixOf(form);
    if (cutAtStart > 0) rewrite.push(cutAtStart);
    return this.words.leaf([roles | stem.kind, rewrite]);
  }

  private suffixed(form: Form, group: SuffixGroup, isFirst: boolean): Branch {
    const { stem, word } = form;
    const headLength = stem.keeps ? 0 : Math.max(0, word.length - (isFirst ? this.depthOf(group) : group.longestStrip));
    const key = `${+isFirst} ${this.keyOf(form, headLength)}`;
    if (!this.paradigms.has(group)) this.paradigms.set(group, new Map());
    const known = stem.keeps ? undefined : this.paradigms.get(group);
    let paradigm = known?.get(key);
    if (paradigm === undefined) {
      paradigm = this.paradigmOf(
        group.suffixes.flatMap((suffix) => this.withSuffix(form, suffix, isFirst)),
        headLength,
      );
      known?.set(key, paradigm);
    }
    return [word.slice(0, headLength), paradigm];
  }

  private withSuffix(before: Form, suffix: Affix, isFirst: boolean): Branch[] {
    const { stem, prefix, pending } = before;
    const standing = this.standings.withSuffix(before.standing, suffix, prefix);
    if (standing === undefined) return [];
    const word = before.word.slice(0, before.word.length - suffix.strip.length) + suffix.add;
    const lemma = before.lemma !== undefined && this.options.derives?.(suffix) ? word : before.lemma;
    const form = { stem, word, lemma, standing, prefix, pending };
    const branches: Branch[] = [[word, this.leafOf(form)]];
    for (const flag of isFirst ? suffix.continuationFlags : []) {
      const group = this.trees.get(flag)?.groupFor(word);
      if (group?.suffixes.length) branches.push(this.suffixed(form, group, false));
    }
    return branches.filter(([, paradigm]) => paradigm !== DEAD);
  }

  /** How many of a stem's last letters bear on the forms that these suffixes and their followers make. */
  private readonly depthOf = memoize(Infinity, (group: SuffixGroup) =>
    group.suffixes.reduce((most, { strip, add, continuationFlags }) => {
      const behind = continuationFlags.map((flag) => this.trees.get(flag)?.lookBehind(add) ?? 0);
      return Math.max(most, strip.length + Math.max(0, ...behind));
    }, 0),
  );

  /** The prefixes that some suffix of this flag allows. */
  private readonly prefixFlagsAfter = memoize(Infinity, (flag: string) => {
    const carried = new Set(this.affixes.suffixes.get(flag)?.flatMap((suffix) => suffix.continuationFlags));
    return [...carried].filter((next) => this.prefixClasses.has(next));
  });
}

/** The length of a prefix that the lemma lacks. Half of a circumfix is inflection, and any other makes a new lemma. */
function inflectionalPrefixOf({ standing, prefix }: Form): number {
  return isInCircumfix(standing) && prefix?.strip === "" ? prefix.add.length : 0;
}
