// A tenth of the text against the whole.
import { answer, withServer } from "../engines/olim.js";
import { warmMedians } from "../measure.js";
import { seconds, target, times } from "../report.js";
import { spellingApart } from "./indexing.js";

const MOST = 11;

/** How much longer each query takes on the large index than on the small. */
function growth(large, small, queries) {
  async function measure(servers) {
    const ratios = [];
    for (const query of Object.values(queries)) {
      const [inLarge, inSmall] = await warmMedians(servers.map((server) => () => answer(server, query)));
      ratios.push(inLarge.ms / inSmall.ms);
    }
    return ratios;
  }
  return withServer(large.db, (first) => withServer(small.db, (second) => measure([first, second])));
}

export async function scaling(workspace) {
  const [large, small, { queries }] = [await workspace.whole(), await workspace.tenth(), await workspace.choices()];
  const ratios = await growth(large, small, queries);
  const worst = Math.max(...ratios);
  const row = (what, ratio, detail) =>
    target(`Ten times the text: ${what}`, `${times(ratio)} (${detail})`, `at most ${MOST}×`, ratio <= MOST);
  const indexRow = (what, timeOf) =>
    row(what, timeOf(large) / timeOf(small), `a tenth takes ${seconds(timeOf(small))}`);
  return {
    targets: [
      indexRow("indexing", (run) => run.seconds),
      indexRow("indexing, spelling apart", spellingApart),
      row("the query that grows most", worst, Object.keys(queries)[ratios.indexOf(worst)]),
    ],
  };
}
