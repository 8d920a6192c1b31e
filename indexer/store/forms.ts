import { plain } from "../text/fold.js";
import type { Casing } from "../text/reading.js";
import { type Db, sql } from "./database.js";

/**
 * What makes a row of `forms`. One spelling has several rows when its occurrences differ in what bears on
 * their readings, so that a reading never has to be looked up by position.
 */
export interface FormIdentity {
  language: number;
  form: string;
  /** How many positions it takes: "my selfe" and "to-day" take two. */
  width: number;
  /** For a word broken by a hyphen at a line end, its pieces with a space between. */
  pieces: string;
  /** From the text's editor. */
  givenModern: string;
  givenLemma: string;
  /** What recognition may have damaged at these occurrences: see `encodeDamage`. */
  damage: string;
}

export interface Form extends FormIdentity {
  id: number;
  plain: string;
  count: number;
  /** The casing that its readings were made for; null before it has any. */
  readAs: Casing | null;
}

export const FORM_COLUMNS =
  "id, language, form, plain, width, pieces, given_modern AS givenModern, given_lemma AS givenLemma, damage, count, read_as AS readAs";

/** A row that is neither broken at a line end, edited nor damaged. */
export const IS_SIMPLE = "pieces = '' AND given_modern = '' AND given_lemma = '' AND damage = ''";

/** The wider forms that hyphens and the pack's rules make, as against an editor's and those of split words. */
export const IS_JOIN = "width > 1 AND given_modern = '' AND given_lemma = '' AND damage = ''";

export function simpleForm(language: number, form: string, width = 1): FormIdentity {
  return { language, form, width, pieces: "", givenModern: "", givenLemma: "", damage: "" };
}

const IDENTITY_COLUMNS = "(language, plain, form, width, pieces, given_modern, given_lemma, damage)";
// An index covers only `width = 1`. Without the plus, SQLite would plan the statement again for each bound width.
const BY_IDENTITY = `SELECT id FROM forms WHERE ${IDENTITY_COLUMNS.replace("width", "+width")} = (?, ?, ?, ?, ?, ?, ?, ?)`;
const INSERT = `INSERT INTO forms ${IDENTITY_COLUMNS} VALUES (?, ?, ?, ?, ?, ?, ?, ?)`;

function identityValues({ language, form, width, pieces, givenModern, givenLemma, damage }: FormIdentity): unknown[] {
  return [language, plain(form), form, width, pieces, givenModern, givenLemma, damage];
}

export function existingFormId(db: Db, identity: FormIdentity): number | undefined {
  return sql<{ id: number }>(db, BY_IDENTITY).get(identityValues(identity))?.id;
}

/** The id of a form, which is added if it is new. */
export function formId(db: Db, identity: FormIdentity): number {
  return existingFormId(db, identity) ?? Number(sql(db, INSERT).run(identityValues(identity)).lastInsertRowid);
}

const BY_ID = `SELECT ${FORM_COLUMNS} FROM forms WHERE id = ?`;
const BY_SPELLING = `SELECT ${FORM_COLUMNS} FROM forms WHERE language = ? AND plain = ?`;

export function formById(db: Db, id: number): Form {
  return sql<Form>(db, BY_ID).get(id) as Form;
}

export function formsSpelt(db: Db, language: number, plainForm: string): Form[] {
  return sql<Form>(db, BY_SPELLING).all(language, plainForm);
}

/** Those of the plain spellings that the language's texts have. */
export function spellingsAmong(db: Db, language: number, spellings: string[]): string[] {
  const select = "SELECT DISTINCT plain FROM json_each(?) CROSS JOIN forms WHERE language = ? AND plain = value";
  return sql<string>(db, select).pluck().all(JSON.stringify(spellings), language);
}

const PAGE = 5000;

/** The forms that meet an SQL condition, a page at a time, so that the caller may write as it goes. */
export function* formsWhere(db: Db, condition: string, ...values: unknown[]): Generator<Form> {
  const select = sql<Form>(
    db,
    `SELECT ${FORM_COLUMNS} FROM forms NOT INDEXED WHERE id > ? AND ${condition} ORDER BY id LIMIT ${PAGE}`,
  );
  for (let page = select.all(0, ...values); page.length > 0; page = select.all(page[page.length - 1].id, ...values)) {
    yield* page;
  }
}

export function addToCounts(db: Db, form: number, count: number, inLowerCase = 0, asName = 0): void {
  const update =
    "UPDATE forms SET count = count + ?, in_lower_case = in_lower_case + ?, as_name = as_name + ? WHERE id = ?";
  sql(db, update).run(count, inLowerCase, asName, form);
}

export function stringId(db: Db, text: string): number {
  const found = sql<{ id: number }>(db, "SELECT id FROM strings WHERE text = ?").get(text);
  return found?.id ?? Number(sql(db, "INSERT INTO strings (text) VALUES (?)").run(text).lastInsertRowid);
}
