import express, { Router } from "express";
import { decodeFile } from "../../indexer/read/decode.js";
import { addOlderNames, importOlderNames, removeOlderName } from "../annotations/older-names.js";
import { receiveTable } from "../ingest/receive.js";
import type { ParameterValues } from "../query/parameters.js";
import type { Corpus } from "../search/corpus.js";
import { formBody } from "./annotation-routes.js";
import { writersOnly } from "./guard.js";
import { bodyOf, returnPath } from "./request.js";

/** Changing the user's older names, from the page and through the API. */
export function nameRoutes(corpus: Corpus): Router {
  const add = (values: ParameterValues): number =>
    addOlderNames(corpus, [{ modern: values("modern")[0] ?? "", older: values("older")[0] ?? "" }]);
  return Router()
    .post("/names", writersOnly, formBody, (request, response) => {
      add(bodyOf(request));
      response.redirect(303, returnPath(bodyOf(request), "/names"));
    })
    .post("/names/remove", writersOnly, formBody, (request, response) => {
      removeOlderName(corpus, Number(bodyOf(request)("id")[0]));
      response.redirect(303, returnPath(bodyOf(request), "/names"));
    })
    .post("/names/import", writersOnly, async (request, response) => {
      importOlderNames(corpus, await decodeFile(await receiveTable(request), { warn: () => {} }), "The file");
      response.redirect(303, "/names");
    })
    .post("/api/names", writersOnly, express.json(), (request, response) => {
      add(bodyOf(request));
      response.status(204).end();
    })
    .delete("/api/names/:id", writersOnly, (request, response) => {
      removeOlderName(corpus, Number(request.params.id));
      response.status(204).end();
    });
}
