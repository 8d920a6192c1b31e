import { Router } from "express";
import { OlimError } from "../../indexer/errors.js";
import { OTHER } from "../../indexer/spelling/pack.js";
import { dictionaryState } from "../../indexer/store/dictionaries.js";
import { requireCapability } from "../engines/capabilities.js";
import type { Jobs } from "../ingest/jobs.js";
import { receiveWithDictionary } from "../ingest/receive.js";
import { sampleLanguages } from "../ingest/sample.js";
import type { Corpus } from "../search/corpus.js";
import { formBody } from "./annotation-routes.js";
import { writersOnly } from "./guard.js";
import { bodyOf } from "./request.js";

/** Teaching Olim another language's spelling, and trying one of its own languages on a sample. */
export function languageRoutes(corpus: Corpus, jobs: Jobs): Router {
  const router = Router();

  router.post("/review/learn", writersOnly, async (request, response) => {
    const hasDictionary = await corpus.read(({ db, engine }) => {
      requireCapability(engine, "changeTexts");
      return dictionaryState(db, OTHER) !== undefined;
    });
    const { lexicon, discard } = await receiveWithDictionary(request, corpus.file);
    if (!lexicon && !hasDictionary)
      throw new OlimError("bad_option", "No dictionary was chosen. Go back and choose a word list or a dictionary.");
    jobs.start({ db: corpus.file, learn: true, lexicon }, discard);
    response.redirect(303, "/texts/progress");
  });

  router.post("/texts/sample", writersOnly, formBody, async (request, response) => {
    await corpus.read(({ engine }) => requireCapability(engine, "changeTexts"));
    const [sample] = bodyOf(request)("lang");
    if (!sampleLanguages().includes(sample))
      throw new OlimError(
        "unknown_language",
        "There is no sample in that language. Go back and choose one from the list.",
      );
    jobs.start({ db: corpus.file, sample });
    response.redirect(303, "/texts/progress");
  });
  return router;
}
