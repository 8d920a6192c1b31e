// Word lists and keywords, each as the first request to a new server, and then again.
import { FIRST_YEAR, YEARS } from "../corpus/generate.js";
import { withServer } from "../engines/olim.js";
import { percentile, timed } from "../measure.js";
import { seconds, target } from "../report.js";

const MAX_SECONDS = 2;
const SERVERS = 3;
const firstHalf = { to: FIRST_YEAR + YEARS / 2 - 1 };

const LISTS = {
  "A word list of all the texts": ["words", {}],
  "A word list of half the texts": ["words", firstHalf],
  "Keywords of half the texts against the rest": ["keywords", firstHalf],
};

export async function wordLists(workspace) {
  const { db } = await workspace.whole();
  const [targets, failures, serverMemory] = [[], [], []];
  for (const [name, request] of Object.entries(LISTS)) {
    const runs = [];
    while (runs.length < SERVERS) {
      await withServer(db, async (server) => {
        // Starting is measured apart.
        await server.ask("documents", { limit: 0 });
        const [first, again] = [await timed(() => server.ask(...request)), await timed(() => server.ask(...request))];
        if (first.value.words.length === 0) failures.push(`${name} is empty.`);
        runs.push([first.ms, again.ms]);
        serverMemory.push(server.peakMemory());
      });
    }
    const [first, again] = [0, 1].map((at) =>
      percentile(
        runs.map((run) => run[at] / 1000),
        0.5,
      ),
    );
    targets.push(
      target(
        name,
        `${seconds(first)} the first time, then ${seconds(again)}`,
        `under ${MAX_SECONDS} s`,
        first < MAX_SECONDS,
      ),
    );
  }
  return { targets, failures, serverMemory };
}
