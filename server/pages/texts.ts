import { OFFSET, readParameters, writeParameters } from "../query/parameters.js";
import { readFilters } from "../query/word-list-request.js";
import { chosenTexts, setsOf, TEXT_CHOICE_PARAMETERS } from "../results/chosen-texts.js";
import { BIBLIOGRAPHY_FORMATS, contextObject } from "../results/cite/bibliography.js";
import { familyFirst, personNames } from "../results/cite/names.js";
import { referenceOf } from "../results/cite/reference.js";
import { groupBy } from "../results/grouping.js";
import { hasDamage } from "../search/quality.js";
import { isSample } from "../store/catalogue.js";
import { SET_FIELD } from "../store/facets.js";
import { downloadLinks } from "./downloads.js";
import { textFilters, textNarrowings } from "./form.js";
import { furtherSamples } from "./languages.js";
import { hiddenFields, offsetWithin, type Page, pagerOf } from "./page.js";

const LISTED = 100;
const PARAMETERS = { ...TEXT_CHOICE_PARAMETERS, offset: OFFSET };

export const textsPage: Page = async (snapshot, { values }) => {
  const { catalogue } = snapshot;
  const [asked, filters] = [readParameters(PARAMETERS, values), readFilters(values)];
  const parameters = (changes: Partial<typeof asked>): URLSearchParams =>
    writeParameters(PARAMETERS, { ...asked, offset: 0, ...changes });
  const { documents, isAll, notices } = chosenTexts(snapshot, values);
  const offset = offsetWithin(asked.offset, LISTED, documents.length);
  const listed = documents.slice(offset, offset + LISTED);
  const [[dateSource, datedSo] = ["", []]] = [...groupBy(listed, (own) => [own.dateSource])].sort(
    (a, b) => b[1].length - a[1].length,
  );
  // The commonest source of a date is named once, above the table.
  const usualDateSource = datedSo.length > 1 && dateSource;
  return {
    template: "texts",
    title: "Texts",
    hasSample: catalogue.documents.some(isSample),
    hasTexts: catalogue.documents.length > 0,
    hasOwnTexts: !catalogue.documents.every(isSample),
    samples: catalogue.documents.every(isSample) && (await furtherSamples(snapshot)),
    severalLanguages: new Set(catalogue.documents.map(({ language }) => language)).size > 1,
    hasDamage: hasDamage(catalogue.documents),
    hasAuthors: catalogue.documents.some(({ author }) => author),
    find: asked.find,
    texts: textFilters(catalogue, filters),
    narrowings: textNarrowings(catalogue, filters, (changes) => `/texts?${parameters(changes)}`),
    notices,
    outOf: !isAll && catalogue.documents.length,
    hidden: hiddenFields(parameters({}), ["document"]),
    formats: downloadLinks("", BIBLIOGRAPHY_FORMATS),
    sets: setsOf(catalogue).map((set) => ({ ...set, condition: `${SET_FIELD}=${set.name}` })),
    usualDateSource,
    documents: listed.map((document) => ({
      ...document,
      author: personNames(document.author).map(familyFirst).join("; "),
      dateSource: document.dateSource !== usualDateSource && document.dateSource,
      languageName: catalogue.languageOf(document).name,
      coins: contextObject(referenceOf(catalogue, document)),
    })),
    pager: pagerOf(offset, LISTED, documents.length, (other) => `/texts?${parameters({ offset: other })}`),
  };
};
