// Each query on each engine, with a check that they count the same hits.
import { openCwb } from "../engines/cwb.js";
import { openFts5 } from "../engines/fts5.js";
import { answer, withServer } from "../engines/olim.js";
import { geometricMean, note, timed, warmMedians } from "../measure.js";
import { figure, table, target, times, whole } from "../report.js";
import { spellingsOf } from "../spellings.js";

const WANTED = { CWB: 10, FTS5: 3 };
const WANTED_AT_FIRST = 3;
/** Olim's usual answer, which also counts and explains each spelling. The peers give nothing like it. */
const FULL = "Olim with spellings";

const hitsOnly = (query) => ({ ...query, parameters: { ...query.parameters, "hits-only": 1 } });

/** An engine may have several ways of answering. All must be right, and the fastest counts. */
async function race(name, query, engines) {
  const result = { name, query, ms: {}, first: {}, failures: [] };
  const ways = Object.entries(engines).flatMap(([engine, own]) => own.ways(query).map((way) => ({ engine, way })));
  for (const { engine, way } of ways) {
    const { ms } = await timed(way);
    result.first[engine] = Math.min(ms, result.first[engine] ?? ms);
  }
  for (const [at, { value, ms }] of (await warmMedians(ways.map(({ way }) => way))).entries()) {
    const { engine } = ways[at];
    result.total ??= value.total;
    result.ms[engine] = Math.min(ms, result.ms[engine] ?? ms);
    const failure = (what) => result.failures.push(`${name} (${query.parameters.q}): ${engine} ${what}.`);
    if (value.total !== result.total) failure(`counts ${value.total} hits, and Olim ${result.total}`);
    // FTS5 pages by passage, and a common word's passages end before its hits do.
    if (value.rows === 0 && !(engine === "FTS5" && query.parameters.offset)) failure("gives no lines");
  }
  const figures = Object.entries(result.ms).map(([engine, ms]) => `${engine} ${figure(ms)} ms`);
  note(`${name}: ${figures.join(", ")}`);
  return result;
}

function row({ name, query: { parameters, spellings }, total, ms, first }, peers) {
  const match = [undefined, "lemma"].includes(parameters.match) ? "" : ` (${parameters.match})`;
  return [
    `${name}: \`${parameters.q}\`${match}`,
    spellings.map((forms) => whole(forms.length)).join(" × "),
    whole(total),
    figure(first.Olim),
    figure(ms.Olim),
    FULL in ms ? figure(ms[FULL]) : "",
    ...peers.flatMap((peer) => (peer in ms ? [figure(ms[peer]), times(ms[peer] / ms.Olim)] : ["cannot", ""])),
  ];
}

function targetsAgainst(peer, results) {
  const both = results.filter(({ ms }) => peer in ms);
  if (both.length === 0) return [];
  const ratios = both.map(({ ms }) => ms[peer] / ms.Olim);
  const [mean, least] = [geometricMean(ratios), Math.min(...ratios)];
  const atFirst = geometricMean(both.map(({ first }) => first[peer] / first.Olim));
  const worst = `${times(least)} (${both[ratios.indexOf(least)].name})`;
  return [
    target(`Speed over ${peer}, geometric mean`, times(mean), `at least ${WANTED[peer]}×`, mean >= WANTED[peer]),
    target("The same with spellings", times(geometricMean(both.map(({ ms }) => ms[peer] / (ms[FULL] ?? ms.Olim))))),
    ...(peer === "CWB"
      ? [
          target(
            "The same on each engine's first run",
            times(atFirst),
            `at least ${WANTED_AT_FIRST}×`,
            atFirst >= WANTED_AT_FIRST,
          ),
          target("Speed over CWB, at worst", worst),
        ]
      : []),
  ];
}

export async function querying(workspace, { query: wanted = "" }) {
  const [{ db }, { queries }] = [await workspace.whole(), await workspace.choices()];
  const [cwb, fts5] = [await workspace.cwb(), await workspace.fts5()];
  const chosen = Object.entries(queries).filter(([name]) => name.includes(wanted));
  if (chosen.length === 0) throw new Error(`No query is called "${wanted}": ${Object.keys(queries).join("; ")}.`);
  // On a server of their own, so that the first run of each query is truly its first.
  await withServer(db, async (server) => {
    for (const [, query] of chosen) {
      query.spellings = await spellingsOf(server, query);
      if (!query.spellings)
        throw new Error(`"${query.parameters.q}" no longer suits the peers. Run the part "index" too.`);
    }
  });
  const peers = { ...(cwb && { CWB: await openCwb(cwb.folder) }), FTS5: openFts5(fts5.folder) };
  const names = Object.keys(peers);

  return withServer(db, async (server) => {
    const engines = {
      Olim: { ways: (query) => [() => answer(server, query.endpoint ? query : hitsOnly(query))] },
      [FULL]: { ways: (query) => (query.endpoint ? [] : [() => answer(server, query)]) },
      ...peers,
    };
    const results = [];
    for (const [name, query] of chosen) results.push(await race(name, query, engines));
    const columns = [
      "Query",
      "Spellings",
      "Hits",
      "First run",
      "Olim, ms",
      "With spellings",
      ...names.flatMap((peer) => [`${peer}, ms`, "Ratio"]),
    ];
    return {
      table: table(
        columns,
        results.map((result) => row(result, names)),
      ),
      targets: names.flatMap((peer) => targetsAgainst(peer, results)),
      failures: results.flatMap(({ failures }) => failures),
      serverMemory: server.peakMemory(),
    };
  }).finally(() => {
    for (const peer of Object.values(peers)) peer.close();
  });
}
