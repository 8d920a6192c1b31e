import { once } from "node:events";
import { type Command, InvalidArgumentError } from "commander";
import { systemCode } from "../indexer/errors.js";
import { isLoopback } from "../server/http/guard.js";
import { DEFAULT_TIME_LIMIT, type Serving, serve } from "../server/http/serve.js";
import { notify, print } from "./io.js";
import { dbOption, wholeNumber } from "./options.js";

export interface ListenOptions {
  port?: number;
  host: string;
  allowHost?: string[];
  timeLimit?: number;
}

const DEFAULT_PORT = 4040;
const PORTS_TRIED = 20;
const DAY = 86_400;
/** Closing the terminal sends SIGHUP, on Windows too. SIGBREAK is Windows' Ctrl+Break. */
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"];

function seconds(value: string): number {
  if (!(Number(value) > 0 && Number(value) <= DAY))
    throw new InvalidArgumentError(`It must be above 0 and at most ${DAY}`);
  return Number(value);
}

/** Without --port, it takes the first free port from the default on. */
async function listen(db: string, options: ListenOptions, attempt = 0): Promise<Serving> {
  const { port, host, allowHost = [], timeLimit } = options;
  try {
    return await serve({
      db,
      port: port ?? DEFAULT_PORT + attempt,
      host,
      allowHost,
      timeLimit,
      token: process.env.OLIM_TOKEN || undefined,
    });
  } catch (error) {
    if (port !== undefined || attempt === PORTS_TRIED || systemCode((error as Error).cause) !== "EADDRINUSE")
      throw error;
    if (attempt === 0) notify(`Port ${DEFAULT_PORT} is in use, so Olim takes the next free one.`);
    return listen(db, options, attempt + 1);
  }
}

export async function serveUntilStopped(db: string, options: ListenOptions): Promise<void> {
  const serving = await listen(db, options);
  if ((!isLoopback(options.host) || options.allowHost) && !process.env.OLIM_TOKEN) {
    notify("Others can reach this server, so it is read-only. Set OLIM_TOKEN to allow changes.");
  }
  const stop = Promise.race(STOP_SIGNALS.map((signal) => once(process, signal)));
  stop.then(serving.close).then(() => process.exit(0));
  await print(`Olim is at ${serving.address} (Ctrl+C stops it)\n`);
}

export function withListenOptions(command: Command): Command {
  return command
    .option("--port <n>", `the port (${DEFAULT_PORT}, or the next free one)`, wholeNumber)
    .option("--time-limit <seconds>", "how long a search may take", seconds, DEFAULT_TIME_LIMIT)
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .option("--allow-host <name>", "a further name that the server goes by", (name, names: string[] = []) => [
      ...names,
      name,
    ]);
}

export function define(command: Command): void {
  withListenOptions(command.description("open the web application on an index").addOption(dbOption())).action(
    (options: ListenOptions & { db: string }) => serveUntilStopped(options.db, options),
  );
}
