import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { MAIN } from "./olim.js";

/** Starts `olim serve` or `olim start` on a free port of the loopback address. */
export async function startServer(args, options = {}) {
  const child = spawn(process.execPath, [options.main ?? MAIN, ...args, "--port", "0"], options);
  let errors = "";
  child.stderr.on("data", (chunk) => {
    errors += chunk;
  });
  const exited = once(child, "exit");
  for await (const line of createInterface({ input: child.stdout })) {
    const address = /http:\/\/\S+(?=\/)/.exec(line)?.[0];
    if (!address) continue;
    const kill = (signal) => {
      child.kill(signal);
      return exited;
    };
    const stop = () => kill("SIGTERM");
    const get = (path, init) => fetch(address + path, init);
    return { address, stop, kill, get, json: async (path) => (await get(path)).json(), errors: () => errors };
  }
  throw new Error(`The server did not start: ${errors}`);
}
