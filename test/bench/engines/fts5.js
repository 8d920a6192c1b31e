// SQLite FTS5. It counts rows and not hits, so totals come from fts5vocab, or from reading the rows that it finds.
import { join } from "node:path";
import { connect } from "../../../dist/indexer/store/sqlite.js";
import { formsBetween, WINDOW } from "../corpus/tokens.js";
import { sum, timed } from "../measure.js";
import { LINES, PERIOD } from "../queries.js";

/** A row is a passage of this many words, with the next few as its `tail`, so that no phrase is cut in two. */
const PASSAGE = 64;
/** A row's id is its book's, followed by so many bits for the passage. */
const PASSAGE_BITS = 16;

const SCHEMA = `
  PRAGMA journal_mode = OFF;
  PRAGMA synchronous = OFF;
  CREATE TABLE books (id INTEGER PRIMARY KEY, year INTEGER NOT NULL);
  CREATE VIRTUAL TABLE passages USING fts5(body, tail, tokenize = "ascii tokenchars '''&'", columnsize = 0);
  CREATE VIRTUAL TABLE totals USING fts5vocab(passages, col);
  CREATE VIRTUAL TABLE instances USING fts5vocab(passages, instance);
  INSERT INTO passages (passages, rank) VALUES ('hashsize', 64000000);
`;

export async function buildFts5(tokens, folder) {
  const db = connect(join(folder, "fts5.db")).unsafeMode().exec(SCHEMA);
  const addBook = db.prepare("INSERT INTO books VALUES (?, ?)");
  const addPassage = db.prepare("INSERT INTO passages (rowid, body, tail) VALUES (?, ?, ?)");
  const fill = db.transaction(() => {
    for (const [book, { start, end, year }] of tokens.spans.entries()) {
      const words = (from, length) => formsBetween(tokens, from, Math.min(end, from + length)).join(" ");
      addBook.run(book, year);
      for (let [at, row] = [start, book * 2 ** PASSAGE_BITS]; at < end; at += PASSAGE) {
        addPassage.run(BigInt(row++), words(at, PASSAGE), words(at + PASSAGE, WINDOW));
      }
    }
    db.exec("INSERT INTO passages (passages) VALUES ('optimize')");
  });
  const { ms } = await timed(fill);
  db.close();
  return { seconds: ms / 1000 };
}

const anyOf = (forms) => `(${forms.map((form) => `"${form}"`).join(" OR ")})`;
const OF_FORMS = "term IN (SELECT value FROM json_each(:forms)) AND col = 'body'";
const inYears = (row) => `${row} >> ${PASSAGE_BITS} IN (SELECT id FROM books WHERE year BETWEEN :from AND :to)`;

/** Matches the space before each hit. */
function patternOf({ spellings, near }) {
  const words = spellings.map((forms) => `(?:${forms.join("|")}) `);
  const apart = (first, second) => `${first}(?:[^ ]+ ){0,${WINDOW - 1}}${second}`;
  const hit = near ? `${apart(words[0], words[1])}|${apart(words[1], words[0])}` : words.join("");
  return new RegExp(` (?=${hit})`, "g");
}

/** FTS5 has no alternatives inside a phrase or NEAR. It finds the rows with every word, and those are read. */
function severalWords(db, query) {
  const select = db.prepare("SELECT body, tail FROM passages WHERE passages MATCH ?").raw();
  const [match, pattern] = [query.spellings.map(anyOf).join(" AND "), patternOf(query)];
  return () => {
    let total = 0;
    for (const [body, tail] of select.iterate(match)) {
      for (const { index } of ` ${body} ${tail} `.matchAll(pattern)) if (index < body.length) total++;
    }
    return { total, rows: Math.min(total, LINES) };
  };
}

function timeline(db, { spellings: [forms] }) {
  const select = db.prepare(
    `SELECT year / ${PERIOD} AS period, term, count(*) AS hits
     FROM instances CROSS JOIN books ON id = doc >> ${PASSAGE_BITS} WHERE ${OF_FORMS} GROUP BY period, term`,
  );
  return () => {
    const cells = select.all({ forms: JSON.stringify(forms) });
    return { total: sum(cells.map(({ hits }) => hits)), rows: cells.length };
  };
}

/** Its lines are whole passages, and a page is counted in passages, which spares it finding each hit. */
function oneWord(db, { spellings: [forms], parameters: { from, to, offset = 0 } }) {
  const dated = from !== undefined;
  const count = db.prepare(
    dated
      ? `SELECT count(*) FROM instances WHERE ${OF_FORMS} AND ${inYears("doc")}`
      : `SELECT sum(cnt) FROM totals WHERE ${OF_FORMS}`,
  );
  const lines = db.prepare(
    `SELECT highlight(passages, 0, '[', ']') FROM passages
     WHERE body MATCH :match ${dated ? `AND ${inYears("rowid")}` : ""} LIMIT ${LINES} OFFSET ${offset}`,
  );
  const values = { forms: JSON.stringify(forms), match: anyOf(forms), from, to };
  return () => ({ total: count.pluck().get(values), rows: lines.all(values).length });
}

export function openFts5(folder) {
  const db = connect(join(folder, "fts5.db"), { readonly: true });
  db.pragma("mmap_size = 2000000000");
  db.pragma("cache_size = -500000");
  return {
    ways(query) {
      if (query.parameters.sort || query.endpoint === "collocates") return [];
      if (query.endpoint === "timeline") return [timeline(db, query)];
      return [query.spellings.length > 1 ? severalWords(db, query) : oneWord(db, query)];
    },
    close: () => db.close(),
  };
}

export const sqliteVersion = () => connect(":memory:").prepare("SELECT sqlite_version()").pluck().get();
