// Building the index, and adding to it.
import { closeSync, cpSync, fsyncSync, openSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { percentile, sum } from "../measure.js";
import { megabytes, seconds, target, times, whole } from "../report.js";

const ADDITIONS = 3;
/** What "about the same cost" is taken to allow. */
const ABOUT = 1.5;

export const spellingApart = (run) => run.seconds - run.timings.seconds.spelling;

export async function indexing(workspace, { words }) {
  const allowed = words >= 1e8 ? 2 : 2.5;
  const [olim, cwb, { books }] = [await workspace.whole(), await workspace.cwb(), await workspace.corpus()];
  const { seconds: stages, newForms, threads } = olim.timings;
  const byStage = Object.entries(stages).map(([stage, time]) => `${stage} ${seconds(time)}`);
  const apart = spellingApart(olim);
  const formsASecond = newForms / stages.spelling / threads;
  const textBytes = sum(books.map(({ bytes }) => bytes));
  const files = readdirSync(olim.folder).filter((name) => name.startsWith("olim.db"));
  const indexBytes = sum(files.map((name) => statSync(join(olim.folder, name)).size));
  const againstCwb = cwb ? `, ${times(apart / cwb.seconds)} CWB's ${seconds(cwb.seconds)}` : "";
  return {
    targets: [
      target("Indexing, in all", `${seconds(olim.seconds)}: ${byStage.join(", ")}`),
      ...(cwb
        ? [
            target(
              "The same against CWB's",
              times(olim.seconds / cwb.seconds),
              `at most ${allowed}×`,
              olim.seconds <= allowed * cwb.seconds,
            ),
          ]
        : []),
      target("Indexing, spelling apart", seconds(apart) + againstCwb, "at most 1× CWB", cwb && apart <= cwb.seconds),
      target(
        "New forms a second on each core",
        `${whole(formsASecond)} (${whole(newForms)} forms; threads: ${threads})`,
        "at least 5,000",
        formsASecond >= 5000,
      ),
      target("Memory to index", megabytes(olim.memory), "under 2,000 MB", olim.memory < 2e9),
      target(
        "Size of the index",
        `${megabytes(indexBytes)}, ${times(indexBytes / textBytes)} the text's ${megabytes(textBytes)}`,
        "at most 2×",
        indexBytes <= 2 * textBytes,
      ),
    ],
  };
}

export async function adding(workspace) {
  const [large, { extraWords }] = [await workspace.whole(), await workspace.corpus()];

  async function medianSeconds(prepare) {
    const runs = [];
    while (runs.length < ADDITIONS) {
      const folder = workspace.emptyFolder("adding");
      prepare(folder);
      runs.push((await workspace.indexShelf("extra", folder)).seconds);
      rmSync(folder, { recursive: true });
    }
    return percentile(runs, 0.5);
  }

  const alone = await medianSeconds(() => {});
  const added = await medianSeconds((folder) => copyIndex(large.folder, folder));
  const result = `${seconds(added)}, ${times(added / alone)} its ${seconds(alone)} alone`;
  const measure = `Adding a book of ${whole(extraWords)} words`;
  return { targets: [target(measure, result, `about 1× (at most ${ABOUT}×)`, added <= ABOUT * alone)] };
}

/** The copy is flushed, or the indexer's first commit would pay for writing all of it. */
function copyIndex(from, to) {
  cpSync(from, to, { recursive: true });
  const file = openSync(join(to, "olim.db"), "r+");
  fsyncSync(file);
  closeSync(file);
}
