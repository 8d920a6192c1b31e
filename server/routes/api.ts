import express, { Router } from "express";
import type { Corpus } from "../corpus.js";
import { writersOnly } from "../guard.js";
import { correct, undo } from "../work/corrections.js";
import { sendTable } from "./download.js";
import { ENDPOINTS } from "./endpoints.js";
import { openApi } from "./openapi.js";
import { addressOf, bodyOf, parametersOf, readCorrection, valuesIn } from "./request.js";

export function apiRoutes(corpus: Corpus): Router {
  const router = Router();
  for (const [name, endpoint] of Object.entries(ENDPOINTS)) {
    router.get(`/api/${name}`, (request, response) =>
      corpus.read(async (snapshot) => {
        const answer = await endpoint.answer(snapshot, valuesIn(parametersOf(request)), addressOf(request));
        if ("json" in answer) response.json(answer.json);
        else await sendTable(response, answer.table, answer.format, answer.name);
      }),
    );
  }
  router.get("/api/openapi.json", (_request, response) => response.json(openApi()));
  router.post("/api/corrections", writersOnly, express.json(), async (request, response) => {
    response.status(201).json({ id: await correct(corpus, readCorrection(bodyOf(request))) });
  });
  router.delete("/api/corrections/:id", writersOnly, (request, response) => {
    undo(corpus, Number(request.params.id));
    response.status(204).end();
  });
  return router;
}
