// The built `olim` command, and its server over HTTP.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, get } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { json, text } from "node:stream/consumers";
import { PACKAGE_ROOT } from "../../../dist/indexer/paths.js";
import { peakMemory, sum, timed } from "../measure.js";

const MAIN = join(PACKAGE_ROOT, "dist", "cli", "main.js");
const MEMORY_POLL_MS = 50;
const LONGEST_SILENCE_MS = 120_000;

/** Indexes a shelf. Gives the wall time and peak memory, beside the command's own `timings`. */
export async function index({ path, sheet }, db, lang) {
  const args = [MAIN, "index", path, "--meta", sheet, "--db", db, "--lang", lang, "--strict", "--timings"];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  let memory = Number.NaN;
  const watch = setInterval(() => {
    memory = peakMemory(child.pid) || memory;
  }, MEMORY_POLL_MS);
  const { value, ms } = await timed(() => Promise.all([text(child.stderr), once(child, "close")]));
  clearInterval(watch);
  if (child.exitCode !== 0) throw new Error(`olim index failed: ${value[0]}`);
  return { seconds: ms / 1000, memory, timings: JSON.parse(value[0].trim().split("\n").at(-1)) };
}

async function addressOf(child) {
  for await (const line of createInterface(child.stdout)) {
    const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
    if (address) return address[0];
  }
  throw new Error("olim serve did not start.");
}

function clientOf(address, agent) {
  async function fetched(url) {
    const request = get(url, { agent, timeout: LONGEST_SILENCE_MS });
    request.on("timeout", () => request.destroy(new Error(`No answer from ${url}`)));
    const response = await new Promise((resolve, reject) => request.on("response", resolve).on("error", reject));
    if (response.statusCode !== 200) throw new Error(`${url} gave ${response.statusCode}: ${await text(response)}`);
    return response;
  }
  const open = (endpoint, parameters) => fetched(`${address}api/${endpoint}?${new URLSearchParams(parameters)}`);
  return {
    open,
    ask: async (...request) => json(await open(...request)),
    page: async (parameters) => text(await fetched(`${address}?${new URLSearchParams(parameters)}`)),
  };
}

/** Runs `work` against a newly started server on a free loopback port, and then stops it. */
export async function withServer(db, work) {
  const args = [MAIN, "serve", "--db", db, "--host", "127.0.0.1", "--port", "0"];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "exit");
  // An idle connection is dropped before the server would drop it, which a request might cross.
  const agent = new Agent({ keepAlive: true, timeout: 2000 });
  try {
    return await work({ ...clientOf(await addressOf(child), agent), peakMemory: () => peakMemory(child.pid) });
  } finally {
    agent.destroy();
    child.kill("SIGKILL");
    await closed;
  }
}

/** Answers a query as the peers do: with the total, and the number of lines or rows. */
export async function answer(server, { endpoint = "search", parameters }) {
  const { total, hits, periods, collocates } = await server.ask(endpoint, parameters);
  if (periods) return { total: sum(periods.map((period) => period.hits)), rows: periods.length };
  return { total, rows: (hits ?? collocates).length };
}
