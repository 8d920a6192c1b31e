import { skeletonOf } from "../spelling/model/letter-prior.js";
import { formOf, plain } from "../text/fold.js";

export function editDistance(a: string, b: string): number {
  if (a === b) return 0;
  const row = new Int32Array(b.length + 1).map((_, at) => at);
  for (let i = 1; i <= a.length; i++) {
    let diagonal = row[0]++;
    for (let j = 1; j <= b.length; j++) {
      const swapped = diagonal + Number(a[i - 1] !== b[j - 1]);
      diagonal = row[j];
      row[j] = Math.min(swapped, row[j] + 1, row[j - 1] + 1);
    }
  }
  return row[b.length];
}

/** A word's letters, reduced to what its spellings tend to share. */
export function wordSkeleton(word: string): string {
  return skeletonOf(plain(formOf(word)).replace(/[\s'-]/g, ""));
}

/** Whether two skeletons could be spellings of one word. */
export function areAlike(a: string, b: string): boolean {
  return editDistance(a, b) * 2 <= Math.max(a.length, b.length);
}
