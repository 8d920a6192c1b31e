import { stringify } from "csv-stringify/sync";
import { OlimError } from "../errors.js";
import { unchangedReading } from "../spelling/rule-normaliser.js";
import { type Db, sql } from "../store/database.js";
import { type Language, languagesOf } from "../store/languages.js";
import { type MappingEntry, mappingOf } from "../store/mapping.js";
import { type Reading, roundProbability } from "../text/reading.js";

export interface ExportOptions {
  format: "tsv" | "lexc";
  /** Only the forms of the language with this code or pack. */
  lang?: string;
  /** Only each form's likeliest reading. */
  best?: boolean;
  /** In TSV: a header, and columns beyond the two. */
  details?: boolean;
}

interface Spelling {
  form: string;
  language: string;
  count: number;
  readings: Reading[];
}

const DETAILS = ["form", "modern", "lemma", "p", "count", "origin", "language"];
const BATCH = 1000;

/** A spelling has several rows if it is also broken, edited or corrected somewhere. Each counts by its occurrences. */
function merged(rows: MappingEntry[], language: string): Spelling {
  const corrected = (id: number): number =>
    rows.filter((row) => row.position !== undefined && row.form.id === id).length;
  const counts = rows.map(({ form, position }) => (position === undefined ? form.count - corrected(form.id) : 1));
  const count = counts.reduce((sum, one) => sum + one, 0);
  const byModern = new Map<string, Reading>();
  for (const [at, { form, readings }] of rows.entries()) {
    for (const reading of readings.length > 0 ? readings : [unchangedReading(form.plain)]) {
      const earlier = byModern.get(reading.modern);
      const p = (earlier?.p ?? 0) + (reading.p * counts[at]) / count;
      if (counts[at] > 0) byModern.set(reading.modern, { ...(earlier ?? reading), p });
    }
  }
  return { form: rows[0].form.form, language, count, readings: [...byModern.values()].sort((a, b) => b.p - a.p) };
}

function* spellingsOf(db: Db, languages: Language[]): Generator<Spelling> {
  const mapping = mappingOf(db);
  const select = sql<{ ids: string }>(
    db,
    "SELECT group_concat(id) AS ids FROM forms WHERE language = ? AND count > 0 GROUP BY plain, form",
  );
  const corrected = new Set(mapping.occurrences.map(({ form }) => form.id));
  for (const { id: language, code } of languages) {
    for (const row of select.iterate(language)) {
      const ids = row.ids.split(",").map(Number);
      const own = ids.some((id) => corrected.has(id))
        ? mapping.occurrences.filter(({ form }) => ids.includes(form.id))
        : [];
      yield merged([...ids.map((id) => mapping.entry(id)), ...own], code);
    }
  }
}

function tsvRows({ form, language, count, readings }: Spelling, details: boolean): string[][] {
  return readings.map(({ modern, lemmas, p, origin }) => {
    const lemma = lemmas.map((choices) => choices.join("|")).join(" ");
    return details
      ? [form, modern, lemma, String(roundProbability(p)), String(count), origin, language]
      : [form, modern];
  });
}

/** In LEXC nearly every sign means something, and so does the digit 0. */
export function lexcText(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[^\p{L}\p{M}1-9\u00A1-\u{10FFFF}]/gu, "%$&");
}

/** Foma reads a letter and its combining marks as one symbol, and finds no word unless that symbol is declared. */
function lexcHead(db: Db): string {
  const texts =
    "SELECT form AS text FROM forms UNION ALL SELECT modern FROM readings UNION ALL SELECT modern FROM corrections";
  const symbols = new Set<string>();
  for (const { text } of sql<{ text: string }>(
    db,
    `SELECT text FROM (${texts}) WHERE text GLOB '*[^ -~]*'`,
  ).iterate()) {
    for (const symbol of text.match(/\p{L}\p{M}+/gu) ?? []) symbols.add(symbol);
  }
  return `${symbols.size > 0 ? `Multichar_Symbols\n${[...symbols].sort().join("\n")}\n\n` : ""}LEXICON Root\n`;
}

function lexcLines({ form, readings }: Spelling): string[] {
  return readings.map(({ modern, p }) => {
    const weight = Math.max(0, -Math.log(Math.max(p, 1e-4))).toFixed(3);
    return `${lexcText(form)}:${lexcText(modern)} # "weight: ${weight}" ;\n`;
  });
}

function chosenLanguages(db: Db, lang: string | undefined): Language[] {
  const all = languagesOf(db);
  const chosen = all.filter(({ code, pack }) => lang === undefined || code === lang || pack === lang);
  if (chosen.length > 0 || lang === undefined) return chosen;
  const codes = all.map(({ code }) => code).join(", ") || "none";
  throw new OlimError("unknown_language", `The index has no text in "${lang}". Its languages are: ${codes}.`);
}

/** The mapping from old forms to modern ones as the user's corrections leave it, in pieces of text. */
export function* exportMapping(db: Db, { format, lang, best, details = false }: ExportOptions): Generator<string> {
  const languages = chosenLanguages(db, lang);
  const tsv = (rows: string[][]): string => stringify(rows, { delimiter: "\t", escape_formulas: true });
  const write = (batch: Spelling[]): string =>
    format === "lexc" ? batch.flatMap(lexcLines).join("") : tsv(batch.flatMap((one) => tsvRows(one, details)));

  if (format === "lexc") yield lexcHead(db);
  else if (details) yield tsv([DETAILS]);
  const batch: Spelling[] = [];
  for (const spelling of spellingsOf(db, languages)) {
    batch.push(best ? { ...spelling, readings: spelling.readings.slice(0, 1) } : spelling);
    if (batch.length === BATCH) yield write(batch.splice(0));
  }
  yield write(batch);
}
