import { systemCode } from "../errors.js";
import { BARRIER, BLOCK, decodeForms } from "./codec.js";
import { type Db, sql } from "./database.js";
import { engineOf } from "./engine.js";
import { findAgain, type Place } from "./places.js";
import { type PackedPositions, Positions } from "./positions.js";
import { textOf } from "./text.js";

/** Each names what is wrong, an item at a time. */
type Check = (db: Db) => string[];

const namesFrom =
  (select: string): Check =>
  (db) =>
    db.prepare<[], string>(select).pluck().all();

/** Calls `visit` for every position that holds a word. */
function eachWord(db: Db, visit: (position: number, form: number) => void): void {
  for (const { id, forms } of db
    .prepare<[], { id: number; forms: Buffer }>("SELECT id, forms FROM blocks ORDER BY id")
    .iterate()) {
    const decoded = decodeForms(forms);
    for (let at = 0; at < decoded.length; at++) if (decoded[at] !== BARRIER) visit(id * BLOCK + at, decoded[at]);
  }
}

const incompleteTexts: Check = (db) => {
  const select = "SELECT name, start, end, words FROM documents ORDER BY start";
  const documents = sql<{ name: string; start: number; end: number; words: number }>(db, select).all();
  let next = 0;
  let strays = 0;
  eachWord(db, (position) => {
    while (documents[next]?.end <= position) next++;
    if (documents[next]?.start <= position) documents[next].words--;
    else strays++;
  });
  const names = documents.filter(({ words }) => words !== 0).map(({ name }) => name);
  return strays > 0 ? [...names, `${strays} words that belong to none`] : names;
};

/** Compares the forward and the inverted index by a checksum of each form's positions. */
const wrongPostings: Check = (db) => {
  const { last } = sql<{ last: number | null }>(db, "SELECT max(id) AS last FROM forms").get() ?? {};
  const sums = new Int32Array((last ?? 0) + 1);
  const hash = (position: number): number => Math.imul(position ^ (position >>> 15), 0x85ebca6b) + 1;
  eachWord(db, (position, form) => {
    sums[form] += hash(position);
  });
  const select =
    "SELECT postings.form, postings.count, positions FROM postings JOIN forms ON id = postings.form WHERE width = 1";
  for (const row of db.prepare<[], PackedPositions & { form: number }>(select).iterate()) {
    for (const position of new Positions([row]).between()) sums[row.form] -= hash(position);
  }
  const text = textOf(db);
  return [...sums.keys()].filter((form) => sums[form] !== 0).map((form) => text.spelling(form) || `form ${form}`);
};

const strayPlaces: Check = (db) => {
  const text = textOf(db);
  const select = `SELECT places.*, (SELECT start + at FROM documents WHERE name = document) AS start
    FROM places WHERE NOT lost`;
  return sql<Place & { start: number | null }>(db, select)
    .all()
    .filter(({ start, width, text: words }) => start === null || text.between(start, start + width) !== words)
    .filter((place) => findAgain(db, text, place) !== place.at)
    .map(({ document, text: words }) => `"${words}" in ${document}`);
};

const OF_EVERY_INDEX: Record<string, Check> = {
  "SQLite finds the file damaged": namesFrom(
    "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check != 'ok'",
  ),
  "Tables refer to rows that are gone": namesFrom('SELECT DISTINCT "table" FROM pragma_foreign_key_check'),
  "Texts are there twice": namesFrom("SELECT name FROM documents GROUP BY source, name HAVING count(*) > 1"),
  "Spellings have lost their readings": namesFrom(
    "SELECT form FROM forms WHERE width = 1 AND read_as IS NOT NULL AND id NOT IN (SELECT form FROM readings)",
  ),
  "Spellings cannot be looked up": namesFrom(
    "SELECT form FROM forms WHERE width = 1 AND read_as IS NOT NULL AND id NOT IN (SELECT form FROM inverse)",
  ),
};

const OF_OWN_TEXT: Record<string, Check> = {
  "Texts do not have the words that were indexed": incompleteTexts,
  "Spellings are not listed where they stand": wrongPostings,
  "Spellings have the wrong count": namesFrom(
    "SELECT form FROM forms WHERE count != (SELECT coalesce(sum(count), 0) FROM postings WHERE postings.form = forms.id)",
  ),
  "Stars or corrections are not on their words": strayPlaces,
};

export interface Fault {
  what: string;
  items: string[];
}

/** Reads the whole index, and holds its parts to one another. */
export function verifyIndex(db: Db): Fault[] {
  const faults: Fault[] = [];
  const run = (checks: () => Record<string, Check>): void => {
    try {
      for (const [what, check] of Object.entries(checks())) {
        const items = check(db);
        if (items.length > 0) faults.push({ what, items });
      }
    } catch (error) {
      if (!(error instanceof RangeError) && !/^SQLITE_(CORRUPT|ERROR)/.test(systemCode(error))) throw error;
      faults.push({ what: "Part of the file cannot be read", items: [(error as Error).message] });
    }
  };
  run(() => OF_EVERY_INDEX);
  if (faults.length === 0) run(() => (engineOf(db) ? {} : OF_OWN_TEXT));
  return faults;
}
