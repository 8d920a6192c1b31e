import { Router } from "express";
import type { Corpus } from "../corpus.js";
import type { GuardOptions } from "../guard.js";
import { chosenAddress } from "../pages/spellings.js";
import type { Jobs } from "../upload/jobs.js";
import { apiRoutes } from "./api.js";
import { parametersOf, valuesIn } from "./request.js";
import { textRoutes } from "./texts.js";
import { workRoutes } from "./work.js";

/** Everything that the reading threads do not answer: chiefly what changes the index. */
export function otherRoutes(corpus: Corpus, jobs: Jobs, options: GuardOptions): Router {
  return Router()
    .get("/choose", (request, response) => response.redirect(303, chosenAddress(valuesIn(parametersOf(request)))))
    .use(apiRoutes(corpus), workRoutes(corpus, options), textRoutes(corpus, jobs));
}
