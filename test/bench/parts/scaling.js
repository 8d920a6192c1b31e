// A tenth of the text against the whole.
import { answer, withServer } from "../engines/olim.js";
import { warmMedian } from "../measure.js";
import { seconds, target, times } from "../report.js";
import { spellingApart } from "./indexing.js";

const MOST = 11;

function queryTimes({ db }, queries) {
  return withServer(db, async (server) => {
    const measured = [];
    for (const query of Object.values(queries)) measured.push((await warmMedian(() => answer(server, query))).ms);
    return measured;
  });
}

export async function scaling(workspace) {
  const [large, small, { queries }] = [await workspace.whole(), await workspace.tenth(), await workspace.choices()];
  const [inLarge, inSmall] = [await queryTimes(large, queries), await queryTimes(small, queries)];
  const ratios = inLarge.map((ms, at) => ms / inSmall[at]);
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
