import type { RequestHandler } from "express";
import { closeIndex, type Db, openIndex } from "../../indexer/store/database.js";
import { jobRunner } from "../ingest/jobs.js";
import type { Corpus } from "../search/corpus.js";
import { projectName } from "../store/projects.js";
import { readingRoutes } from "./forward-reads.js";
import type { GuardOptions } from "./guard.js";
import { ReadPool } from "./workers/pool.js";

export interface IndexOptions extends GuardOptions {
  /** How long a search may work before it has anything to send, in seconds. */
  timeLimit: number;
}

/** All the routes of one index, with the threads and connections that answer them. */
export class ServedIndex {
  name: string;
  /** Keeps the write-ahead log on for as long as the index is served. */
  private readonly db: Db;
  private readonly pool: ReadPool;
  private readonly jobs = jobRunner();
  private readonly options: IndexOptions;
  private readonly reads: RequestHandler;
  private others?: Promise<RequestHandler>;
  private corpus?: Corpus;
  private requests = 0;

  constructor(file: string, options: IndexOptions) {
    this.db = openIndex(file, "serve");
    this.name = projectName(this.db);
    this.pool = new ReadPool(file);
    this.options = options;
    this.reads = readingRoutes(this.pool, options.timeLimit);
  }

  readonly handle: RequestHandler = (request, response, next) => {
    this.requests++;
    response.once("close", () => this.requests--);
    response.locals.project = this.name;
    this.reads(request, response, (error?: unknown) => {
      if (error) return next(error);
      this.others ??= this.loadOthers();
      this.others.then((handle) => handle(request, response, next), next);
    });
  };

  isIdle(): boolean {
    return this.requests === 0 && !this.jobs.latest()?.running;
  }

  async close(): Promise<void> {
    this.jobs.stop();
    await this.pool.close();
    this.corpus?.close();
    closeIndex(this.db);
  }

  /** Their code is loaded when one of them is first needed, so that searching can start without it. */
  private async loadOthers(): Promise<RequestHandler> {
    const [{ openCorpus }, { otherRoutes }] = await Promise.all([
      import("../search/corpus.js"),
      import("./write-routes.js"),
    ]);
    this.corpus = openCorpus(this.db.name, "serve");
    return otherRoutes(this.corpus, this.jobs, this.options);
  }
}
