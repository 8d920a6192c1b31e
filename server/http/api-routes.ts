import express, { Router } from "express";
import { correct, undo } from "../annotations/corrections.js";
import type { Corpus } from "../search/corpus.js";
import { writersOnly } from "./guard.js";
import { bodyOf, readCorrection } from "./request.js";

export function apiRoutes(corpus: Corpus): Router {
  const router = Router();
  router.get("/api/openapi.json", async (_request, response) =>
    response.json((await import("./openapi.js")).openApi()),
  );
  router.post("/api/corrections", writersOnly, express.json(), async (request, response) => {
    response.status(201).json({ id: await correct(corpus, readCorrection(bodyOf(request))) });
  });
  router.delete("/api/corrections/:id", writersOnly, (request, response) => {
    undo(corpus, Number(request.params.id));
    response.status(204).end();
  });
  return router;
}
