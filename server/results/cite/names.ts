/** A person as CSL has it: in two parts if those can be told, and otherwise as written. */
export type PersonName = { family: string; given: string } | { literal: string };

const PARTICLES = /^(de|du|des|la|le|van|von|der|den|ten|ter|del|della|di|da|dos|st\.?|saint) /i;
/** What a catalogue puts after a name. */
const HONORIFIC = /^(sir|dame|lord|lady|saint|mr|mrs|dr|jr|sr|gent|esq|captain|capt)\.?$/i;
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
    (!family.includes(" ") || PARTICLES.test(family) || !given.includes(" ") || /\d/.test(written));
  return isInverted ? { family, given } : { literal: parts.join(", ") || written };
}

/** Reads "Hawkins, Richard, Sir, 1562?-1622; Jane Doe". */
export function personNames(authors: string): PersonName[] {
  return authors
    .split(/;| \| /)
    .map((author) => author.trim())
    .filter(Boolean)
    .map(personName);
}

export const naturalOrder = (name: PersonName): string =>
  "literal" in name ? name.literal : `${name.given} ${name.family}`;

export const familyFirst = (name: PersonName): string =>
  "literal" in name ? name.literal : `${name.family}, ${name.given}`;
