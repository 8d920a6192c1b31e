/** A person as CSL has it: in two parts if those can be told, and otherwise as written. */
export type PersonName = { family: string; given: string; suffix?: string } | { literal: string };

const PARTICLES = /^(de|du|des|la|le|van|von|der|den|ten|ter|del|della|di|da|dos|st\.?|saint) /i;
/** What a catalogue puts after a name. */
const HONORIFIC = /^(sir|dame|lord|lady|saint|mr|mrs|dr|gent|esq|captain|capt)\.?$/i;
/** Tells a son from his father. */
const SUFFIX = /^(jr|sr|jun|sen)\.?$/i;
const RANK = /^(king|queen|emperor|pope|duke|earl|count|prince|bishop|roi|reine|duc|comte|könig|kaiser|of)(?: |$)/i;

/** A full stop after an initial belongs to it. */
const withoutStop = (text: string): string => text.replace(/(?<=\p{Ll}{2}|\])\.$/u, "");

function personName(written: string): PersonName {
  const parts = written
    .replace(/\([^)]*\)/g, "")
    .split(",")
    .map((part) => withoutStop(part.trim()))
    .filter((part, at) => part && (at === 0 || !(/\d/.test(part) || HONORIFIC.test(part))));
  const [family = written, given] = parts;
  const isInverted =
    given !== undefined &&
    /^\[?\p{Lu}/u.test(given) &&
    !RANK.test(given) &&
    !SUFFIX.test(given) &&
    (!family.includes(" ") || PARTICLES.test(family) || !given.includes(" ") || /\d/.test(written));
  const suffix = parts.slice(2).find((part) => SUFFIX.test(part));
  return isInverted
    ? { family, given, ...(suffix && { suffix: suffix.replace(/\.?$/, ".") }) }
    : { literal: parts.join(", ") || written };
}

/** "Smith, John and Doe, Jane" is two, but "East India and Levant Company" is one. */
function splitAtAnd(author: string): string[] {
  const names = author.split(/,? (?:and|&|et|und|ja) /);
  return names.every((name) => "family" in personName(name)) ? names : [author];
}

/** Reads "Hawkins, Richard, Sir, 1562?-1622; Jane Doe". */
export function personNames(authors: string): PersonName[] {
  return authors
    .split(/;| \| /)
    .map((author) => author.trim())
    .filter(Boolean)
    .flatMap(splitAtAnd)
    .map(personName);
}

export const naturalOrder = (name: PersonName): string =>
  "literal" in name ? name.literal : [name.given, name.family, name.suffix].filter(Boolean).join(" ");

export const familyFirst = (name: PersonName): string =>
  "literal" in name ? name.literal : [name.family, name.given, name.suffix].filter(Boolean).join(", ");
