import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Express, RequestHandler } from "express";
import { messageOf, OlimError, systemCode } from "../../indexer/errors.js";
import { answerError, notFound } from "./errors.js";
import { type GuardOptions, guard } from "./guard.js";
import { ServedProjects } from "./served-projects.js";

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

async function appOf(options: ServeOptions, projects: ServedProjects): Promise<Express> {
  const [{ default: express }, { assetRoutes }, { projectRoutes }] = await Promise.all([
    import("express"),
    import("./assets.js"),
    import("./project-routes.js"),
  ]);
  const app = express().disable("x-powered-by").disable("etag").set("query parser", false);
  const home: RequestHandler = (request, response, next) =>
    response.locals.base ? next() : projects.home.handle(request, response, next);
  return app.use(guard(options), assetRoutes(), projectRoutes(projects), home, notFound, answerError);
}

export async function serve(options: ServeOptions): Promise<Serving> {
  const projects = new ServedProjects(options.db, { ...options, timeLimit: options.timeLimit ?? DEFAULT_TIME_LIMIT });

  // No limit on a request's time, as an upload may be large.
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 0 }, await appOf(options, projects));
  try {
    await once(server.listen(options.port, options.host), "listening");
  } catch (error) {
    await projects.close();
    throw listenError(error, options);
  }
  const { port } = server.address() as AddressInfo;
  return {
    address: `http://${options.host.includes(":") ? `[${options.host}]` : options.host}:${port}/`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
      await projects.close();
    },
  };
}
