import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { FORMAT_VERSION } from "../../../indexer/store/schema.js";
import { withCorpus } from "../../../server/search/corpus.js";
import { savedSearches } from "../../../server/store/saved-searches.js";
import { scratch } from "../../support/files.js";
import { olim } from "../../support/olim.js";

// Each fixture was made by the release that had its format, from the same three texts. Never remake one.
test.each(Array.from({ length: FORMAT_VERSION }, (_, at) => at + 1))(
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
    };
    expectWhole();
    expect(olim(["index", "new.txt", "--db", "old.db", "--lang", "en"], { cwd }).stdout).toMatch(/4 documents/);
    expectWhole();
    expect(await withCorpus(join(cwd, "old.db"), (corpus) => corpus.read(savedSearches))).toMatchObject([
      { name: "Voyages", parameters: "q=voyage&sort=date" },
    ]);
  },
);
