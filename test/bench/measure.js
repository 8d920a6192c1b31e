import { readFileSync } from "node:fs";

const WARMING = { least: 2, most: 500, ms: 1500 };
const TIMING = { least: 3, most: 101, ms: 1000 };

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
  const runs = [];
  const end = performance.now() + ms;
  while (runs.length < least || (runs.length < most && performance.now() < end)) runs.push(await timed(work));
  return runs;
}

/** The median of several warm runs. */
export async function warmMedian(work) {
  await repeated(work, WARMING);
  const runs = await repeated(work, TIMING);
  const times = runs.map(({ ms }) => ms);
  return { value: runs.at(-1).value, ms: percentile(times, 0.5) };
}

/** The most memory that a running process has held, in bytes; NaN if it has ended, or if this is not Linux. */
export function peakMemory(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024;
  } catch {
    return Number.NaN;
  }
}
