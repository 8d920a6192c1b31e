import { memoize } from "../memoize.js";
import { withDamage } from "../spelling/damage/readings.js";
import { casingOf } from "../spelling/evidence.js";
import { withEditorsReading } from "../spelling/given.js";
import { readBroken } from "../spelling/whole-word.js";
import { sql } from "../store/database.js";
import { type Form, formsSpelt, IS_SIMPLE } from "../store/forms.js";
import { ReadingsWriter, storedReadings } from "../store/readings.js";
import { decodeDamage } from "../text/damage.js";
import { plain } from "../text/fold.js";
import type { Casing, Reading } from "../text/reading.js";
import type { MappingJob } from "./mapping-job.js";
import type { Spelling } from "./spellings.js";

const CACHED_WORDS = 100_000;

/** Writes a spelling's readings to its rows in `forms`, each with what its line break, editor or damage adds. */
export class RowWriter {
  private readonly writer: ReadingsWriter;
  private readonly readRestored: (word: string) => Reading[];

  constructor(private readonly job: MappingJob) {
    const { db, language, normaliser } = job;
    this.writer = new ReadingsWriter(db);
    const select = `SELECT id FROM forms WHERE language = ? AND plain = ? AND width = 1 AND read_as IS NOT NULL AND ${IS_SIMPLE}`;
    this.readRestored = memoize(CACHED_WORDS, (word: string) => {
      const row = sql<{ id: number }>(db, select).get(language, word);
      return row ? storedReadings(db, row.id) : normaliser.read(word, "capital");
    });
  }

  addSpelling(spelling: Spelling, readings: Reading[]): void {
    const { word, row, readAs } = spelling;
    const casing = casingOf(spelling);
    if (spelling.rows === 1 && spelling.isSimple) {
      this.writer.add({ id: row, plain: word, pieces: "", readAs }, readings, casing);
      return;
    }
    for (const form of formsSpelt(this.job.db, this.job.language, word))
      if (form.width === 1 && form.count > 0) this.addRow(form, readings, casing);
  }

  /** The same, but only for the rows that have no readings yet. */
  addUnread(spelling: Spelling, readings: Reading[]): void {
    for (const form of formsSpelt(this.job.db, this.job.language, spelling.word))
      if (form.width === 1 && form.readAs === null) this.addRow(form, readings, casingOf(spelling));
  }

  addRow(form: Form, ofSpelling: Reading[], casing: Casing): void {
    const { normaliser } = this.job;
    const { pieces, givenModern: modern, givenLemma: lemma, damage } = form;
    let readings = ofSpelling;
    if (pieces && readings.length > 0) readings = readBroken(normaliser, pieces.split(" "), readings, casing);
    if (modern || lemma) readings = withEditorsReading(normaliser, readings, { modern, lemma }, casing);
    if (damage)
      readings = withDamage(
        plain(form.form),
        readings,
        decodeDamage(damage),
        this.readRestored,
        normaliser.pack.settings,
      );
    this.writer.add(form, readings, casing);
  }

  flush(): void {
    this.writer.flush();
  }
}
