/** What a token, or a run of tokens, may have been before recognition damaged it. */
export interface Restoration {
  /** A plain old spelling, with a space between words that were run together. Empty for a piece of a split word. */
  restored: string;
  p: number;
}

/** As `forms.damage` stores them: "same:0.9|fane:0.05". */
export function encodeDamage(restorations: Restoration[]): string {
  return restorations.map(({ restored, p }) => `${restored}:${p}`).join("|");
}

export function decodeDamage(damage: string): Restoration[] {
  if (damage === "") return [];
  return damage.split("|").map((item) => {
    const colon = item.lastIndexOf(":");
    return { restored: item.slice(0, colon), p: Number(item.slice(colon + 1)) };
  });
}

/** The probability that there is any damage. */
export function damageProbability(restorations: Restoration[]): number {
  return Math.min(
    1,
    restorations.reduce((sum, { p }) => sum + p, 0),
  );
}
