import { plain } from "../text/fold.js";
import { Units } from "../text/units.js";
import { batchInsert } from "./batch.js";
import { AS_FORM, BARRIER, withCapacity } from "./codec.js";
import { type Db, sql } from "./database.js";
import { addToCounts, existingFormId, type FormIdentity } from "./forms.js";
import { Interner } from "./interner.js";

/** Each form has three tallies: its occurrences, those in lower case, and those as a name. */
const TALLIES = 3;
const SEPARATOR = "\u0001";

/** Gives forms their ids and counts them in memory, so that a new form's row is written once, with its counts. */
export class FormRegister {
  private readonly db: Db;
  /** Forms that were in the index before, and whose counts have changed. */
  private readonly touched: Set<number>;
  private readonly lastBefore: number;
  private readonly units = new Units();
  /** The key of a simple form of the first language met is its spelling alone. */
  private keys = new Interner();
  private mainLanguage?: number;
  /** For each key. */
  private ids: Uint32Array = new Uint32Array(1024);
  private tallies: Uint32Array = new Uint32Array(1024);
  private lastSaved: number;
  private last: number;

  constructor(db: Db, touched: Set<number>) {
    this.db = db;
    this.touched = touched;
    this.lastBefore = sql<{ last: number | null }>(db, "SELECT max(id) AS last FROM forms").get()?.last ?? 0;
    this.lastSaved = this.last = this.lastBefore;
    this.tallies = withCapacity(this.tallies, TALLIES * this.size);
  }

  /** One more than the highest id. */
  get size(): number {
    return this.last + 1;
  }

  id(identity: FormIdentity): number {
    const { language, form, width, pieces, givenModern, givenLemma } = identity;
    this.mainLanguage ??= language;
    const isSimple = language === this.mainLanguage && width === 1 && !pieces && !givenModern && !givenLemma;
    const key = isSimple ? form : [form, language, width, pieces, givenModern, givenLemma].join(SEPARATOR);
    const { size } = this.keys;
    const at = this.keys.id(this.units.of(key), 0, key.length);
    if (at === size) {
      this.ids = withCapacity(this.ids, at + 1);
      this.ids[at] = (this.lastSaved > 0 ? existingFormId(this.db, identity) : undefined) ?? ++this.last;
      this.tallies = withCapacity(this.tallies, TALLIES * this.size);
    }
    return this.ids[at];
  }

  count(forms: Uint32Array, prints: Uint32Array): void {
    const { tallies } = this;
    for (let i = 0; i < forms.length; i++) {
      const at = TALLIES * forms[i];
      tallies[at]++;
      // With no branch, the cache misses overlap.
      tallies[at + 1] += Number(prints[i] === AS_FORM);
      tallies[at + 2] += prints[i] & 1;
    }
  }

  /** Writes the new forms and the counts to the index, and clears them from memory. */
  save(): void {
    const { db, tallies } = this;
    for (let id = BARRIER + 1; id <= this.lastSaved; id++) {
      if (tallies[TALLIES * id] === 0) continue;
      addToCounts(db, id, tallies[TALLIES * id], tallies[TALLIES * id + 1], tallies[TALLIES * id + 2]);
      if (id <= this.lastBefore) this.touched.add(id);
    }
    const columns =
      "id, language, form, plain, width, pieces, given_modern, given_lemma, count, in_lower_case, as_name";
    // Into an empty table, it is several times quicker to make the index afterwards.
    const select = "SELECT sql FROM sqlite_schema WHERE name = 'forms_by_spelling'";
    const makeIndex = this.lastSaved === 0 ? sql<{ sql: string }>(db, select).get()?.sql : undefined;
    if (makeIndex) db.exec("DROP INDEX forms_by_spelling");
    const rows = batchInsert(db, `INSERT INTO forms (${columns})`, 11);
    for (let key = 0; key < this.keys.size; key++) {
      const id = this.ids[key];
      if (id <= this.lastSaved) continue;
      const [form, language = this.mainLanguage, width = 1, pieces = "", modern = "", lemma = ""] = this.keys
        .text(key)
        .split(SEPARATOR);
      const [count, inLowerCase, asName] = [
        tallies[TALLIES * id],
        tallies[TALLIES * id + 1],
        tallies[TALLIES * id + 2],
      ];
      rows.add(
        id,
        Number(language),
        form,
        plain(form),
        Number(width),
        pieces,
        modern,
        lemma,
        count,
        inLowerCase,
        asName,
      );
    }
    rows.flush();
    if (makeIndex) db.exec(makeIndex);
    tallies.fill(0);
    this.keys = new Interner();
    this.lastSaved = this.last;
  }
}
