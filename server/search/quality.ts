import type { Document } from "../../indexer/store/documents.js";

/** With less damage than this, what is missed is within the error of the spelling itself. */
const MIN_NOTED_DAMAGE = 0.05;

/** The estimated share of these documents' words that are undamaged; null if none has an estimate. */
export function qualityOf(documents: Document[]): number | null {
  let [words, undamaged] = [0, 0];
  for (const document of documents) {
    if (document.quality === null) continue;
    words += document.words;
    undamaged += document.words * document.quality;
  }
  return words > 0 ? Math.round((1000 * undamaged) / words) / 1000 : null;
}

export const asPercent = (share: number): string => `${Math.round(100 * share)}%`;

export function damageNotices(documents: Document[]): string[] {
  const damage = 1 - (qualityOf(documents) ?? 1);
  if (damage < MIN_NOTED_DAMAGE) return [];
  return [
    `About ${asPercent(damage)} of the words in these texts seem damaged by recognition. Olim cannot read them all, so the true total may be higher.`,
  ];
}

/** Hits are missed where the text is bad, so a count can rise and fall with its quality alone. */
export function trendNotices(periods: { from: number; to: number; quality: number | null }[]): string[] {
  const rated = periods.flatMap(({ from, to, quality }) =>
    quality === null ? [] : [{ years: from === to ? `${from}` : `${from}–${to}`, quality }],
  );
  rated.sort((a, b) => a.quality - b.quality);
  const [worst, best] = [rated[0], rated[rated.length - 1]];
  if (rated.length < 2 || best.quality - worst.quality < MIN_NOTED_DAMAGE) return [];
  const range = `${asPercent(worst.quality)} of the words seem undamaged in ${worst.years}, and ${asPercent(best.quality)} in ${best.years}`;
  return [`The periods differ in the quality of their texts: ${range}. A trend may be an artefact of that.`];
}

/** Whether quality is worth showing: a collection of clean editions is spared its column and its controls. */
export function hasDamage(documents: Document[]): boolean {
  return documents.some(({ quality }) => quality !== null && quality < 0.98);
}
