import type { Normaliser } from "../../indexer/spelling/normaliser.js";
import { periodEstimator } from "../../indexer/spelling/period.js";
import type { Document } from "../../indexer/store/documents.js";
import type { Text } from "../../indexer/store/text.js";
import { formatYearRange, formCountsOf, strongestEvidence } from "../../indexer/tools/dating.js";

/** What an undated text's spellings suggest, with the evidence. It reads the whole text, so it is shown only on request. */
export function periodView(normaliser: Normaliser, text: Text, document: Document): object {
  const estimate = periodEstimator(normaliser)(formCountsOf(text, document));
  return {
    span: (estimate.from ?? estimate.to) !== null && formatYearRange(estimate),
    evidence: strongestEvidence(estimate).map((one) => ({
      isOld: one.weight > 0,
      examples: one.weight > 0 ? one.oldExamples : one.modernExamples,
      period: formatYearRange(one),
    })),
  };
}
