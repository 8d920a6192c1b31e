import { OlimError } from "../../indexer/errors.js";
import { filterDocuments } from "../query/filter.js";
import { type Search, searchFor } from "../query/request.js";
import type { KeywordOptions } from "../query/word-list-request.js";
import type { Snapshot } from "../search/corpus.js";
import { qualityOf } from "../search/quality.js";
import { headwordsOf } from "../store/headwords.js";
import { perMillion } from "./rates.js";
import type { Keywords } from "./schemas.js";
import { frequenciesIn, ranked, sumOf } from "./word-list.js";

const MIN_NOTED_QUALITY_GAP = 0.05;

/** Dunning's G², of the whole table of two by two: a word `a` times in `aWords`, and `b` times in `bWords`. */
export function logLikelihood(a: number, aWords: number, b: number, bWords: number): number {
  const share = (a + b) / (aWords + bWords);
  const term = (observed: number, expected: number): number =>
    observed > 0 ? observed * Math.log(observed / expected) : 0;
  const cells = (count: number, words: number): number =>
    term(count, words * share) + term(words - count, words * (1 - share));
  return 2 * (cells(a, aWords) + cells(b, bWords));
}

/** Hardie's log ratio. An absent word counts as half an occurrence. */
const logRatio = (a: number, aWords: number, b: number, bWords: number): number =>
  Math.log2(a / aWords / (Math.max(b, 0.5) / bWords));

const toHundredths = (value: number): number => Math.round(100 * value) / 100;

/** The filters that choose the texts to compare with. */
export function referenceFilters({ against, againstAllBut, againstFrom, againstTo }: KeywordOptions): Search {
  return searchFor("", { where: against, allBut: againstAllBut, from: againstFrom, to: againstTo });
}

/** The words that are commoner in the chosen texts than in the rest, or in those of the rest that `against` chooses. */
export function keywordsOf(snapshot: Snapshot, filters: Search, options: KeywordOptions): Keywords {
  const { catalogue } = snapshot;
  const notices: string[] = [];
  const chosen = filterDocuments(catalogue, filters, notices);
  if (!chosen)
    throw new OlimError("bad_option", "Keywords compare some texts with others. Choose some, by date or by a field.");
  const [isChosen, against] = [new Set(chosen), filterDocuments(catalogue, referenceFilters(options), notices)];
  const others = (against ?? catalogue.documents).filter((document) => !isChosen.has(document));
  if (chosen.length === 0) notices.push("No text is chosen.");
  else if (others.length === 0) notices.push("No other text is left to compare with.");
  const [quality, otherQuality] = [qualityOf(chosen), qualityOf(others)];
  if (quality !== null && otherQuality !== null && Math.abs(quality - otherQuality) >= MIN_NOTED_QUALITY_GAP)
    notices.push("The two sets differ in the quality of their texts, so some keywords may be errors of recognition.");

  const headwords = headwordsOf(snapshot, options.by);
  const { counts, spread } = frequenciesIn(snapshot, headwords, chosen);
  const otherCounts = against
    ? frequenciesIn(snapshot, headwords, others).counts
    : headwords.counts.map((count, id) => count - counts[id]);
  const [runningWords, otherWords] = [sumOf(counts), sumOf(otherCounts)];
  const scores = new Float64Array(counts.length);
  for (let id = 0; id < counts.length; id++) {
    if (spread[id] >= options.minTexts && counts[id] * otherWords > otherCounts[id] * runningWords)
      scores[id] = logLikelihood(counts[id], runningWords, otherCounts[id], otherWords);
  }

  const { total, page } = ranked(scores, headwords.names, options);
  const words = page.map((id) => ({
    word: headwords.names[id],
    count: counts[id],
    perMillion: perMillion(counts[id], runningWords),
    texts: spread[id],
    otherCount: otherCounts[id],
    otherPerMillion: perMillion(otherCounts[id], otherWords),
    logRatio: toHundredths(logRatio(counts[id], runningWords, otherCounts[id], otherWords)),
    score: toHundredths(scores[id]),
  }));
  return { total, texts: chosen.length, runningWords, otherTexts: others.length, otherWords, words, notices };
}
