import { rmSync } from "node:fs";
import { type Request, Router } from "express";
import { NAMESAKE_CHOICES } from "../../indexer/build/match-sources.js";
import { OlimError } from "../../indexer/errors.js";
import { checkEncoding } from "../../indexer/read/encoding.js";
import { OTHER } from "../../indexer/spelling/pack.js";
import { requireCapability } from "../engines/capabilities.js";
import { inspectUpload } from "../ingest/inspect-upload.js";
import type { Jobs, Task } from "../ingest/jobs.js";
import { receiveTexts, receiveWithDictionary, uploadFolder } from "../ingest/receive.js";
import { confirmPage, languageChoices, progressPage } from "../pages/upload.js";
import type { ParameterValues } from "../query/parameters.js";
import type { Corpus } from "../search/corpus.js";
import { formBody } from "./annotation-routes.js";
import { writersOnly } from "./guard.js";
import { languageRoutes } from "./language-routes.js";
import { bodyOf, parametersOf, valuesIn } from "./request.js";
import { show } from "./show.js";

const idOf = (request: Request): string => String(request.params.id);

/** Adding and removing texts in the browser: upload, confirm, watch. */
export function textRoutes(corpus: Corpus, jobs: Jobs): Router {
  const router = Router();
  const waiting = new Set<string>();

  router.use(["/texts/upload", "/texts/remove"], async (_request, _response, next) => {
    await corpus.read(({ engine }) => requireCapability(engine, "changeTexts"));
    next();
  });

  router.post("/texts/upload", writersOnly, async (request, response) => {
    const id = await receiveTexts(request, corpus.file);
    waiting.add(id);
    response.redirect(303, `/texts/upload/${id}`);
  });

  router.get("/texts/upload/:id", writersOnly, async (request, response) => {
    const upload = await inspectUpload(uploadFolder(corpus.file, idOf(request)));
    show(response, "confirm", {
      id: idOf(request),
      ...(await corpus.read((snapshot) => confirmPage(snapshot, upload))),
    });
  });

  router.post("/texts/upload/:id/cancel", writersOnly, (request, response) => {
    // Once indexed, the folder holds the texts' page images.
    if (waiting.delete(idOf(request)))
      rmSync(uploadFolder(corpus.file, idOf(request)), { recursive: true, force: true, maxRetries: 3 });
    response.redirect(303, "/texts");
  });

  async function taskOf(id: string, values: ParameterValues, lexicon?: string): Promise<Task> {
    const [lang, encoding, onePerFolder, dropSample] = ["lang", "encoding", "folder-as-document", "drop-sample"].map(
      (name) => values(name)[0] || undefined,
    );
    const { folder, sheet } = await inspectUpload(uploadFolder(corpus.file, id));
    if (encoding) checkEncoding(encoding);
    if (lang && !(await corpus.read(languageChoices)).some(({ pack }) => pack === lang))
      throw new OlimError("unknown_language", `There is no language "${lang}". Go back and choose one from the list.`);
    if (lexicon && lang !== OTHER)
      throw new OlimError("bad_option", "A dictionary is only for “Another language”. Go back and choose that.");
    return {
      db: corpus.file,
      folder,
      meta: sheet,
      lang,
      lexicon,
      encoding,
      namesakes: NAMESAKE_CHOICES.find((choice) => choice === values("namesakes")[0]) ?? "replace",
      folderAsDocument: onePerFolder !== undefined,
      keepAll: values("keep-all").length > 0,
      dropSample: dropSample !== undefined,
    };
  }

  router.post("/texts/upload/:id", writersOnly, formBody, async (request, response) => {
    const form = request.is("multipart") ? await receiveWithDictionary(request, corpus.file) : undefined;
    try {
      const values = form ? valuesIn(form.fields) : bodyOf(request);
      jobs.start(await taskOf(idOf(request), values, form?.lexicon), form?.discard);
    } catch (error) {
      form?.discard();
      throw error;
    }
    waiting.delete(idOf(request));
    response.redirect(303, "/texts/progress");
  });

  router.get("/texts/remove", writersOnly, async (request, response) => {
    const name = parametersOf(request).get("document") ?? "";
    show(response, "remove", {
      title: "Remove a text",
      document: await corpus.read(({ catalogue }) => catalogue.named(name)),
    });
  });

  router.post("/texts/remove", writersOnly, formBody, async (request, response) => {
    const { name } = await corpus.read(({ catalogue }) => catalogue.named(bodyOf(request)("document")[0] ?? ""));
    jobs.start({ db: corpus.file, remove: [name] });
    response.redirect(303, "/texts/progress");
  });

  router.get("/texts/progress", writersOnly, (_request, response) => {
    const job = jobs.latest();
    if (job) show(response, "progress", progressPage(job));
    else response.redirect(303, "/texts");
  });
  return router.use(languageRoutes(corpus, jobs));
}
