import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { indexPaths } from "../../indexer/build/index-paths.js";
import type { Reporter } from "../../indexer/build/progress.js";
import { OlimError } from "../../indexer/errors.js";
import { type SpellingScores, scoreBySpelling } from "../../indexer/learn/score/by-spelling.js";
import type { SearchGold } from "../../indexer/learn/score/search-gold.js";
import type { NormaliserChoice } from "../../indexer/spelling/load.js";
import { searchFor } from "../query/request.js";
import { linesOf } from "../results/lines.js";
import { offersOf } from "../results/offers.js";
import type { SearchResult } from "../search/context.js";
import { withCorpus } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";

/** Indexes the old side of a gold file, a passage to a page, and scores real searches of it. The index is thrown away. */
export async function evaluateSearch(
  gold: SearchGold,
  { lang, model }: NormaliserChoice,
  reporter: Reporter,
): Promise<SpellingScores> {
  const folder = await mkdtemp(join(tmpdir(), "olim-evaluate-"));
  try {
    const [text, db] = [join(folder, "gold.txt"), join(folder, "gold.db")];
    await writeFile(text, gold.passages.map((passage) => passage.text.replaceAll("\f", " ")).join("\n\f"));
    const { failed, skipped } = await indexPaths([text], { db, lang, model, encoding: "utf-8" }, reporter);
    const [problem] = [...failed, ...skipped];
    if (problem) throw new OlimError("bad_pairs", `The first column cannot be searched as a text: ${problem.message}`);

    return await withCorpus(db, (corpus) => {
      const searching = <Result>(query: string, use: (result: SearchResult) => Result | Promise<Result>) =>
        corpus.read(async (snapshot) => use(await runSearch(snapshot, searchFor(query, { match: gold.match }))));
      return scoreBySpelling(gold, {
        hits: (query) =>
          searching(query, async (result) =>
            (await linesOf(result, 0, result.hits.total, { context: 1 })).map(({ page, hit, doubtful }) => ({
              passage: Number(page || 1) - 1,
              printed: hit,
              doubtful,
            })),
          ),
        offers: (query) => searching(query, (result) => offersOf(result).map(({ form }) => form)),
      });
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
