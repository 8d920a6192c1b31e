/** The ways of putting texts into groups, for timelines, distributions and comparisons. */
import { OlimError } from "../../indexer/errors.js";
import type { Document } from "../../indexer/store/documents.js";
import type { DateRange } from "../../indexer/text/document.js";
import { middleYear } from "../query/filter.js";

const STEPS = [1, 2, 5, 10, 20, 25, 50, 100, 200, 500];
const DEFAULT_BARS = 24;
const MAX_BARS = 1000;

/** A document with several keys is in several groups. */
export function groupBy<Key>(documents: Document[], keysOf: (document: Document) => Key[]): Map<Key, Document[]> {
  const groups = new Map<Key, Document[]>();
  for (const document of documents) {
    for (const key of keysOf(document)) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push(document);
    }
  }
  return groups;
}

export interface Periods {
  step: number;
  /** From the first text to the last, with the empty ones between. */
  periods: (DateRange & { documents: Document[] })[];
  undated: Document[];
}

export function periodsOf(documents: Document[], askedStep?: number, usualBars = DEFAULT_BARS): Periods {
  const years = [...new Set(documents.flatMap((document) => middleYear(document) ?? []))];
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const bars = (size: number): number =>
    years.length > 0 ? Math.floor(last / size) - Math.floor(first / size) + 1 : 0;
  const step = askedStep ?? STEPS.find((size) => bars(size) <= usualBars) ?? 1000;
  if (bars(step) > MAX_BARS)
    throw new OlimError("over_limit", `A timeline may have ${MAX_BARS} bars. Choose a longer step.`);

  const groups = groupBy(documents, (document) => {
    const year = middleYear(document);
    return [year === null ? null : Math.floor(year / step)];
  });
  const periods = Array.from({ length: bars(step) }, (_, at) => {
    const bar = Math.floor(first / step) + at;
    return { from: bar * step, to: (bar + 1) * step - 1, documents: groups.get(bar) ?? [] };
  });
  return { step, periods, undated: groups.get(null) ?? [] };
}
