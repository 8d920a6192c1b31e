// Twenty clients at once, one of them sorting the commonest word.
import { answer, withServer } from "../engines/olim.js";
import { note, percentile, timed } from "../measure.js";
import { figure, seconds, target, times, whole } from "../report.js";

const OTHERS = 19;
const LIGHT = ["rare word", "many spellings", "phrase of two", "phrase of three", "NEAR", "prefix", "date filter"];
const MAX_REQUESTS = 1000;
const WARMING_MS = 10_000;
const ROUND_MS = 10_000;
const MOST = 3;

/** One client: it asks again as soon as it is answered, until `end`. Gives the time of each answer. */
async function client(server, queries, end, errors) {
  const waits = [];
  for (let asked = 0; asked < MAX_REQUESTS && performance.now() < end; asked++) {
    try {
      waits.push((await timed(() => answer(server, queries[asked % queries.length]))).ms);
    } catch (error) {
      errors.push(error.message);
    }
  }
  return waits;
}

async function others(server, queries, end, errors) {
  const startingAt = (at) => [...queries.slice(at), ...queries.slice(0, at)];
  const all = Array.from({ length: OTHERS }, (_, at) => client(server, startingAt(at % queries.length), end, errors));
  return (await Promise.all(all)).flat();
}

export async function clients(workspace) {
  const [{ db }, { queries }] = [await workspace.whole(), await workspace.choices()];
  const light = LIGHT.map((name) => queries[name]);
  const heavy = { parameters: { ...queries["commonest word"].parameters, sort: "right" } };
  return withServer(db, async (server) => {
    const errors = [];
    await others(server, light, performance.now() + WARMING_MS, errors);
    const quiet = await others(server, light, performance.now() + ROUND_MS, errors);
    const end = performance.now() + ROUND_MS;
    const [sorts, busy] = await Promise.all([client(server, [heavy], end, errors), others(server, light, end, errors)]);
    for (const message of [...new Set(errors)].slice(0, 5)) note(message);

    const [usual, loaded] = [quiet, busy].map((waits) => percentile(waits, 0.95) ?? Number.NaN);
    const [longest, sort] = [percentile(busy, 1), percentile(sorts, 0.5)].map((ms) => seconds(ms / 1000));
    const requests = whole(quiet.length + busy.length + sorts.length);
    return {
      targets: [
        target(
          "20 clients, one sorting: the others' 95th percentile",
          `${figure(loaded)} ms, ${times(loaded / usual)} its quiet ${figure(usual)} ms`,
          `at most ${MOST}×`,
          loaded <= MOST * usual,
        ),
        target("20 clients: the others' longest wait; one sort", `${longest}; ${sort}`),
        target("20 clients: errors", `${errors.length}, beside ${requests} answers`, "none", errors.length === 0),
      ],
      serverMemory: server.peakMemory(),
    };
  });
}
