import type { Entry } from "../lexicon/lexicon.js";
import type { Clitic, CliticEnding, RuleSet } from "./rules/types.js";
import { hostSpellings, keepStress, markedSpellings, withoutAcute, withoutStressMarks } from "./stress.js";
import { wildcardTest } from "./wildcards.js";

/** A way to part a word into a host and a clitic. */
export interface CliticSplit extends CliticEnding {
  clitic: Clitic;
  /** The host as a word by itself, spelt as in the form. */
  word: string;
}

/** For a reader: "r+lo", where the host ends in r and the word in rlo. */
export function describeEnding({ modern, host }: CliticEnding): string {
  let shared = 0;
  while (shared < host.length && host[shared] === modern[shared]) shared++;
  return `${host}+${modern.slice(shared).replace(/^-/, "")}`;
}

/** A pack's clitics: the little words that are written onto the end of another, their host. */
export class Clitics {
  private readonly byOld = new Map<string, [Clitic, CliticEnding][]>();
  private readonly byModern = new Map<string, [Clitic, CliticEnding][]>();
  private readonly isHostLemma: (lemma: string) => boolean;
  private readonly paroxytone: string[];
  private longest = 0;

  constructor({ clitics, hosts, paroxytone }: RuleSet) {
    this.isHostLemma = hosts.length > 0 ? wildcardTest(hosts) : () => true;
    this.paroxytone = paroxytone;
    const add = (map: typeof this.byOld, key: string, clitic: Clitic, ending: CliticEnding): void => {
      map.set(key, [...(map.get(key) ?? []), [clitic, ending]]);
      this.longest = Math.max(this.longest, key.length);
    };
    for (const clitic of clitics) {
      for (const ending of clitic.endings) {
        add(this.byOld, ending.old, clitic, ending);
        if (ending.old === ending.modern) add(this.byModern, ending.modern, clitic, ending);
        else if (!this.byModern.get(ending.modern)?.some(([, { host }]) => host === ending.host))
          add(this.byModern, ending.modern, clitic, ending);
      }
    }
  }

  /** The ways to part an old form. Whether the host is a word is for the caller to find out. */
  splits(form: string): CliticSplit[] {
    return this.splitsBy(this.byOld, form).map((split) => ({ ...split, word: this.unstressed(split.word) }));
  }

  /** How a modern host and this split's clitic are written today, if the host has the ending for it. */
  join(host: string, split: CliticSplit): string | undefined {
    const isSuffix = split.clitic.kind === "suffix";
    const spelt = isSuffix ? withoutStressMarks(host) : host;
    if (!spelt.endsWith(split.host)) return undefined;
    const joined = spelt.slice(0, spelt.length - split.host.length) + split.modern;
    return this.paroxytone.length > 0 && !isSuffix ? keepStress(host, joined, this.paroxytone) : joined;
  }

  /** The hosts of a modern word, each with those of its entries that take clitics. */
  hosts(word: string, lookUp: (word: string) => Entry[]): { host: string; entries: Entry[] }[] {
    return this.splitsBy(this.byModern, word).flatMap((split) =>
      this.spellingsOfHost(split).flatMap((host) => {
        const entries = this.asHost(lookUp(host), split);
        return entries.length > 0 && this.join(host, split) === word ? [{ host, entries }] : [];
      }),
    );
  }

  asHost(entries: Entry[], { clitic }: CliticSplit): Entry[] {
    return clitic.kind === "suffix" ? entries : entries.filter(({ lemma }) => this.isHostLemma(lemma));
  }

  /** What is left of an unknown word without a `sure` clitic. */
  sureHost(word: string): string | undefined {
    return this.splitsBy(this.byModern, word).find(({ clitic }) => clitic.sure)?.word;
  }

  private spellingsOfHost({ word, clitic }: CliticSplit): string[] {
    if (clitic.kind === "suffix") return markedSpellings(word);
    return this.paroxytone.length > 0 ? hostSpellings(word) : [word];
  }

  /** The accent of díxole is the clitic's doing. That of llamóle is the verb's own, and that of decíale too. */
  private unstressed(host: string): string {
    return this.paroxytone.length === 0 || /[áéíóú][ns]?$|í[aeo]/.test(host) ? host : withoutAcute(host);
  }

  private splitsBy(endings: typeof this.byOld, word: string): CliticSplit[] {
    const splits: CliticSplit[] = [];
    for (let at = Math.max(1, word.length - this.longest); at < word.length; at++) {
      for (const [clitic, ending] of endings.get(word.slice(at)) ?? []) {
        const host = word.slice(0, at) + ending.host;
        if (host.length > 1 && clitic.left?.holdsAt(word, at) !== false) splits.push({ ...ending, clitic, word: host });
      }
    }
    return splits;
  }
}
