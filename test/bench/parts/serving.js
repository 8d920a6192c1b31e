// Starting the server, and exporting from it.
import { join } from "node:path";
import { openCwb } from "../engines/cwb.js";
import { answer, withServer } from "../engines/olim.js";
import { percentile, timed } from "../measure.js";
import { megabytes, seconds, target, times, whole } from "../report.js";

const STARTS = 5;
/** What "constant memory" is taken to allow for ten times the hits. */
const CONSTANT = 1.25;
const LINE_END = 0x0a;

export async function starting(workspace) {
  const [{ db }, { queries }] = [await workspace.whole(), await workspace.choices()];
  const runs = [];
  while (runs.length < STARTS) {
    const start = performance.now();
    runs.push(
      await withServer(db, (server) => answer(server, queries["rare word"]).then(() => performance.now() - start)),
    );
  }
  const median = percentile(runs, 0.5) / 1000;
  return { targets: [target("From starting to the first search answered", seconds(median), "under 1 s", median < 1)] };
}

async function countLines(response) {
  let lines = 0;
  for await (const chunk of response) {
    for (let at = chunk.indexOf(LINE_END); at >= 0; at = chunk.indexOf(LINE_END, at + 1)) lines++;
  }
  return lines;
}

/** Each export has a new server, since a peak cannot fall. */
function exported(db, parameters) {
  return withServer(db, async (server) => {
    const { value, ms } = await timed(() => server.open("export", { ...parameters, format: "csv" }).then(countLines));
    return { asked: parameters.limit, hits: value - 1, ms, memory: server.peakMemory() };
  });
}

/** The same number of lines of the same spellings, written to a file. */
async function cqpLinesASecond(workspace, db, { q, limit }) {
  const built = await workspace.cwb();
  if (!built) return undefined;
  const { forms } = await withServer(db, (server) => server.ask("search", { q, limit: 0 }));
  const spellings = forms.filter(({ searched, form }) => searched && /^\p{L}+$/u.test(form)).map(({ form }) => form);
  const cqp = await openCwb(built.folder);
  const { ms } = await timed(() =>
    cqp.printAll(spellings, limit, join(workspace.emptyFolder("printing"), "lines.txt")),
  ).finally(cqp.close);
  return (1000 * limit) / ms;
}

export async function exporting(workspace) {
  const [{ db }, { exports }] = [await workspace.whole(), await workspace.choices()];
  const [many, few] = [await exported(db, exports[0]), await exported(db, exports[1])];
  const ratio = many.memory / few.memory;
  const [speed, cqp] = [(1000 * many.hits) / many.ms, await cqpLinesASecond(workspace, db, exports[0])];
  return {
    targets: [
      target(
        "Lines exported a second",
        whole(speed) + (cqp ? `; cqp prints ${whole(cqp)}` : ""),
        "100,000, or more than cqp",
        speed >= 1e5 || speed > cqp,
      ),
      target(
        `Memory to export ${whole(many.hits)} hits (in ${seconds(many.ms / 1000)})`,
        `${megabytes(many.memory)}, ${times(ratio)} that for ${whole(few.hits)}`,
        `constant (at most ${CONSTANT}×)`,
        ratio <= CONSTANT,
      ),
    ],
    failures: [many, few]
      .filter(({ asked, hits }) => hits !== asked)
      .map(({ asked, hits }) => `An export of ${asked} hits has ${hits} rows.`),
    serverMemory: many.memory,
  };
}
