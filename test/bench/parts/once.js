// The mix, each query asked once of a server that has just started.
import { setTimeout } from "node:timers/promises";
import { freshCwb, openCwb } from "../engines/cwb.js";
import { answer, withServer } from "../engines/olim.js";
import { geometricMean, percentile, timed } from "../measure.js";
import { figure, table, target, times } from "../report.js";

/** From the server's saying its address to the first query. */
const SETTLING_MS = 1000;
const MAX_OVER_MEDIAN = 10;
const FRESH = "cqp started each time";

const median = (values) => percentile(values, 0.5);

/** Each of a peer's ways is run once, and the fastest counts. */
async function ask(query, server, peers, failures) {
  const own = await timed(() => answer(server, { parameters: { ...query.parameters, "hits-only": 1 } }));
  const ms = { Olim: own.ms };
  for (const [name, peer] of Object.entries(peers)) {
    for (const way of peer.ways(query)) {
      const { value, ms: time } = await timed(way);
      ms[name] = Math.min(time, ms[name] ?? time);
      if (value.total !== own.value.total)
        failures.add(`${query.parameters.q}: ${name} counts ${value.total} hits, and Olim ${own.value.total}.`);
    }
  }
  return ms;
}

function inTurn(db, queries, work) {
  return withServer(db, async (server) => {
    await setTimeout(SETTLING_MS);
    const results = [];
    for (const query of queries) results.push(await work(query, server));
    return { results, memory: server.peakMemory() };
  });
}

export async function askedOnce(workspace, { words }) {
  const [{ db }, { queries }, cwb] = [await workspace.whole(), await workspace.mix(), await workspace.cwb()];
  const peers = cwb ? { [FRESH]: freshCwb(cwb.folder), "cqp left running": await openCwb(cwb.folder) } : {};
  const [names, failures] = [Object.keys(peers), new Set()];
  const searches = await inTurn(db, queries, (query, server) => ask(query, server, peers, failures)).finally(() => {
    for (const peer of Object.values(peers)) peer.close();
  });
  const pages = await inTurn(
    db,
    queries,
    async ({ parameters }, server) => (await timed(() => server.page(parameters))).ms,
  );
  const runs = queries.map((query, at) => ({ ...query, ...searches.results[at], page: pages.results[at] }));

  const ratio = (own, peer) => geometricMean(own.map((run) => run[peer] / run.Olim));
  const row = (label, own) => [
    label,
    own.length,
    ...["Olim", "page"].map((key) => figure(median(own.map((run) => run[key])))),
    ...names.flatMap((peer) => [figure(median(own.map((run) => run[peer]))), times(ratio(own, peer))]),
  ];
  const kinds = [...new Set(runs.map(({ kind }) => kind))].sort();
  const columns = [
    "Asked once",
    "Queries",
    "Olim, ms",
    "Whole page, ms",
    ...names.flatMap((peer) => [`${peer}, ms`, "Ratio"]),
  ];
  const slowest = runs.toSorted((a, b) => b.page - a.page).slice(0, 3);
  const spread = slowest[0].page / median(pages.results);
  const wanted = words >= 1e8 ? 3 : 1.5;
  return {
    table: table(columns, [
      ...kinds.map((kind) =>
        row(
          kind,
          runs.filter((run) => run.kind === kind),
        ),
      ),
      row("all", runs),
    ]),
    targets: [
      ...(cwb
        ? [
            target(
              `Asked once: speed over ${FRESH}`,
              times(ratio(runs, FRESH)),
              `at least ${wanted}×`,
              ratio(runs, FRESH) >= wanted,
            ),
          ]
        : []),
      target(
        "The slowest page against the median",
        `${times(spread)}: ${slowest.map((run) => `\`${run.parameters.q}\` ${figure(run.page)} ms, query ${runs.indexOf(run) + 1}`).join("; ")}`,
        `under ${MAX_OVER_MEDIAN}×`,
        spread < MAX_OVER_MEDIAN,
      ),
    ],
    failures: [...failures],
    serverMemory: Math.max(searches.memory, pages.memory),
  };
}
