// The results as Markdown.
import { availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { cwbVersion } from "./engines/cwb.js";
import { sqliteVersion } from "./engines/fts5.js";

export const whole = (value) => Math.round(value).toLocaleString("en");
export const figure = (value) => (value >= 100 ? whole(value) : value.toPrecision(value >= 1 ? 3 : 2));
export const seconds = (value) => `${figure(value)} s`;
export const megabytes = (bytes) => (Number.isFinite(bytes) ? `${whole(bytes / 1e6)} MB` : "not measured");
export const times = (ratio) => `${figure(ratio)}×`;

export function table(columns, rows) {
  return [columns, columns.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** A row of the table of targets. One without `met` is only for comparison. */
export function target(measure, result, wanted = "", met = undefined) {
  return [measure, result, wanted, met === undefined ? "" : met ? "yes" : "**no**"];
}

export const targetsTable = (rows) => table(["Measure", "Result", "Target", "Met"], rows);

export function hardware() {
  const versions = [`Node ${process.versions.node}`, `SQLite ${sqliteVersion()}`];
  versions.push(cwbVersion() ? `CWB ${cwbVersion()}` : "no CWB (cqp is not on the PATH)");
  const machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${whole(totalmem() / 2 ** 30)} GB`;
  return `${machine}, ${type()}; ${versions.join(", ")}. Load average at the start: ${loadavg()[0].toFixed(1)}.`;
}
