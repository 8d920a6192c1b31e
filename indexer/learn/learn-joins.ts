import type { LearnedJoin } from "../spelling/model/model.js";
import { MAX_JOINED } from "../spelling/rules/types.js";
import type { TokeniserOptions } from "../text/tokenise.js";
import type { AlignedRow, AlignedUnit } from "./aligned-rows.js";
import { tally } from "./examples.js";

/** Words that are joined less often than this are better searched apart. */
const MIN_SHARE = 0.1;

type Joined = Pick<LearnedJoin, "old" | "modern">;

/** Old words that became one, and neighbours that gained or lost a hyphen. */
function joinsIn(units: AlignedUnit[]): Joined[] {
  return units.flatMap(({ old, forms, modern, alike, oldGap, modernGap }, at): Joined[] => {
    if (modern === undefined || old.includes(",")) return [];
    if (forms.length > 1) return [{ old, modern }];
    const next = units[at + 1];
    const regapped = ["- ", " -"].includes(oldGap + modernGap);
    if (!regapped || !alike || !next?.alike || next.modern === undefined || next.forms.length > 1) return [];
    return [{ old: old + oldGap + next.old, modern: modern + modernGap + next.modern }];
  });
}

/** How often each of the `wanted` runs of old words occurs, joined or not. */
function occurrences(rows: AlignedRow[], wanted: Set<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { units } of rows) {
    for (let from = 0; from < units.length; from++) {
      let run = "";
      for (const { old, oldGap } of units.slice(from, from + MAX_JOINED)) {
        run += old;
        if (wanted.has(run)) counts.set(run, (counts.get(run) ?? 0) + 1);
        run += oldGap;
      }
    }
  }
  return counts;
}

export function learnJoins(rows: AlignedRow[], { elision }: TokeniserOptions): LearnedJoin[] {
  const joins = tally(
    rows.flatMap(({ units }) => joinsIn(units)),
    ({ old, modern }) => `${old}\t${modern}`,
  );
  const totals = occurrences(rows, new Set(joins.map(({ old }) => old)));
  const best = new Map<string, LearnedJoin>();
  for (const { old, modern, count } of joins.sort((a, b) => b.count - a.count)) {
    // A pack's entry for several words parts them by spaces, even after an elision.
    const key = elision ? old.replace(/'(?=\p{L})/gu, "' ") : old;
    const share = count / ((totals.get(old) ?? count) + 0.5);
    const fits = key.split(" ").length <= MAX_JOINED;
    if (fits && share >= MIN_SHARE && !best.has(key)) best.set(key, { old: key, modern, share });
  }
  return [...best.values()];
}
