import { type Request, type Response, Router } from "express";
import { ERROR_STATUS } from "../../indexer/errors.js";
import type { Corpus } from "../corpus.js";
import { chartDownload } from "../pages/charts-view.js";
import { keptPage } from "../pages/kept.js";
import type { Page, Visit } from "../pages/page.js";
import { imageFile, readPage } from "../pages/read.js";
import { render } from "../pages/render.js";
import { reviewPage } from "../pages/review.js";
import { searchPage } from "../pages/search.js";
import { chosenAddress } from "../pages/spellings.js";
import { textsPage } from "../pages/texts.js";
import { wordPage } from "../pages/word.js";
import { fileName } from "./download.js";
import { addressOf, parametersOf, valuesIn } from "./request.js";

const PAGES: Record<string, Page> = {
  "/": searchPage,
  "/read": readPage,
  "/word": wordPage,
  "/review": reviewPage,
  "/kept": keptPage,
  "/texts": textsPage,
  "/help": () => ({ template: "help", title: "Help" }),
};

function visitOf(request: Request): Visit {
  return { values: valuesIn(parametersOf(request)), address: addressOf(request), here: request.originalUrl };
}

export function show(response: Response, template: string, data: object): void {
  response
    .set("Cache-Control", "no-cache")
    .type("html")
    .send(render(template, { ...response.locals, ...data }));
}

export function pageRoutes(corpus: Corpus): Router {
  const router = Router();
  for (const [path, page] of Object.entries(PAGES)) {
    router.get(path, async (request, response) => {
      const visit = visitOf(request);
      const shown = await corpus.read(async (snapshot) => ({ ...(await page(snapshot, visit)), can: snapshot.can }));
      show(response.status(shown.error ? ERROR_STATUS[shown.error.code] : 200), shown.template, {
        ...shown,
        path,
        here: visit.here,
      });
    });
  }
  router.get("/choose", (request, response) => response.redirect(303, chosenAddress(visitOf(request).values)));
  router.get("/chart.svg", async (request, response) => {
    const { svg, name } = await corpus.read((snapshot) => chartDownload(snapshot, visitOf(request)));
    response.attachment(fileName(name, "svg")).send(svg);
  });
  router.get("/image", async (request, response) => {
    response.sendFile(await corpus.read((snapshot) => imageFile(snapshot, visitOf(request))), { dotfiles: "allow" });
  });
  return router;
}
