import { Router } from "express";
import type { Jobs } from "../ingest/jobs.js";
import { chosenAddress } from "../pages/spellings.js";
import type { Corpus } from "../search/corpus.js";
import { workRoutes } from "./annotation-routes.js";
import { apiRoutes } from "./api-routes.js";
import { changeRoutes } from "./change-routes.js";
import type { GuardOptions } from "./guard.js";
import { nameRoutes } from "./name-routes.js";
import { parametersOf, valuesIn } from "./request.js";
import { textRoutes } from "./text-routes.js";

/** Everything that the reading threads do not answer: chiefly what changes the index. */
export function otherRoutes(corpus: Corpus, jobs: Jobs, options: GuardOptions): Router {
  return Router()
    .get("/choose", (request, response) => response.redirect(303, chosenAddress(valuesIn(parametersOf(request)))))
    .use(
      apiRoutes(corpus),
      workRoutes(corpus, options),
      nameRoutes(corpus),
      changeRoutes(corpus),
      textRoutes(corpus, jobs),
    );
}
