import type { Source } from "../read/source.js";
import type { Db } from "../store/database.js";
import { documentsOfSource } from "../store/documents.js";
import { openingOf, textOf } from "../store/text.js";
import { type Overlap, overlapOf, SKETCHED_LENGTH, type Sketch, sketchOf } from "../text/sketch.js";
import type { SourceRow } from "./sources.js";

/** The share of their runs of words that two texts must have in common to be one, with and without other evidence. */
const MIN_SHARE = { supported: 0.5, alone: 0.8 };
/** In a shorter text, a high share may be a formula. */
const MIN_RUNS = 20;
/** A run that more texts have than this is a formula too, and suggests none of them. */
const MAX_TEXTS_WITH_RUN = 50;
const MAX_CANDIDATES = 8;

/** Compares files with the texts that an index has of its sources. */
export interface Comparison {
  /** For a file that has the row's path or name. */
  isEditedCopy(source: Source, row: SourceRow): Promise<boolean>;
  /** Every file that may be an edited copy of a row's text, the likeliest first. */
  candidates(
    sources: Source[],
    rows: SourceRow[],
    isSupported: (row: SourceRow, source: Source) => boolean,
  ): Promise<{ source: Source; row: SourceRow }[]>;
}

async function openingOfFile(source: Source): Promise<string> {
  let opening = "";
  for await (const { parts } of source.documents({ warn: () => {} })) {
    for await (const part of parts) {
      if ("text" in part) opening += part.text;
      if (opening.length >= SKETCHED_LENGTH) return opening;
    }
    opening += "\n";
  }
  return opening;
}

function mostOften(rows: SourceRow[]): SourceRow[] {
  const counts = new Map<SourceRow, number>();
  for (const row of rows) counts.set(row, (counts.get(row) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_CANDIDATES)
    .map(([row]) => row);
}

const shareOf = ({ first, second, shared }: Overlap): number => shared / Math.max(first, second, 1);

function isSameText(overlap: Overlap, isSupported: () => boolean): boolean {
  const isLong = overlap.shared >= MIN_RUNS;
  if (isLong && shareOf(overlap) >= MIN_SHARE.alone) return true;
  const hasGrown = isLong && overlap.shared >= MIN_SHARE.alone * overlap.first;
  return (hasGrown || shareOf(overlap) >= MIN_SHARE.supported) && isSupported();
}

export function comparison(db: Db, onFile?: (source: Source) => void): Comparison {
  const text = textOf(db);
  const sketches = new Map<Source | SourceRow, Sketch>();

  const ofRow = (row: SourceRow): Sketch => {
    if (!sketches.has(row)) {
      let opening = "";
      for (const document of documentsOfSource(db, row.id))
        opening += `${openingOf(text, document, SKETCHED_LENGTH - opening.length)}\n`;
      sketches.set(row, sketchOf(opening));
    }
    return sketches.get(row) as Sketch;
  };
  const ofFile = async (source: Source): Promise<Sketch> => {
    onFile?.(source);
    if (!sketches.has(source)) sketches.set(source, sketchOf(await openingOfFile(source).catch(() => "")));
    return sketches.get(source) as Sketch;
  };

  return {
    isEditedCopy: async (source, row) => isSameText(overlapOf(ofRow(row), await ofFile(source)), () => true),
    async candidates(sources, rows, isSupported) {
      const byRun = new Map<number, SourceRow[]>();
      for (const row of rows) {
        for (const run of ofRow(row)) {
          if (!byRun.has(run)) byRun.set(run, []);
          byRun.get(run)?.push(row);
        }
      }
      const found: { source: Source; row: SourceRow; share: number }[] = [];
      for (const source of byRun.size > 0 ? sources : []) {
        const sketch = await ofFile(source);
        const lists = [...sketch]
          .map((run) => byRun.get(run) ?? [])
          .filter(({ length }) => length <= MAX_TEXTS_WITH_RUN);
        for (const row of mostOften(lists.flat())) {
          const overlap = overlapOf(ofRow(row), sketch);
          if (isSameText(overlap, () => isSupported(row, source))) found.push({ source, row, share: shareOf(overlap) });
        }
      }
      return found.sort((a, b) => b.share - a.share);
    },
  };
}
