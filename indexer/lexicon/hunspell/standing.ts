import { ALONE, ANY_PART, FIRST_PART, LAST_PART, MIDDLE_PART } from "../analysis.js";
import type { Affix } from "./affixes.js";

/**
 * A word's standing is all that the flags of its stem and its affixes so far say of it, as bits. The lowest are the
 * compound roles that it has, and the next the same roles where they are barred. Forms of equal standing take further
 * suffixes alike.
 */
const BARRED_SHIFT = 4;
const ONLY_IN_COMPOUND = 1 << 8;
const FORBIDDEN = 1 << 9;
const PREFIXED = 1 << 10;
/** Neither the stem nor a suffix has yet had the prefix's flag. */
const PREFIX_UNLICENSED = 1 << 11;
/** The prefix, or the last of the stem and its suffixes, cannot do without another affix. */
const PREFIX_NEEDS_AFFIX = 1 << 12;
const NEEDS_AFFIX = 1 << 13;
const CIRCUMFIX_OPENED = 1 << 14;
const CIRCUMFIX_CLOSED = 1 << 15;
/** Only among the bits of a list of flags. */
const PERMITTED_INSIDE = 1 << 16;

const barred = (roles: number): number => roles << BARRED_SHIFT;
const CARRIED = ANY_PART | barred(ANY_PART) | ONLY_IN_COMPOUND;

const SETTINGS = {
  COMPOUNDFLAG: ANY_PART,
  COMPOUNDBEGIN: FIRST_PART,
  COMPOUNDMIDDLE: MIDDLE_PART,
  COMPOUNDEND: LAST_PART,
  COMPOUNDLAST: LAST_PART,
  COMPOUNDFORBIDFLAG: barred(ANY_PART),
  COMPOUNDPERMITFLAG: PERMITTED_INSIDE,
  ONLYINCOMPOUND: ONLY_IN_COMPOUND,
  FORBIDDENWORD: FORBIDDEN,
  NEEDAFFIX: NEEDS_AFFIX,
  PSEUDOROOT: NEEDS_AFFIX,
  CIRCUMFIX: CIRCUMFIX_CLOSED,
};

/** Drops the roles that are barred, so that more standings are equal. */
const reduced = (standing: number): number => standing & ~((standing >> BARRED_SHIFT) & ANY_PART);

export class Standings {
  private readonly bitsOfFlag = new Map<string, number>();
  private readonly bitsOfAffix = new Map<Affix, number>();

  constructor(settings: Map<string, string>) {
    for (const [name, bits] of Object.entries(SETTINGS)) {
      const flag = settings.get(name);
      if (flag) this.bitsOfFlag.set(flag, bits | (this.bitsOfFlag.get(flag) ?? 0));
    }
  }

  ofStem(flags: string[], barredRoles: number): number {
    return reduced((this.bitsOf(flags) & (CARRIED | NEEDS_AFFIX)) | barred(barredRoles));
  }

  withPrefix(standing: number, prefix: Affix, isLicensed: boolean): number {
    const bits = this.bitsAfter(prefix);
    return reduced(
      standing |
        PREFIXED |
        NEEDS_AFFIX |
        (bits & CARRIED) |
        (bits & PERMITTED_INSIDE ? 0 : barred(MIDDLE_PART | LAST_PART)) |
        (bits & NEEDS_AFFIX ? PREFIX_NEEDS_AFFIX : 0) |
        (bits & CIRCUMFIX_CLOSED ? CIRCUMFIX_OPENED : 0) |
        (isLicensed ? 0 : PREFIX_UNLICENSED),
    );
  }

  /** Undefined if no word has this suffix here. */
  withSuffix(standing: number, suffix: Affix, prefix?: Affix): number | undefined {
    const bits = this.bitsAfter(suffix);
    if (bits & FORBIDDEN || (prefix && !suffix.crossProduct)) return undefined;
    const licence = prefix && suffix.continuationFlags.includes(prefix.flag) ? PREFIX_UNLICENSED : 0;
    return reduced(
      (standing & ~NEEDS_AFFIX & ~licence) |
        (bits & (CARRIED | NEEDS_AFFIX | CIRCUMFIX_CLOSED)) |
        (bits & PERMITTED_INSIDE ? 0 : barred(FIRST_PART | MIDDLE_PART)),
    );
  }

  private bitsOf(flags: string[]): number {
    return flags.reduce((all, flag) => all | (this.bitsOfFlag.get(flag) ?? 0), 0);
  }

  private bitsAfter(affix: Affix): number {
    if (!this.bitsOfAffix.has(affix)) this.bitsOfAffix.set(affix, this.bitsOf(affix.continuationFlags));
    return this.bitsOfAffix.get(affix) as number;
  }
}

export const lacksLicence = (standing: number): boolean => (standing & PREFIX_UNLICENSED) !== 0;
export const isInCircumfix = (standing: number): boolean => (standing & CIRCUMFIX_OPENED) !== 0;

/** Where a word of this standing may stand: 0 if it is not finished. */
export function rolesOf(standing: number): number {
  const needsAffix = standing & NEEDS_AFFIX && (!(standing & PREFIXED) || standing & PREFIX_NEEDS_AFFIX);
  if (needsAffix || lacksLicence(standing) || isInCircumfix(standing) !== ((standing & CIRCUMFIX_CLOSED) !== 0))
    return 0;
  return (standing & ANY_PART) | (standing & ONLY_IN_COMPOUND ? 0 : ALONE);
}
