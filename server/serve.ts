import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import express from "express";
import { messageOf, OlimError, systemCode } from "../indexer/errors.js";
import { openCorpus } from "./corpus.js";
import { type GuardOptions, guard } from "./guard.js";
import { apiRoutes } from "./routes/api.js";
import { assetRoutes } from "./routes/assets.js";
import { answerError, notFound } from "./routes/errors.js";
import { pageRoutes } from "./routes/pages.js";
import { textRoutes } from "./routes/texts.js";
import { workRoutes } from "./routes/work.js";
import { jobRunner } from "./upload/jobs.js";

export interface ServeOptions extends GuardOptions {
  db: string;
  /** 0 for any free one. */
  port: number;
}

export interface Serving {
  address: string;
  close(): Promise<void>;
}

/** An address holds a whole search, unticked spellings and all. */
const LONGEST_HEADER = 256 * 1024;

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

export async function serve(options: ServeOptions): Promise<Serving> {
  const corpus = openCorpus(options.db, "serve");
  const jobs = jobRunner();
  const app = express().disable("x-powered-by").disable("etag").set("query parser", false);
  app.use(
    guard(options),
    assetRoutes(),
    apiRoutes(corpus),
    pageRoutes(corpus),
    workRoutes(corpus, options),
    textRoutes(corpus, jobs),
  );
  app.use(notFound, answerError);

  // No limit on a request's time, as an upload may be large.
  const server = createServer({ maxHeaderSize: LONGEST_HEADER, requestTimeout: 0 }, app);
  try {
    await once(server.listen(options.port, options.host), "listening");
  } catch (error) {
    corpus.close();
    throw listenError(error, options);
  }
  const { port } = server.address() as AddressInfo;
  return {
    address: `http://${options.host.includes(":") ? `[${options.host}]` : options.host}:${port}/`,
    async close() {
      jobs.stop();
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
      corpus.close();
    },
  };
}
