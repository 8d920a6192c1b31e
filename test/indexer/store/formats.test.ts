import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { documentsOf } from "../../../indexer/store/documents.js";
import { formsWhere } from "../../../indexer/store/forms.js";
import { applyMigrations, emulateMigrations } from "../../../indexer/store/migrate.js";
import { storedReadings } from "../../../indexer/store/readings.js";
import { connect } from "../../../indexer/store/sqlite.js";
import { summaryOf } from "../../../indexer/store/summary.js";
import { withCorpus } from "../../../server/search/corpus.js";
import { savedSearches } from "../../../server/store/saved-searches.js";
import { scratch } from "../../support/files.js";
import { olim } from "../../support/olim.js";

// Each fixture was made by the release that had its format: from the one before it, and what the format added.
// Never remake one.
test.each(readdirSync(join(import.meta.dirname, "fixtures")).map((name) => Number(/\d+/.exec(name))))(
  "an index of format %i opens whole",
  async (format) => {
    const saved = gunzipSync(readFileSync(join(import.meta.dirname, `fixtures/format-${format}.db.gz`)));
    const cwd = scratch({ "old.db": saved, "new.txt": "They loue her." });
    const hits = (...args) =>
      olim(["search", ...args, "--db", "old.db", "--format", "jsonl"], { cwd })
        .stdout.split("\n")
        .filter(Boolean)
        .map(JSON.parse);

    const expectWhole = () => {
      expect(hits("myself love the kingdom", "--where", "genre=letter", "--from", "1605")).toMatchObject([
        {
          left: "I ",
          hit: "my selfe loue the king-\ndome",
          right: ", and the bee.\nWe shall bee GONE to morrow.",
          date: "1595-1610",
          page: "1",
        },
      ]);
      expect(hits("be", "--match", "form")).toMatchObject([{ at: 11, page: "2" }]);
      expect(hits("voyage which we love")).toMatchObject([
        { hit: "voiage, wch we luf", title: "A relation", page: "7" },
      ]);
      expect(hits("sea")).toMatchObject([{ hit: "ſea", inNote: true }]);
      expect(hits("voyage", "--starred")).toMatchObject([{ note: "The first voyage" }]);
      expect(hits("they love him")).toHaveLength(200);
      if (format < 2) return;
      expect(hits("prisoner", "--where", "document=page.xml")).toMatchObject([
        { hit: "pri5oner", document: "scan.xml", damage: expect.stringContaining("“5” for “s”") },
      ]);
      expect(hits("Hove")).toMatchObject([{ hit: "Brighthelmston" }]);
      expect(hits("dannemarck", "--tag", "realm", "--where", "set=Danish")).toMatchObject([{ date: "1536" }]);
      expect(hits("udi")).toMatchObject([{ hit: "vdi" }]);
      expect(olim(["projects", "list", "--db", "old.db"], { cwd }).stdout).toContain("Old letters");
      expect(JSON.parse(olim(["backup", "--db", "old.db"], { cwd }).stdout).texts).toContainEqual(
        expect.objectContaining({ name: "gone.txt", sheet: { author: "Anon" } }),
      );
    };
    expectWhole();
    expect(olim(["index", "new.txt", "--db", "old.db", "--lang", "en"], { cwd }).stdout).toMatch(/Files: 1 added/);
    expectWhole();
    expect(await withCorpus(join(cwd, "old.db"), (corpus) => corpus.read(savedSearches))).toMatchObject([
      { name: "Voyages", parameters: "q=voyage&sort=date" },
    ]);
  },
);

test.each(readdirSync(join(import.meta.dirname, "fixtures")))("%s migrates to the tables of a new index", (name) => {
  const folder = scratch({ "old.db": gunzipSync(readFileSync(join(import.meta.dirname, "fixtures", name))) });
  const [migrated, made] = [join(folder, "old.db"), ":memory:"].map((file) => {
    const db = connect(file);
    applyMigrations(db);
    const columns = db
      .prepare(
        "SELECT s.name, c.name, c.type FROM sqlite_schema s LEFT JOIN pragma_table_info(s.name) c ORDER BY 1, cid",
      )
      .raw()
      .all();
    db.close();
    return columns;
  });
  expect(migrated).toEqual(made);
});

test("an older index that cannot be written reads the same as a migrated one", () => {
  const saved = gunzipSync(readFileSync(join(import.meta.dirname, "fixtures/format-1.db.gz")));
  const folder = scratch({ "locked.db": saved, "free.db": saved });
  const locked = connect(join(folder, "locked.db"), { readonly: true });
  const free = connect(join(folder, "free.db"));
  emulateMigrations(locked);
  applyMigrations(free);
  const contents = (db) => ({
    summary: summaryOf(db),
    documents: documentsOf(db),
    forms: [...formsWhere(db, "1")].map((form) => [form, storedReadings(db, form.id)]),
  });
  expect(contents(locked)).toEqual(contents(free));
  expect(documentsOf(locked).map(({ quality }) => quality)).toEqual([null, null, null]);
  locked.close();
  free.close();
});
