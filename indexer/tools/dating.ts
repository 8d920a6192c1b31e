import { OlimError } from "../errors.js";
import { listSources } from "../read/list.js";
import type { ReadOptions } from "../read/source.js";
import type { Span } from "../span.js";
import type { Normaliser } from "../spelling/normaliser.js";
import type { Notify } from "../spelling/pack.js";
import { type PeriodEstimate, type PeriodEvidence, periodEstimator } from "../spelling/period.js";
import { BARRIER } from "../store/codec.js";
import type { Db } from "../store/database.js";
import { documentsOf } from "../store/documents.js";
import { demandOwnText } from "../store/engine.js";
import { languagesOf } from "../store/languages.js";
import { type Text, textOf } from "../store/text.js";
import type { DateRange, Part } from "../text/document.js";
import { formOf } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";
import { normaliserOf } from "./index-normaliser.js";
import { indented, plural, table } from "./wording.js";

export interface Dating {
  document: string;
  estimate: PeriodEstimate;
  /** From the index, for comparing. It plays no part in the estimate. */
  known?: DateRange & { date: string };
}

/** Of a longer text, the beginning is enough. */
const MAX_CHARACTERS = 20_000_000;
const MAX_WORDS = 3_000_000;
const EVIDENCE_SHOWN = 4;
/** As a share of the greatest weight on the same side. */
const MIN_SHOWN_SHARE = 0.8;

function tally<Key>(counts: Map<Key, number>, key: Key, count = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}

/** The forms of an indexed document, for `periodEstimator`. */
export function formCountsOf(text: Text, { start, end }: Span): Map<string, number> {
  const byId = new Map<number, number>();
  for (let at = start; at < Math.min(end, start + MAX_WORDS); at++) tally(byId, text.formAt(at));
  byId.delete(BARRIER);
  const counts = new Map<string, number>();
  for (const [id, count] of byId) tally(counts, text.spelling(id), count);
  return counts;
}

/** The undated documents of an index, or `all` of them. */
export async function* dateIndex(db: Db, all: boolean, notify: Notify): AsyncIterable<Dating> {
  demandOwnText(db, "date them by their spelling");
  const text = textOf(db);
  const documents = documentsOf(db).filter(({ yearFrom }) => all || yearFrom === null);
  for (const language of languagesOf(db)) {
    const own = documents.filter((document) => document.language === language.id);
    if (own.length === 0) continue;
    const estimate = periodEstimator(await normaliserOf(db, language, notify));
    for (const document of own) {
      const { name, date, yearFrom: from, yearTo: to } = document;
      const known = from === null || to === null ? {} : { known: { date, from, to } };
      yield { document: name, estimate: estimate(formCountsOf(text, document)), ...known };
    }
  }
}

/** Notes are left out: they are often a later editor's. */
async function formCountsIn(parts: AsyncIterable<Part>, { pack }: Normaliser): Promise<Map<string, number>> {
  let text = "";
  for await (const part of parts) if ("text" in part && text.length < MAX_CHARACTERS) text += part.text;
  const counts = new Map<string, number>();
  for (const word of wordsIn(text, pack.settings)) tally(counts, formOf(word));
  return counts;
}

/** The documents in files and folders of any format that can be indexed. */
export async function* dateFiles(paths: string[], normaliser: Normaliser, options: ReadOptions): AsyncIterable<Dating> {
  const { sources, failed, skipped } = await listSources(paths);
  const [problem] = [...failed, ...skipped];
  if (sources.length === 0) {
    throw new OlimError(
      "bad_file",
      problem ? `${problem.name}: ${problem.message}` : "There is no text there. Check the path.",
    );
  }
  for (const { name, message } of failed) options.warn(`${name}: ${message}`);
  const estimate = periodEstimator(normaliser);
  for (const source of sources) {
    const warn = (message: string): void => options.warn(`${source.name}: ${message}`);
    for await (const { member, parts } of source.documents({
      ...options,
      warn,
      alphabet: normaliser.pack.settings.alphabet,
    })) {
      const document = member === undefined ? source.name : `${source.name}#${member}`;
      yield { document, estimate: estimate(await formCountsIn(parts, normaliser)) };
    }
  }
}

/** As in "1600–1660", "up to 1640" or "from 1700". */
export function formatYearRange({ from, to }: Pick<PeriodEstimate, "from" | "to">): string {
  if (from === null) return to === null ? "any time" : `up to ${to}`;
  return to === null ? `from ${from}` : `${from}–${to}`;
}

function evidenceRow(evidence: PeriodEvidence): string[] {
  const { weight, rule, old, modern, oldExamples, modernExamples } = evidence;
  return [
    weight > 0 ? "has" : "lacks",
    `${old} of ${old + modern}`,
    formatYearRange(evidence),
    (weight > 0 ? oldExamples : modernExamples).join(", "),
    rule,
  ];
}

export function strongestEvidence({ from, to, year, evidence }: PeriodEstimate): PeriodEvidence[] {
  // Of the weighty evidence, that which bounds the estimate is the nearest to it.
  const distance = (one: PeriodEvidence): number => Math.abs((one.to ?? one.from ?? 0) - (year ?? from ?? to ?? 0));
  return [1, -1].flatMap((sign) => {
    const most = Math.max(0, ...evidence.map(({ weight }) => sign * weight));
    const weighty = evidence.filter(({ weight }) => sign * weight > MIN_SHOWN_SHARE * most);
    return weighty.sort((a, b) => distance(a) - distance(b)).slice(0, EVIDENCE_SHOWN);
  });
}

export function describeDating({ document, estimate, known }: Dating): string[] {
  const { from, to, year } = estimate;
  const middle = year === null ? "" : `, about ${year}`;
  const verdict =
    from === null && to === null
      ? "its spellings do not tell its period"
      : `estimated ${formatYearRange(estimate)}${middle}`;
  return [
    `${document}: ${verdict}${known ? ` (dated ${known.date})` : ""}`,
    ...indented(table(strongestEvidence(estimate).map(evidenceRow), [1])),
  ];
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** How the estimates stand to the known dates. Nothing, if there is none. */
export function describeAgreement(datings: Dating[]): string[] {
  const dated = datings.flatMap(({ known, estimate }) => (known ? { known, ...estimate } : []));
  if (dated.length === 0) return [];
  const estimated = dated.filter(({ from, to }) => from !== null || to !== null);
  const held = estimated.filter(({ known, from, to }) => (from ?? 0) <= known.to && known.from <= (to ?? Infinity));
  const bounded = dated.flatMap(({ known, from, to, year }) =>
    year === null ? [] : { width: (to ?? 0) - (from ?? 0), error: Math.max(0, known.from - year, year - known.to) },
  );
  const lines = [
    `Of ${plural(dated.length, "dated document")}, ${estimated.length} have an estimate, and ${held.length} lie within it.`,
  ];
  if (bounded.length === 0) return lines;
  const [width, error] = [median(bounded.map((one) => one.width)), median(bounded.map((one) => one.error))];
  return [
    ...lines,
    `${bounded.length} estimates have both ends. Their median width is ${width} years, and their middle's median error ${error}.`,
  ];
}
