import { modernKey } from "../text/fold.js";
import { interpolate, isUnconfirmed, type Reading } from "../text/reading.js";
import { type Db, sql } from "./database.js";
import { deleteUnusedPlaces, type Place } from "./places.js";

export const VERDICTS = ["confirm", "reject", "add"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** A user's verdict on one reading. It names its form by spelling, so it outlives any re-indexing. */
export interface Correction {
  id: number;
  /** A language's code. */
  language: string;
  /** Plain: long s makes no difference. */
  form: string;
  verdict: Verdict;
  modern: string;
  lemmas: string[][];
  madeAt: string;
  /** The one occurrence that it is about; absent if it is about them all. */
  place?: Place;
}

/** The probability that a confirmed reading leaves to the others, which are still searched until they are rejected. */
const LEFT_TO_OTHERS = 0.02;

/** In the order that they were made. */
export function correctionsOf(db: Db): Correction[] {
  const select =
    "SELECT id, language, form, verdict, modern, lemmas, made_at AS madeAt, place FROM corrections ORDER BY id";
  return sql<Omit<Correction, "lemmas" | "place"> & { lemmas: string; place: number | null }>(db, select)
    .all()
    .map((row) => ({
      ...row,
      lemmas: JSON.parse(row.lemmas),
      place: row.place === null ? undefined : sql<Place>(db, "SELECT * FROM places WHERE id = ?").get(row.place),
    }));
}

export function saveCorrection(
  db: Db,
  correction: Omit<Correction, "id" | "madeAt" | "place">,
  place?: number,
): number {
  const { language, form, verdict, modern, lemmas } = correction;
  const values = [language, form, place ?? null, verdict, modern, JSON.stringify(lemmas)];
  // A repeat replaces the earlier row, so importing a file twice does no harm.
  const same = "language = ? AND form = ? AND place IS ? AND verdict = ? AND modern = ? AND lemmas = ?";
  sql(db, `DELETE FROM corrections WHERE ${same}`).run(values);
  const insert =
    "INSERT INTO corrections (language, form, place, verdict, modern, lemmas, made_at) VALUES (?, ?, ?, ?, ?, ?, ?)";
  return Number(sql(db, insert).run(...values, new Date().toISOString()).lastInsertRowid);
}

export function deleteCorrection(db: Db, id: number): boolean {
  const { changes } = sql(db, "DELETE FROM corrections WHERE id = ?").run(id);
  deleteUnusedPlaces(db);
  return changes > 0;
}

function scaled(readings: Reading[], total: number): Reading[] {
  const sum = readings.reduce((all, { p }) => all + p, 0) || 1;
  return readings.map((reading) => ({ ...reading, p: (reading.p * total) / sum }));
}

function applyOne(readings: Reading[], { verdict, modern, lemmas, place, form }: Correction): Reading[] {
  const others = readings.filter((reading) => modernKey(reading.modern) !== modernKey(modern));
  if (verdict === "reject") {
    if (others.length > 0)
      return scaled(
        others,
        readings.reduce((sum, { p }) => sum + p, 0),
      );
    return form.includes(" ") ? [] : [{ modern: form, lemmas: [[form]], p: 1, origin: "unchanged", why: "" }];
  }
  const given: Reading = { modern, lemmas, p: 1, origin: "correction", why: "" };
  if (place) return [given];
  const alsoGiven = others.filter(({ origin }) => origin === "correction");
  const rest = others.filter((reading) => reading.origin !== "correction" && !isUnconfirmed(reading));
  if (verdict === "add") return interpolate(scaled([...alsoGiven, ...rest], 1), [given], 0.4);
  const confirmed = [given, ...alsoGiven].map((reading) => ({ ...reading, p: 1 }));
  return interpolate(scaled(confirmed, 1), rest, LEFT_TO_OTHERS);
}

/** A later correction overrules an earlier one, so deleting the latest restores what was before. */
export function applyCorrections(readings: Reading[], corrections: Correction[]): Reading[] {
  return corrections.reduce(applyOne, readings);
}

/** The readings that stand confirmed or added, one for each form or place and modern word. */
export function correctedPairs(corrections: Correction[]): { form: string; modern: string }[] {
  const groups = new Map<string, Correction[]>();
  for (const correction of corrections) {
    const key = `${correction.language} ${correction.place?.id} ${correction.form}`;
    groups.set(key, [...(groups.get(key) ?? []), correction]);
  }
  return [...groups.values()].flatMap((group) =>
    applyCorrections([], group)
      .filter(({ origin }) => origin === "correction")
      .map(({ modern }) => ({ form: group[0].form, modern })),
  );
}
