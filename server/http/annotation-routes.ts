import express, { type RequestHandler, Router } from "express";
import { OlimError } from "../../indexer/errors.js";
import { decodeFile } from "../../indexer/read/decode.js";
import { restoreBackup } from "../annotations/backup.js";
import { correct, undo } from "../annotations/corrections.js";
import { importCorrections, trainingPairs } from "../annotations/corrections-file.js";
import { star } from "../annotations/stars.js";
import { receiveTable } from "../ingest/receive.js";
import type { ParameterValues } from "../query/parameters.js";
import { readAnchor } from "../query/request.js";
import { toSaved } from "../query/saved-query.js";
import type { Corpus } from "../search/corpus.js";
import { forgetSearch, saveSearch } from "../store/saved-searches.js";
import { deleteStar } from "../store/stars.js";
import { digest, type GuardOptions, isToken, TOKEN_COOKIE, writersOnly } from "./guard.js";
import { bodyOf, readCorrection, returnPath } from "./request.js";
import { show } from "./show.js";

export const formBody: RequestHandler = express.urlencoded({ extended: false, limit: "1mb" });

const idIn = (values: ParameterValues): number => Number(values("id")[0]);

/** The forms that change a user's own work. Each leads back to the page that it was on. */
export function workRoutes(corpus: Corpus, { token }: GuardOptions): Router {
  const router = Router();
  const action = (path: string, act: (values: ParameterValues) => unknown): void => {
    router.post(path, writersOnly, formBody, async (request, response) => {
      const values = bodyOf(request);
      await act(values);
      response.redirect(303, returnPath(values, "/kept"));
    });
  };

  action("/stars", async (values) => {
    const anchor = readAnchor(values);
    if (!anchor) throw new OlimError("bad_option", "A star needs a document and a place in it.");
    await star(corpus, anchor, values("note")[0]);
  });
  action("/stars/remove", (values) => corpus.write((snapshot) => deleteStar(snapshot, idIn(values))));
  action("/searches", (values) => {
    const parameters = new URLSearchParams(values("search")[0]);
    corpus.write((snapshot) =>
      saveSearch(snapshot, values("name")[0]?.trim() || (parameters.get("q") ?? ""), toSaved(parameters)),
    );
  });
  action("/searches/remove", (values) => corpus.write((snapshot) => forgetSearch(snapshot, idIn(values))));
  action("/corrections", (values) => correct(corpus, readCorrection(values)));
  action("/corrections/undo", (values) => undo(corpus, idIn(values)));

  router.post("/corrections/import", writersOnly, async (request, response) => {
    const remarks: string[] = [];
    const text = await decodeFile(await receiveTable(request), { warn: (remark) => remarks.push(remark) });
    show(response, "imported", { title: "Corrections imported", remarks, ...(await importCorrections(corpus, text)) });
  });
  router.post("/restore", writersOnly, async (request, response) => {
    const text = await decodeFile(await receiveTable(request), { warn: () => {} });
    show(response, "restored", { title: "Backup restored", ...(await restoreBackup(corpus, text)) });
  });
  router.get("/corrections/pairs", async (_request, response) => {
    response.attachment("olim-pairs.tsv").send(await corpus.read((snapshot) => trainingPairs(snapshot)));
  });

  router.get("/unlock", (_request, response) => show(response, "unlock", { title: "Allow changes" }));
  router.post("/unlock", formBody, (request, response) => {
    const digested = digest(bodyOf(request)("token")[0] ?? "");
    if (!isToken(digested, token))
      throw new OlimError("forbidden", "That is not this server's token. Ask whoever runs it.");
    response.cookie(TOKEN_COOKIE, digested, { httpOnly: true, sameSite: "strict" }).redirect(303, "/");
  });
  return router;
}
