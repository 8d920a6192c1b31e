import { OlimError } from "../errors.js";
import { memoize } from "../memoize.js";
import { type JoinPart, joinedReadings, joinMasks } from "../spelling/joins.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { MAX_JOINED } from "../spelling/rules/types.js";
import { BARRIER } from "../store/codec.js";
import { type Db, sql } from "../store/database.js";
import { documentsOf } from "../store/documents.js";
import { demandOwnText } from "../store/engine.js";
import { formsWhere } from "../store/forms.js";
import { type Language, languagesOf } from "../store/languages.js";
import { storedReadings } from "../store/readings.js";
import { textOf } from "../store/text.js";
import { plain } from "../text/fold.js";
import { type Casing, isUnconfirmed, type Reading } from "../text/reading.js";
import { isBlank } from "../text/tokenise.js";
import { indented, plural, table } from "./wording.js";

const KINDS = {
  gained: "Gained a reading",
  lost: "Lost every reading",
  best: "Has another best reading",
  others: "Has other further readings or lemmas",
};

export interface Difference {
  kind: keyof typeof KINDS;
  form: string;
  count: number;
  before: Reading[];
  after: Reading[];
}

export interface Comparison {
  forms: number;
  /** The commonest first. */
  differences: Difference[];
}

const MAX_CACHED_FORMS = 1_000_000;
const READ_BY_PACK = "given_modern = '' AND given_lemma = '' AND damage = ''";

/** What the pack says, without what the rest of the corpus adds. */
const packsOwn = (readings: Reading[]): Reading[] => readings.filter(({ origin }) => origin !== "corpus");
const isRead = (readings: Reading[]): boolean => readings.some((one) => !isUnconfirmed(one) && one.origin !== "slip");
const withLemmas = ({ modern, lemmas }: Reading): string =>
  `${modern} [${lemmas.map((choices) => choices.toSorted().join("|")).join(", ")}]`;
const signature = (readings: Reading[]): string => readings.map(withLemmas).sort().join();

function differenceOf(form: string, count: number, before: Reading[], after: Reading[]): Difference[] {
  const found = (kind: Difference["kind"]): Difference[] => [{ kind, form, count, before, after }];
  if (isRead(before) !== isRead(after)) return found(isRead(after) ? "gained" : "lost");
  if (before[0]?.modern !== after[0]?.modern) return found("best");
  return signature(before) === signature(after) ? [] : found("others");
}

/** The index's language that a pack is meant for. */
export function languageFor(db: Db, normaliser: Normaliser): Language {
  const languages = languagesOf(db);
  const language =
    languages.find(({ pack }) => pack === normaliser.pack.id) ??
    languages.find(({ code }) => code === normaliser.pack.settings.language) ??
    (languages.length === 1 ? languages[0] : undefined);
  if (language) return language;
  const packs = languages.map(({ pack }) => pack).join(", ") || "none";
  throw new OlimError("bad_option", `The index has no text in that pack's language. Its packs are: ${packs}.`);
}

/** How often the texts have each run of words that a pack joins. */
function joinsIn(
  db: Db,
  language: number,
  normaliser: Normaliser,
): Map<string, { count: number; readings: Reading[] }> {
  demandOwnText(db, "look through them for joined words");
  const text = textOf(db);
  const casing = (form: number) => sql<{ c: Casing }>(db, "SELECT read_as AS c FROM forms WHERE id = ?").get(form)?.c;
  const [asFirst, asSecond] = [joinMasks(normaliser, 0), joinMasks(normaliser, 1)];
  const partOf = memoize(MAX_CACHED_FORMS, (id) => {
    const form = text.spelling(id);
    const part: JoinPart = { form, readings: normaliser.read(form, casing(id) ?? "capital") };
    return { ...part, masks: [asFirst.of(part), asSecond.of(part)] };
  });
  const runs = new Map<string, { count: number; readings: Reading[] }>();
  for (const { start, end } of documentsOf(db).filter((document) => document.language === language)) {
    for (let at = start; at + 1 < end; at++) {
      if (text.formAt(at) === BARRIER) continue;
      const parts = [partOf(text.formAt(at))];
      for (let next = at + 1; next < at + MAX_JOINED && text.formAt(next) !== BARRIER; next++) {
        parts.push(partOf(text.formAt(next)));
        if ((parts[0].masks[0] & parts[1].masks[1]) === 0 || !isBlank(text.gapBefore(next))) break;
        const form = parts
          .map((part) => plain(part.form))
          .join(" ")
          .replaceAll("' ", "'");
        const run = runs.get(form) ?? { count: 0, readings: joinedReadings(normaliser, parts, "capital") };
        run.count++;
        runs.set(form, run);
      }
    }
  }
  return new Map([...runs].filter(([, { readings }]) => readings.length > 0));
}

function storedJoins(db: Db, language: number): Map<string, { count: number; readings: Reading[] }> {
  const joins = new Map<string, { count: number; readings: Reading[] }>();
  const condition = `language = ? AND width > 1 AND count > 0 AND instr(form, '-') = 0 AND ${READ_BY_PACK}`;
  for (const { id, plain: form, count } of formsWhere(db, condition, language)) {
    joins.set(form, { count: count + (joins.get(form)?.count ?? 0), readings: storedReadings(db, id) });
  }
  return joins;
}

/** Compares the readings of an index's vocabulary: by `after`, against those by `before` or else those stored. */
export function compareReadings(db: Db, language: number, after: Normaliser, before?: Normaliser): Comparison {
  const spellings = sql<{ word: string; count: number; casing: Casing; simple: number | null }>(
    db,
    `SELECT plain AS word, sum(count) AS count, min(read_as) AS casing,
       min(CASE WHEN pieces = '' AND ${READ_BY_PACK} THEN id END) AS simple
     FROM forms WHERE language = ? AND width = 1 GROUP BY plain`,
  ).all(language);
  // A spelling that is only ever broken or edited has no stored readings of its own.
  const compared = spellings.filter(({ simple }) => before || simple !== null);
  const differences = compared.flatMap(({ word, count, casing, simple }) => {
    const old = before?.read(word, casing) ?? packsOwn(storedReadings(db, simple as number));
    return differenceOf(word, count, old, after.read(word, casing));
  });

  const oldJoins = before ? joinsIn(db, language, before) : storedJoins(db, language);
  const newJoins = joinsIn(db, language, after);
  const joins = new Map([...oldJoins, ...newJoins]);
  for (const [form, { count }] of joins) {
    const [old, now] = [oldJoins, newJoins].map((found) => found.get(form)?.readings ?? []);
    differences.push(...differenceOf(form, count, old, now));
  }
  differences.sort((a, b) => b.count - a.count || a.form.localeCompare(b.form));
  return { forms: compared.length + joins.size, differences };
}

function rowOf({ kind, form, count, before, after }: Difference): string[] {
  const moderns = (readings: Reading[]): string =>
    readings.map((reading) => reading.modern + (isRead([reading]) ? "" : "?")).join(", ") || "(apart)";
  const onlyLemmas = kind === "others" && moderns(before) === moderns(after);
  const show = onlyLemmas ? (readings: Reading[]) => readings.map(withLemmas).join(", ") : moderns;
  return [String(count), form, show(before), "→", show(after)];
}

/** A total for each kind of difference, and its `limit` commonest forms. */
export function describeComparison({ forms, differences }: Comparison, limit: number): string[] {
  const sections = Object.entries(KINDS).flatMap(([kind, title]) => {
    const found = differences.filter((difference) => difference.kind === kind);
    const words = found.reduce((sum, { count }) => sum + count, 0);
    const heading = `${title}: ${plural(found.length, "form")}, ${plural(words, "word")} of text`;
    return found.length > 0 ? ["", heading, ...indented(table(found.slice(0, limit).map(rowOf), [0]))] : [];
  });
  return [
    `The readings differ for ${differences.length.toLocaleString("en")} of ${plural(forms, "form")}.`,
    ...sections,
  ];
}
