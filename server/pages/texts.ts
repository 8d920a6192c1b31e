import { OFFSET, readParameters } from "../query/parameters.js";
import { hasDamage } from "../search/quality.js";
import { isSample } from "../store/catalogue.js";
import { offsetWithin, type Page, pagerOf } from "./page.js";

const LISTED = 100;

export const textsPage: Page = ({ catalogue, languages }, { values }) => {
  const asked = readParameters({ offset: OFFSET }, values);
  const total = catalogue.documents.length;
  const offset = offsetWithin(asked.offset, LISTED, total);
  return {
    template: "texts",
    title: "Texts",
    hasSample: catalogue.documents.some(isSample),
    severalLanguages: languages.length > 1,
    hasDamage: hasDamage(catalogue.documents),
    hasAuthors: catalogue.documents.some(({ author }) => author),
    documents: catalogue.inTextOrder
      .slice(offset, offset + LISTED)
      .map((document) => ({ ...document, languageName: catalogue.languageOf(document).name })),
    pager: pagerOf(offset, LISTED, total, (other) => `/texts?offset=${other}`),
  };
};
