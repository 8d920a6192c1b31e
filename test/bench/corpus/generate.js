// The corpus on disk: plain-text books and their metadata sheets.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "./random.js";
import { textWriter } from "./writer.js";

const DEFAULT_BOOK = 60_000;
const FEWEST_BOOKS = 50;
export const FIRST_YEAR = 1500;
export const YEARS = 250;

/** What `olim index` is given for the whole corpus, for its first tenth, and for one further book. */
export function shelvesIn(folder) {
  const shelf = (name, ...path) => ({ path: join(folder, ...path), sheet: join(folder, `${name}.csv`) });
  return { whole: shelf("whole", "books"), tenth: shelf("tenth", "books", "first"), extra: shelf("extra", "extra") };
}

function writeSheet({ sheet }, books) {
  const rows = books.map(({ number, name, year }) => `${name},Book ${number},${year}\n`);
  writeFileSync(sheet, `file,title,date\n${rows.join("")}`);
}

/** Writes a corpus of `words` words, a book at a time, and lists its books. */
export function generate(source, folder, { words, seed }) {
  const write = textWriter(source, seed);
  const random = seeded(~seed);
  const usual = Math.min(DEFAULT_BOOK, Math.ceil(words / FEWEST_BOOKS));
  const { whole, tenth, extra } = shelvesIn(folder);
  let number = 0;

  function book(path, length) {
    const name = `book-${String(++number).padStart(5, "0")}.txt`;
    const text = Buffer.from(write(length));
    mkdirSync(path, { recursive: true });
    writeFileSync(join(path, name), text);
    const year = FIRST_YEAR + Math.floor(random() * YEARS);
    return { number, name, path: join(path, name), year, words: length, bytes: text.length };
  }

  function books(path, length) {
    const written = [];
    for (let left = length; left > 0; left -= written.at(-1).words) {
      // Many pamphlets and a few folios.
      written.push(book(path, Math.min(left, Math.ceil(usual * (0.1 - 0.9 * Math.log(1 - random()))))));
    }
    return written;
  }

  const first = books(tenth.path, Math.round(words / 10));
  const all = [...first, ...books(join(whole.path, "rest"), words - Math.round(words / 10))];
  writeSheet(tenth, first);
  writeSheet(whole, all);
  writeSheet(extra, [book(extra.path, usual)]);
  return { books: all, extraWords: usual };
}
