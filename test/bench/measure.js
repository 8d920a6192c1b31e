import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const WARMING = { least: 2, most: 5000, ms: 3000 };
const TURN = { least: 1, most: 41, ms: 200 };
const TURNS = 5;

export const note = (message) => console.error(`${new Date().toTimeString().slice(0, 8)} ${message}`);
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const geometricMean = (values) => Math.exp(sum(values.map(Math.log)) / values.length);

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

export async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { value, ms: performance.now() - start };
}

async function repeated(work, { least, most, ms }) {
  // FTS5 holds up this process, which must then learn of connections that have timed out.
  await setTimeout(5);
  const runs = [];
  const end = performance.now() + ms;
  while (runs.length < least || (runs.length < most && performance.now() < end)) runs.push(await timed(work));
  return runs;
}

/** The median of several warm runs of each work. They take turns, so that a slow spell of the machine hits them all. */
export async function warmMedians(works) {
  for (const work of works) await repeated(work, WARMING);
  const runs = works.map(() => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [at, work] of works.entries()) runs[at].push(...(await repeated(work, TURN)));
  }
  const median = (own) =>
    percentile(
      own.map(({ ms }) => ms),
      0.5,
    );
  return runs.map((own) => ({ value: own.at(-1).value, ms: median(own) }));
}

/** The most memory that a running process has held, in bytes; NaN if it has ended, or if this is not Linux. */
export function peakMemory(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024;
  } catch {
    return Number.NaN;
  }
}
