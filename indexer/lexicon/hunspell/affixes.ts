import { memoize } from "../../memoize.js";
import { formOf, plain } from "../../text/fold.js";

export interface Affix {
  flag: string;
  strip: string;
  add: string;
  /** A pattern for each of the stem's last letters, or of its first for a prefix. */
  condition: RegExp[];
  /** Whether it combines with an affix at the other end. */
  crossProduct: boolean;
  /** The flags that the affixed word carries. */
  continuationFlags: string[];
}

/** What an .aff file says about which words exist. Its advice on suggestions is passed over. */
export interface Affixes {
  prefixes: Map<string, Affix[]>;
  suffixes: Map<string, Affix[]>;
  /** The one-line settings, such as NEEDAFFIX and COMPOUNDMIN. */
  settings: Map<string, string>;
  flagsOf(field: string): string[];
  /** The morphological fields that an AM number stands for. */
  morphology: string[];
}

export function parseAffixes(text: string, skipFlags: string[] = []): Affixes {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim().split(/[ \t]+/));
  const settings = new Map(lines.map(([name, value = ""]) => [name, value]));
  const table = (name: string) => lines.filter((fields) => fields[0] === name).map((fields) => fields.slice(1));
  // A table's first line is its length, so aliases count from 1.
  const aliases = table("AF");
  const flagsOf = (field: string) => {
    const flags = aliases.length > 0 && /^\d+$/.test(field) ? (aliases[Number(field)]?.[0] ?? "") : field;
    return splitFlags(flags, settings.get("FLAG")).filter((flag) => !skipFlags.includes(flag));
  };
  const ignored = [...(settings.get("IGNORE") ?? "")];
  const letters = (field: string) => (field === "0" ? "" : plain(formOf(withoutLetters(field, ignored))));

  const patternOf = memoize(Infinity, (source: string) => new RegExp(source));

  const groupsOf = (kind: "PFX" | "SFX") => {
    const groups = new Map<string, Affix[]>();
    const crossing = new Map<string, boolean>();
    for (const [flag, strip, addition, condition = "."] of table(kind)) {
      if (addition === undefined) continue;
      if (/^[YN]$/.test(strip) && /^\d+$/.test(addition)) {
        crossing.set(flag, strip === "Y");
        continue;
      }
      const [add, next = ""] = addition.split("/");
      if (!groups.has(flag)) groups.set(flag, []);
      groups.get(flag)?.push({
        flag,
        strip: letters(strip),
        add: letters(add),
        condition: conditionLetters(condition).map(patternOf),
        crossProduct: crossing.get(flag) ?? false,
        continuationFlags: flagsOf(next),
      });
    }
    return groups;
  };
  const morphology = table("AM").map((fields) => fields.join(" "));
  return { prefixes: groupsOf("PFX"), suffixes: groupsOf("SFX"), settings, flagsOf, morphology };
}

export function withoutLetters(word: string, letters: string[]): string {
  return letters.reduce((rest, letter) => rest.replaceAll(letter, ""), word);
}

function splitFlags(field: string, type: string | undefined): string[] {
  if (type === "long") return field.match(/../g) ?? [];
  if (type === "num") return field.match(/\d+/g) ?? [];
  return [...field];
}

/** One pattern for each letter of a condition, in which only brackets and the full stop are special. */
function conditionLetters(condition: string): string[] {
  if (condition === ".") return [];
  const escaped = (letters: string) => letters.replace(/[\\^$.*+?()[\]{}|-]/g, "\\$&");
  // Dutch dictionaries write ij as one letter, which stems have lost by now.
  const spelt = condition
    .normalize("NFC")
    .replace(/ĳ(?=[^[]*\])/g, "j")
    .replaceAll("ĳ", "ij");
  return (spelt.match(/\[[^\]]*\]|./g) ?? []).map((part) => {
    if (part.length === 1) return part === "." ? "." : escaped(formOf(part));
    // Stems are in lower case by now, so [^A] must not come to exclude a.
    if (part[1] === "^") return `[^${escaped(part.slice(2, -1))}]`;
    return `[${escaped(formOf(part.slice(1, -1)))}]`;
  });
}
