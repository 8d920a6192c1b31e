import { MAX_POSITIONS, number } from "../http/request.js";
import { isSample } from "../ingest/sample.js";
import { readParameters } from "../query/request.js";
import { offsetWithin, type Page, pagerOf } from "./page.js";

const LISTED = 100;

export const textsPage: Page = ({ catalogue, languages }, { values }) => {
  const asked = readParameters<{ offset: number }>({ offset: number("texts to skip", 0, MAX_POSITIONS, 0) }, values);
  const total = catalogue.documents.length;
  const offset = offsetWithin(asked.offset, LISTED, total);
  return {
    template: "texts",
    title: "Texts",
    hasSample: catalogue.documents.some(isSample),
    severalLanguages: languages.length > 1,
    hasAuthors: catalogue.documents.some(({ author }) => author),
    documents: catalogue.inTextOrder
      .slice(offset, offset + LISTED)
      .map((document) => ({ ...document, languageName: catalogue.languageOf(document).name })),
    pager: pagerOf(offset, LISTED, total, (other) => `/texts?offset=${other}`),
  };
};
