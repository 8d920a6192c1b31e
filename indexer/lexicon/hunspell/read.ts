import { OlimError } from "../../errors.js";
import { formOf, plain } from "../../text/fold.js";
import { FIRST_PART, LAST_PART, MIDDLE_PART } from "../analysis.js";
import { isOneWord, linesOf, readBytes, readText } from "../formats/text.js";
import { affixFileOf } from "../sources.js";
import type { ResolvedSource } from "../spec.js";
import type { WordCollector } from "../word-collector.js";
import { type Affix, type Affixes, parseAffixes, withoutLetters } from "./affixes.js";
import { StemExpander } from "./expand.js";

/** Hungarian's dictionary needs a quarter of this. */
const MAX_ENDINGS = 10_000_000;

/** With more pairs of suffixes than this, it takes too long to lead each back to the entry. */
const MAX_SUFFIX_PAIRS = 2_500_000;

/** Adds every form of a Hunspell dictionary, and returns the most parts that it allows a compound, if it says. */
export async function readHunspell(source: ResolvedSource, words: WordCollector): Promise<number | undefined> {
  const affixFile = affixFileOf(source.file);
  const encoding = source.encoding ?? declaredEncoding(affixFile);
  const affixes = parseAffixes(await readText({ ...source, encoding, file: affixFile }), source.skipFlags);
  const [count, ...lines] = linesOf(await readText({ ...source, encoding }));
  if (!/^\s*\d+/.test(count ?? "")) {
    throw new OlimError(
      "bad_pack",
      `${source.file} is not a Hunspell dictionary, which starts with its number of words. For plain words, use the format "list".`,
    );
  }
  const { settings } = affixes;
  const ignored = [...(settings.get("IGNORE") ?? "")];
  const shortestPart = source.shortestPart ?? Math.max(1, Number(settings.get("COMPOUNDMIN") ?? 3) || 1);
  const boundForms = Object.entries(source.boundForms ?? {});
  const endingsLimit = words.endingsBuilt + MAX_ENDINGS;
  const partFlagsOf = addedPartFlags(affixes, source);
  const expander = new StemExpander(affixes, words, { shortestPart, derives: derivationTest(affixes, source) });
  for (const line of lines) {
    const [, entry, fields] = /^(.*?)(\t.*| +\w\w:.*)?$/s.exec(line) as RegExpExecArray;
    const [escaped, flagField = ""] = entry.trim().split(/(?<!\\)\//);
    const written = withoutLetters(escaped.replaceAll("\\/", "/"), ignored);
    if (!isOneWord(written)) continue;
    const flags = [...affixes.flagsOf(flagField.split(" ")[0]), ...partFlagsOf(entry)];
    const word = plain(formOf(written));
    const kind = words.nameFlagOf(written);
    if (flags.includes(settings.get("FORBIDDENWORD") ?? "")) {
      words.forbid(word, kind);
      continue;
    }
    const stated = /\bst:(\S+)/.exec(affixes.morphology[Number(fields)] ?? fields ?? "")?.[1];
    const lemma =
      source.stems === false || source.notLemmas?.test(entry) ? undefined : plain(formOf(stated ?? written));
    let barredRoles = source.notFirst?.test(written) ? FIRST_PART | MIDDLE_PART : 0;
    if (source.notLast?.test(written)) barredRoles |= LAST_PART | MIDDLE_PART;
    const keeps = source.skip?.test(written) ? keepsUnskipped(written, source.skip) : undefined;
    expander.add({ word, flags, kind, barredRoles, lemma, keeps });
    if (words.endingsBuilt > endingsLimit) {
      const cure = 'Leave some flags out with "skipFlags", or use a word list.';
      throw new OlimError("over_limit", `${source.file} makes too many different endings to compile. ${cure}`);
    }
    for (const [ending, bound] of keeps || kind ? [] : boundForms) {
      if (word.endsWith(ending)) words.addAnalysis(word.slice(0, -ending.length) + bound, [FIRST_PART | MIDDLE_PART]);
    }
    if (word.includes("œ")) expander.add({ word: word.replaceAll("œ", "oe"), flags, kind, barredRoles, lemma, keeps });
  }
  expander.finish();
  return Number(settings.get("COMPOUNDWORDMAX")) || undefined;
}

/** The compound flags that the pack adds to an entry. A dictionary that has none is given flags that no file can hold. */
function addedPartFlags({ settings }: Affixes, { asFirst, asLast }: ResolvedSource): (entry: string) => string[] {
  const patterns = { COMPOUNDBEGIN: asFirst, COMPOUNDMIDDLE: asFirst, COMPOUNDEND: asLast };
  const added = Object.entries(patterns).flatMap(([setting, pattern]) => {
    if (!pattern) return [];
    const flag = settings.get(setting) || `\n${setting}`;
    settings.set(setting, flag);
    return { flag, pattern };
  });
  return (entry) => added.filter(({ pattern }) => pattern.test(entry)).map(({ flag }) => flag);
}

/** Which suffixes make a new lemma: those named, or else, in a dictionary like Hungarian's, those that take more suffixes. */
function derivationTest({ suffixes }: Affixes, { derivations }: ResolvedSource): (suffix: Affix) => boolean {
  if (derivations) return ({ flag }) => derivations.includes(flag);
  const followers = ({ continuationFlags }: Affix): number =>
    continuationFlags.reduce((sum, flag) => sum + (suffixes.get(flag)?.length ?? 0), 0);
  const pairs = [...suffixes.values()].flat().reduce((sum, suffix) => sum + followers(suffix), 0);
  return pairs > MAX_SUFFIX_PAIRS ? (suffix) => followers(suffix) > 0 : () => false;
}

/** Spellcheckers derive real words from any entry that fits (her from he), so a skipped entry's forms may stay. */
function keepsUnskipped(written: string, skip: RegExp): (form: string) => boolean {
  const word = formOf(written);
  return (form) => !skip.test(form.replace(word, () => written)) && (word === written || form.includes(word));
}

/** Hunspell's default is Latin-1, and it has names of its own for a few encodings. */
function declaredEncoding(affixFile: string): string {
  const text = readBytes(affixFile).toString("latin1");
  const name = /^(?:ï»¿)?SET[ \t]+(\S+)/m.exec(text)?.[1] ?? "ISO8859-1";
  return name.replace(/^microsoft-/i, "").replace(/^TIS620.*/i, "tis620");
}
