import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Express, RequestHandler } from "express";
import { messageOf, OlimError, systemCode } from "../../indexer/errors.js";
import { closeIndex, openIndex } from "../../indexer/store/database.js";
import { type Jobs, jobRunner } from "../ingest/jobs.js";
import type { Corpus } from "../search/corpus.js";
import { answerError, notFound } from "./errors.js";
import { readingRoutes } from "./forward-reads.js";
import { type GuardOptions, guard } from "./guard.js";
import { ReadPool } from "./workers/pool.js";

export interface ServeOptions extends GuardOptions {
  db: string;
  /** 0 for any free one. */
  port: number;
  /** How long a search may work before it has anything to send. */
  timeLimit?: number;
}

export interface Serving {
  address: string;
  close(): Promise<void>;
}

export const DEFAULT_TIME_LIMIT = 60;
/** An address holds a whole search, unticked spellings and all. */
const MAX_HEADER_BYTES = 256 * 1024;

function listenError(error: unknown, { host, port }: ServeOptions): OlimError {
  const causes: Record<string, string> = {
    EADDRINUSE: `Port ${port} is in use. Stop the other program, or choose another port with --port.`,
    EACCES: `You may not use port ${port}. Choose one above 1023 with --port.`,
    ERR_SOCKET_BAD_PORT: `There is no port ${port}. Choose one up to 65535.`,
  };
  const cause =
    causes[systemCode(error)] ??
    `Cannot listen on ${host} (${messageOf(error)}). Give --host an address of this machine.`;
  return new OlimError("cannot_listen", cause, { cause: error });
}

/** Routes whose code is loaded when one of them is first needed, so that searching can start without it. */
function onDemand(load: () => Promise<RequestHandler>): RequestHandler {
  let loaded: Promise<RequestHandler> | undefined;
  return async (request, response, next) => {
    loaded ??= load();
    (await loaded)(request, response, next);
  };
}

async function appOf(options: ServeOptions, pool: ReadPool, jobs: Jobs, opened: Corpus[]): Promise<Express> {
  const [{ default: express }, { assetRoutes }] = await Promise.all([import("express"), import("./assets.js")]);
  const others = onDemand(async () => {
    const [{ openCorpus }, { otherRoutes }] = await Promise.all([
      import("../search/corpus.js"),
      import("./write-routes.js"),
    ]);
    opened.push(openCorpus(options.db, "serve"));
    return otherRoutes(opened[0], jobs, options);
  });
  const app = express().disable("x-powered-by").disable("etag").set("query parser", false);
  return app.use(
    guard(options),
    assetRoutes(),
    readingRoutes(pool, options.timeLimit ?? DEFAULT_TIME_LIMIT),
    others,
    notFound,
    answerError,
  );
}

export async function serve(options: ServeOptions): Promise<Serving> {
  // This connection keeps the write-ahead log on for as long as the server runs.
  const db = openIndex(options.db, "serve");
  const [pool, jobs, opened] = [new ReadPool(options.db), jobRunner(), [] as Corpus[]];
  const release = async (): Promise<void> => {
    jobs.stop();
    await pool.close();
    for (const corpus of opened) corpus.close();
    closeIndex(db);
  };

  // No limit on a request's time, as an upload may be large.
  const server = createServer(
    { maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 0 },
    await appOf(options, pool, jobs, opened),
  );
  try {
    await once(server.listen(options.port, options.host), "listening");
  } catch (error) {
    await release();
    throw listenError(error, options);
  }
  const { port } = server.address() as AddressInfo;
  return {
    address: `http://${options.host.includes(":") ? `[${options.host}]` : options.host}:${port}/`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
      await release();
    },
  };
}
