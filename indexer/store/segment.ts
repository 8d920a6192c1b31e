import { OlimError } from "../errors.js";
import { AS_FORM, BARRIER, BLOCK, encodeForms, encodeLayout } from "./codec.js";
import { addToCounts } from "./forms.js";
import { type Db, sql } from "./open.js";
import { addPositions, writePostings } from "./postings.js";

/** Memory holds one segment at a time: 16 bytes a position while it is written out. */
export const SEGMENT_POSITIONS: number = 8192 * BLOCK;
const MOST_POSITIONS = 4_000_000_000;

function doubled(values: Uint32Array): Uint32Array {
  const larger = new Uint32Array(values.length * 2);
  larger.set(values);
  return larger;
}

/** Appends positions to an index: buffers them, and writes each segment's blocks and postings when it is full. */
export class SegmentWriter {
  private readonly db: Db;
  private readonly capacity: number;
  private forms: Uint32Array = new Uint32Array(BLOCK);
  private prints: Uint32Array = new Uint32Array(BLOCK);
  private gaps: Uint32Array = new Uint32Array(BLOCK);
  private wideForms: { form: number; position: number }[] = [];
  private start: number;
  private length = 0;

  constructor(db: Db, capacity = SEGMENT_POSITIONS) {
    this.db = db;
    this.capacity = capacity;
    const { end } = sql<{ end: number | null }>(db, "SELECT max(end) AS end FROM segments").get() ?? {};
    this.start = Math.ceil((end ?? 0) / BLOCK) * BLOCK;
  }

  /** The position that the next word will have. */
  get position(): number {
    return this.start + this.length;
  }

  push(form: number, print: number, gap: number): void {
    if (this.length === this.capacity) this.flush();
    if (this.length === this.forms.length) {
      this.forms = doubled(this.forms);
      this.prints = doubled(this.prints);
      this.gaps = doubled(this.gaps);
    }
    this.forms[this.length] = form;
    this.prints[this.length] = print;
    this.gaps[this.length++] = gap;
  }

  /** Records a form of several positions, which have been pushed. */
  pushWide(form: number, position: number): void {
    this.wideForms.push({ form, position });
  }

  /** Forgets what was pushed from `position` on. Returns where the part that is already written ends. */
  discardFrom(position: number): number {
    this.length = Math.max(0, position - this.start);
    this.wideForms = this.wideForms.filter((wide) => wide.position < position);
    return this.start;
  }

  flush(): void {
    if (this.length === 0) return;
    if (this.position > MOST_POSITIONS) {
      throw new OlimError("over_limit", "One index holds up to 4 billion words. Share the texts between several.");
    }
    sql(this.db, "INSERT INTO segments VALUES (?, ?)").run(this.start, this.position);
    this.writeBlocks();
    this.writeWords();
    this.writeWideForms();
    this.start = Math.ceil(this.position / BLOCK) * BLOCK;
    this.length = 0;
  }

  private writeBlocks(): void {
    const insert = sql(this.db, "INSERT INTO blocks VALUES (?, ?, ?)");
    for (let from = 0; from < this.length; from += BLOCK) {
      const to = Math.min(from + BLOCK, this.length);
      const layout = encodeLayout({ prints: this.prints.subarray(from, to), gaps: this.gaps.subarray(from, to) });
      insert.run((this.start + from) / BLOCK, encodeForms(this.forms.subarray(from, to)), layout);
    }
  }

  /** A counting sort by form turns the running text into each form's positions. */
  private writeWords(): void {
    const { db, forms, prints, length, start } = this;
    const size = (sql<{ last: number }>(db, "SELECT max(id) AS last FROM forms").get()?.last ?? 0) + 1;
    const [counts, inLowerCase, asName, next] = [0, 0, 0, 0].map(() => new Uint32Array(size));
    for (let i = 0; i < length; i++) {
      counts[forms[i]]++;
      if (prints[i] === AS_FORM) inLowerCase[forms[i]]++;
      else asName[forms[i]] += prints[i] & 1;
    }
    for (let form = 1; form < size; form++) next[form] = next[form - 1] + counts[form - 1];
    const sorted = new Uint32Array(length);
    for (let i = 0; i < length; i++) sorted[next[forms[i]]++] = start + i;
    for (let form = BARRIER + 1; form < size; form++) {
      if (counts[form] === 0) continue;
      writePostings(db, form, start, sorted.subarray(next[form] - counts[form], next[form]));
      addToCounts(db, form, counts[form], inLowerCase[form], asName[form]);
    }
  }

  private writeWideForms(): void {
    const byForm = new Map<number, number[]>();
    for (const { form, position } of this.wideForms.splice(0)) {
      if (!byForm.has(form)) byForm.set(form, []);
      byForm.get(form)?.push(position);
    }
    // One may start in the segment before this.
    const segments = sql<{ start: number; end: number }>(
      this.db,
      "SELECT * FROM segments ORDER BY start DESC LIMIT 2",
    ).all();
    for (const [form, positions] of byForm) addPositions(this.db, form, positions, segments);
  }
}
