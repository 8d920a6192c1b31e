import { OTHER } from "../../indexer/spelling/pack.js";
import { type Correction, correctionsOf } from "../../indexer/store/corrections.js";
import { dictionaryState } from "../../indexer/store/dictionaries.js";
import { publicCorrection } from "../annotations/corrections-file.js";
import { reviewList } from "../annotations/review.js";
import { hasDocuments } from "../query/meanings.js";
import { OFFSET, readParameters } from "../query/parameters.js";
import type { Page } from "./page.js";

const LISTED = 30;
const LATEST_CORRECTIONS = 100;

export const reviewPage: Page = (snapshot, { values }) => {
  const { offset } = readParameters({ offset: OFFSET }, values);
  const doubts = reviewList(snapshot, offset, LISTED + 1);
  const corrections = correctionsOf(snapshot.db);
  const other = snapshot.languages.find(({ pack }) => pack === OTHER);
  const dictionary = dictionaryState(snapshot.db, OTHER);
  const isNew = ({ language, madeAt }: Correction): boolean =>
    language === other?.code && madeAt > (dictionary?.learnedAt ?? "");
  return {
    template: "review",
    title: "Review the readings",
    teaching: other &&
      hasDocuments(snapshot, other) && { dictionary, newCorrections: corrections.filter(isNew).length },
    doubts: doubts.slice(0, LISTED).map((doubt) => ({
      ...doubt,
      readings: doubt.readings.map((reading) => ({
        ...reading,
        lacksDictionary: doubt.language === other?.code && !dictionary,
        unknown: ["guess", "unchanged"].includes(reading.origin),
      })),
    })),
    previous: offset > 0 && `/review?offset=${Math.max(0, offset - LISTED)}`,
    next: doubts.length > LISTED && `/review?offset=${offset + LISTED}`,
    made: corrections.length,
    corrections: corrections.slice(-LATEST_CORRECTIONS).map(publicCorrection).reverse(),
  };
};
