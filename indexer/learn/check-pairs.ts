import { OlimError } from "../errors.js";
import type { Notify } from "../spelling/pack.js";
import type { AlignedRow, AlignedUnit } from "./aligned-rows.js";
import { counted, type PairFile, reportSkipped } from "./pair-file.js";

/** Rows of words are judged in windows of this size, since one odd pair proves nothing. */
const WINDOW = 20;
/** Higher for sentences, where the alignment is free to pick out chance likenesses. */
const MIN_PLAUSIBLE_SHARE = { words: 0.3, sentences: 0.5 };
const MIN_EVIDENCE = 5;

/** A pair is plausible if its sides look alike, or if it is the usual one for its form, as "&" and "and" are. */
export function plausibilityTest(rows: AlignedRow[]): (unit: AlignedUnit) => boolean {
  const forms = new Map<string, number>();
  const pairs = new Map<string, number>();
  const pairOf = ({ old, modern }: AlignedUnit): string => `${old}\t${modern}`;
  for (const unit of rows.flatMap(({ units }) => units)) {
    forms.set(unit.old, (forms.get(unit.old) ?? 0) + 1);
    if (!unit.alike) pairs.set(pairOf(unit), (pairs.get(pairOf(unit)) ?? 0) + 1);
  }
  return (unit) => {
    if (unit.alike) return true;
    const times = pairs.get(pairOf(unit)) ?? 0;
    return unit.modern !== undefined && times >= 2 && times * 4 >= (forms.get(unit.old) ?? 0);
  };
}

function misalignedRows({ unit }: PairFile, rows: AlignedRow[]): Set<AlignedRow> {
  const isPlausible = plausibilityTest(rows);
  const isMisaligned = (units: AlignedUnit[]): boolean =>
    units.length >= 3 && units.filter(isPlausible).length <= units.length * MIN_PLAUSIBLE_SHARE[unit];
  if (unit === "sentences") return new Set(rows.filter(({ units }) => isMisaligned(units)));
  const misaligned = new Set<AlignedRow>();
  for (let from = 0; from === 0 || from + WINDOW <= rows.length; from++) {
    const window = rows.slice(from, from + WINDOW);
    if (window.length < WINDOW / 2 || !isMisaligned(window.flatMap(({ units }) => units))) continue;
    for (const row of window) if (!row.units.every(isPlausible)) misaligned.add(row);
  }
  return misaligned;
}

/** Leaves out lines whose two sides are not the same text, and refuses a file that has many. */
export function dropMisaligned(file: PairFile, rows: AlignedRow[], notify: Notify): AlignedRow[] {
  const misaligned = misalignedRows(file, rows);
  const lines = rows.filter((row) => misaligned.has(row)).map(({ line }) => line);
  if (misaligned.size * 4 > rows.length) {
    // A stray line far ahead is not where the columns slipped.
    const slip = lines.find((line, at) => lines[at + 2] <= line + 4) ?? lines[0];
    throw new OlimError(
      "bad_pairs",
      `${file.path}: the two columns do not match on ${counted(lines.length, "line")}, from line ${slip} on. ` +
        "Look there for a line that one column lacks.",
    );
  }
  reportSkipped(file.path, lines, "where the two columns do not match", notify);
  return rows.filter((row) => !misaligned.has(row));
}

/**
 * Refuses a file whose modern side is on the left. `isModern` is the word list's verdict; without one, old letters
 * and the greater variety of old spelling have to tell.
 */
export function refuseSwapped({ path }: PairFile, rows: AlignedRow[], isModern?: (word: string) => boolean): void {
  const changed = new Map<string, [string, string]>();
  const [lefts, rights] = [new Set<string>(), new Set<string>()];
  for (const { old, modern } of rows.flatMap(({ units }) => units)) {
    if (modern === undefined) continue;
    if (old !== modern) changed.set(`${old}\t${modern}`, [old, modern]);
    lefts.add(old);
    rights.add(modern);
  }
  const refuseIf = (swapped: number, straight: number, sign: string): void => {
    if (swapped < MIN_EVIDENCE || swapped < 3 * straight) return;
    throw new OlimError(
      "bad_pairs",
      `${path}: the columns seem to be swapped, as ${sign}. Put the old spelling first.`,
    );
  };
  const withLongS = (side: "old" | "modern"): number => rows.filter((row) => row[side].includes("ſ")).length;
  refuseIf(withLongS("modern"), withLongS("old"), "long s is in the second");
  if (isModern) {
    const onlyIn = (side: number): number =>
      [...changed.values()].filter((pair) => isModern(pair[side]) && !isModern(pair[1 - side])).length;
    refuseIf(onlyIn(0), onlyIn(1), "the modern words are in the first");
  } else if (rights.size > lefts.size * 1.1) {
    refuseIf((rights.size - lefts.size) / 4, 0, "the second has many more spellings than the first");
  }
}
