/** Where in a word a confusion stands. Long s never ends a word, and handwriting drops its last letters. */
export enum Place {
  Start,
  Middle,
  End,
}

export function placeOf(start: number, end: number, length: number): Place {
  if (start === 0) return Place.Start;
  return end === length ? Place.End : Place.Middle;
}

/** Some letters of a true word, and what the recogniser made of them. Either may be empty. */
export interface Confusion {
  readonly truth: string;
  readonly seen: string;
  readonly place: Place;
  /** The same for the same letters at any place. */
  readonly pair: number;
}

const interned = new Map<string, Confusion[]>();

/** Equal confusions are one object, so that they can be looked up without comparing strings. */
export function confusionOf(truth: string, seen: string, place: Place): Confusion {
  const key = `${truth}\t${seen}`;
  let byPlace = interned.get(key);
  if (!byPlace) {
    byPlace = [Place.Start, Place.Middle, Place.End].map((place) => ({ truth, seen, place, pair: interned.size }));
    interned.set(key, byPlace);
  }
  return byPlace[place];
}

export const LOST_SPACE: Confusion = confusionOf(" ", "", Place.Middle);
