/** Random sequences of everyday events, against a model of what the user has done. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applySheet } from "../../indexer/build/apply-sheet.js";
import { checkIndex } from "../../indexer/build/check-index.js";
import { indexPaths } from "../../indexer/build/index-paths.js";
import { backupOf, restoreBackup } from "../../server/annotations/backup.js";
import { correct } from "../../server/annotations/corrections.js";
import { star } from "../../server/annotations/stars.js";
import { ENDPOINTS } from "../../server/http/endpoints.js";
import { withCorpus } from "../../server/search/corpus.js";
import { tinyPack } from "../support/corpus.js";
import { scratch } from "../support/files.js";
import { MAIN } from "../support/olim.js";

const QUIET = { notify() {}, progress() {} };
/** Few, so that texts often take one another's names. */
const NAMES = ["001.txt", "002.txt", "café.txt", "café.txt".normalize("NFD"), "in/001.txt", "in/deep/a.txt", "b.txt"];
const PLACES = ["letters", "briefe", "usb/paris/letters", "home/london/letters"];
const FIELDS = ["date", "author", "genre"];
const MAX_EDITS = 3;

const words = (stem, length) =>
  Array.from({ length }, (_, at) => `${stem}${"abcdefghij"[at % 10]}${"klmnopqrst"[Math.floor(at / 10)]}`);

/** Each text has a word of its own, by which it is found, between a greeting and a farewell that all share. */
class Text {
  edits = 0;
  fields = {};
  constructor(number, name) {
    this.stem = `q${"bcdfghjklmnpqrstvwxz"[number]}`;
    this.name = name;
    this.key = `${this.stem}key`;
    this.words = ["to", "our", "good", "friend", ...words(this.stem, 90), "we", "love", "the", "king"];
    this.words.splice(40, 0, this.key);
  }
}

class World {
  texts = [];
  place = PLACES[0];
  made = 0;
  constructor() {
    this.folder = scratch();
    this.lang = tinyPack(this.folder);
    this.db = join(this.folder, "0.db");
    for (const name of NAMES.slice(0, 3)) this.add({ name });
  }

  get root() {
    return join(this.folder, this.place);
  }

  holder(name) {
    return this.texts.find((text) => text.name?.normalize() === name.normalize());
  }

  write(text) {
    mkdirSync(dirname(join(this.root, text.name)), { recursive: true });
    writeFileSync(join(this.root, text.name), text.words.join(" "));
  }

  ask(q, more = {}) {
    const values = (name) => [{ q, ...more }[name] ?? []].flat();
    return withCorpus(this.db, (corpus) =>
      corpus.read(async (snapshot) => (await ENDPOINTS.search.answer(snapshot, values, "")).json.hits),
    );
  }

  async anchor(text) {
    const [hit] = await this.ask(text.key, { match: "exact" });
    return hit && { document: hit.document, at: hit.at, width: 1 };
  }

  add({ name }) {
    if (this.holder(name) || this.texts.length === 6) return;
    this.texts.push(new Text(this.texts.length, name));
    this.write(this.texts.at(-1));
  }

  edit({ text, number }) {
    if (!text.name || text.isReturning || text.edits++ >= MAX_EDITS) return;
    const at = number % text.words.length;
    text.words.splice(at, Number(number % 2 === 0 && text.words[at] !== text.key), `new${text.stem}`);
    this.write(text);
  }

  /** Swaps names with the text that has this one, if any does. */
  rename({ text, name }) {
    if (!text.name) return;
    const other = this.holder(name);
    for (const own of new Set([text, other ?? text])) rmSync(join(this.root, own.name));
    if (other) other.name = text.name;
    text.name = name;
    for (const own of [text, other ?? text]) this.write(own);
  }

  /** Whatever led to the folder goes too, as when a drive is unplugged. */
  move({ number }) {
    const parked = join(this.folder, "parked");
    renameSync(this.root, parked);
    rmSync(join(this.folder, this.place.split("/")[0]), { recursive: true, force: true });
    this.place = PLACES[number % PLACES.length];
    mkdirSync(dirname(this.root), { recursive: true });
    renameSync(parked, this.root);
  }

  /** Takes a file out of the folder, or puts it back. */
  async shelve({ text, name }) {
    if (!text.name && !this.holder(name)) {
      Object.assign(text, { name, isReturning: true });
      this.write(text);
    } else if (text.name && this.texts.filter((own) => own.name).length > 1) {
      await this.index({ number: 0 });
      rmSync(join(this.root, text.name));
      text.name = undefined;
    }
  }

  async star({ text, number }) {
    const anchor = await this.anchor(text);
    if (!anchor) return;
    text.note = `note ${number}`;
    await withCorpus(this.db, (corpus) => star(corpus, anchor, text.note));
  }

  async correct({ text, number }) {
    const anchor = await this.anchor(text);
    if (!anchor) return;
    text.modern = `${text.stem}modern`;
    const asked = { form: text.key, verdict: "add", modern: text.modern, anchor: number % 3 > 0 ? anchor : undefined };
    await withCorpus(this.db, (corpus) => correct(corpus, asked));
  }

  async sheet({ text, number }) {
    await this.index({ number });
    if (!text.name) return;
    const [field, value] = [FIELDS[number % 3], number % 7 === 0 ? "" : String(1500 + (number % 400))];
    const meta = join(this.folder, "sheet.csv");
    // A row for every file, as one for 001.txt alone would fit in/001.txt too.
    const row = (own) => `${join(this.root, own.name)},${own === text ? value || "[clear]" : ""}\n`;
    writeFileSync(
      meta,
      `file,${field}\n${this.texts
        .filter(({ name }) => name)
        .map(row)
        .join("")}`,
    );
    text.fields[field] = value;
    if (number % 2 === 0) await applySheet(this.db, meta, QUIET);
    else await indexPaths([this.root], { db: this.db, lang: this.lang, meta }, QUIET);
  }

  async index({ number }) {
    await indexPaths([this.root], { db: this.db, lang: this.lang, prune: number % 2 === 1 }, QUIET);
    for (const text of this.texts) Object.assign(text, { edits: 0, isReturning: false });
    await this.expectWhole();
  }

  /** Kills an indexer some milliseconds after it has first reported progress. */
  async kill({ number }) {
    const child = spawn(process.execPath, [MAIN, "index", this.root, "--db", this.db, "--lang", this.lang]);
    child.stderr.once("data", () => setTimeout(() => child.kill("SIGKILL"), number % 200));
    await once(child, "exit");
    expect(checkIndex(this.db, backupOf).faults).toEqual([]);
  }

  async startAfresh() {
    await this.index({ number: 0 });
    const backup = await withCorpus(this.db, (corpus) => corpus.read(({ db }) => backupOf(db)));
    this.db = join(this.folder, `${++this.made}.db`);
    await indexPaths([this.root], { db: this.db, lang: this.lang }, QUIET);
    await withCorpus(this.db, (corpus) => restoreBackup(corpus, backup));
    await this.expectWhole();
  }

  async expectWhole() {
    for (const { name, key, note, modern, fields } of this.texts) {
      const hits = await this.ask(key, { match: "exact" });
      if (!name && hits.length === 0) continue;
      const found = hits.map((hit) => ({
        note: hit.note,
        date: hit.date,
        author: hit.author,
        genre: hit.fields.genre ?? "",
      }));
      expect([key, found]).toEqual([key, [{ note, date: "", author: "", genre: "", ...fields }]]);
      if (modern) expect((await this.ask(modern, { match: "form" })).map(({ hit }) => hit)).toContain(key);
    }
  }
}

const EVENTS = {
  edit: 5,
  rename: 5,
  move: 3,
  add: 2,
  shelve: 2,
  star: 2,
  correct: 2,
  sheet: 3,
  index: 4,
  kill: 1,
  startAfresh: 1,
};
const event = fc.record({
  kind: fc.constantFrom(...Object.entries(EVENTS).flatMap(([kind, weight]) => Array(weight).fill(kind))),
  text: fc.nat(5),
  name: fc.constantFrom(...NAMES),
  number: fc.nat(9999),
});

test("no sequence of edits, renames, moves, sheets and kills loses work, or counts a text twice", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.noBias(event), { minLength: 12, maxLength: 24 }), async (events) => {
      const world = new World();
      await world.index({ number: 0 });
      for (const [at, text] of world.texts.entries())
        for (const kind of ["star", "correct", "sheet"]) await world[kind]({ text, number: 2 * at + 2 });
      for (const { kind, text, ...rest } of events)
        await world[kind]({ ...rest, text: world.texts[text % world.texts.length] });
      await world.index({ number: 1 });
      expect(checkIndex(world.db, backupOf).faults).toEqual([]);
    }),
    { numRuns: Number(process.env.OLIM_RUNS ?? 8), endOnFailure: true },
  );
}, 3_600_000);
