/** Points out dates that look wrong. It changes none. */

import { periodEstimator } from "../spelling/period.js";
import type { Db } from "../store/database.js";
import { type Document, documentsOf } from "../store/documents.js";
import { LOCAL_POSITIONS } from "../store/engine.js";
import { languagesOf } from "../store/languages.js";
import { textOf } from "../store/text.js";
import { formatYearRange, formCountsOf } from "../tools/dating.js";
import type { RunLanguages } from "./languages.js";
import { some } from "./wording.js";

type Dated = Document & { yearFrom: number; yearTo: number };

/** Spelling tells a date to within half a century or so, and so wide a gap is no accident in a collection either. */
const MARGIN_YEARS = 50;
const MIN_COLLECTION = 4;
/** The check is a hint, and may not slow indexing: it reads the commonest forms of a sample of each text. */
const SAMPLE = { words: 3000, forms: 250, formsInAll: 1500, documents: 1000 };
const MAX_NAMED = 5;

const datedDocuments = (db: Db): Dated[] => documentsOf(db).filter((own): own is Dated => own.yearFrom !== null);
const withDate = ({ name, date, dateSource }: Dated): string => `${name} (${date}, from ${dateSource}`;

/** Tukey's fences, at twice the interquartile range. */
function outliersIn(documents: Dated[]): { outliers: Dated[]; usual: string } {
  const years = documents.map(({ yearFrom, yearTo }) => Math.round((yearFrom + yearTo) / 2)).sort((a, b) => a - b);
  const quarter = Math.floor(years.length / 4);
  const [from, to] = [years[quarter], years[years.length - 1 - quarter]];
  const reach = Math.max(MARGIN_YEARS, 2 * (to - from));
  const isFar = ({ yearFrom, yearTo }: Dated): boolean => yearTo < from - reach || yearFrom > to + reach;
  return {
    outliers: years.length < MIN_COLLECTION ? [] : documents.filter(isFar),
    usual: from === to ? `${from}` : `${from}–${to}`,
  };
}

/** A remark on those of the `checked` documents whose dates lie far from the rest of the collection. */
export function outlyingDates(db: Db, isChecked: (name: string) => boolean = () => true): string[] {
  const { outliers, usual } = outliersIn(datedDocuments(db));
  const named = outliers.filter(({ name }) => isChecked(name)).map((document) => `${withDate(document)})`);
  return named.length > 0
    ? [`Check these dates, as half of the texts are of ${usual}: ${some(named, MAX_NAMED)}.`]
    : [];
}

/** A remark on those whose spelling is of another age. The earliest and the latest are looked at first. */
export async function datesAgainstSpelling(
  db: Db,
  languages: RunLanguages,
  isChecked: (name: string) => boolean,
): Promise<string[]> {
  const text = textOf(db);
  const all = datedDocuments(db).sort((a, b) => a.yearFrom - b.yearFrom);
  const median = all[all.length >> 1]?.yearFrom;
  const distance = ({ yearFrom }: Dated): number => Math.abs(yearFrom - median);
  const checked = all
    .filter(({ name, start }) => isChecked(name) && start < LOCAL_POSITIONS)
    .sort((a, b) => distance(b) - distance(a));
  const named: string[] = [];
  for (const language of languagesOf(db)) {
    const own = checked.filter((document) => document.language === language.id).slice(0, SAMPLE.documents);
    const normaliser = own.length > 0 && (await languages.normaliserIfAvailable(language));
    if (!normaliser) continue;
    const estimate = periodEstimator(normaliser);
    const seen = new Set<string>();
    for (const document of own) {
      // From the middle, since a preface is often a later editor's.
      const start = Math.max(document.start, Math.floor((document.start + document.end - SAMPLE.words) / 2));
      const counts = [...formCountsOf(text, { start, end: Math.min(document.end, start + SAMPLE.words) })];
      const commonest = counts
        .filter(([form]) => seen.size < SAMPLE.formsInAll || seen.has(form))
        .sort((a, b) => b[1] - a[1]);
      const sample = commonest.slice(0, SAMPLE.forms);
      for (const [form] of sample) seen.add(form);
      const period = estimate(sample);
      const isTooLate = period.to !== null && document.yearFrom > period.to + MARGIN_YEARS;
      // Lacking an old spelling says less than having one.
      const isTooEarly = period.from !== null && document.yearTo < period.from - 2 * MARGIN_YEARS;
      if (isTooLate || isTooEarly) named.push(`${withDate(document)}; spelt as ${formatYearRange(period)})`);
    }
  }
  const cause = "as the spelling is of another age. They may be a reprint's, or the texts may be modernised";
  return named.length > 0 ? [`Check these dates, ${cause}: ${some(named, MAX_NAMED)}.`] : [];
}
