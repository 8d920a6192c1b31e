import express, { Router } from "express";
import { CHANGES } from "../annotations/changes.js";
import { editedValues } from "../pages/edit-texts.js";
import type { ParameterValues } from "../query/parameters.js";
import type { Corpus } from "../search/corpus.js";
import { formBody } from "./annotation-routes.js";
import { writersOnly } from "./guard.js";
import { bodyOf, returnPath } from "./request.js";

/** For a form whose controls are not the change's own parameters. */
const FROM_FORM: Record<string, (values: ParameterValues) => ParameterValues> = { "texts/edit": editedValues };

export function changeRoutes(corpus: Corpus): Router {
  const router = Router();
  for (const [path, { apply }] of Object.entries(CHANGES)) {
    router.post(`/api/${path}`, writersOnly, express.json({ limit: "1mb" }), async (request, response) => {
      response.json(await apply(corpus, bodyOf(request)));
    });
    router.post(`/${path}`, writersOnly, formBody, async (request, response) => {
      const values = bodyOf(request);
      await apply(corpus, FROM_FORM[path]?.(values) ?? values);
      response.redirect(303, returnPath(values, path.startsWith("tags/") ? "/kept" : "/texts"));
    });
  }
  return router;
}
