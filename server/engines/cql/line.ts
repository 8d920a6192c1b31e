import type { Document } from "../../../indexer/store/documents.js";
import { formsSpelt } from "../../../indexer/store/forms.js";
import { formOf, plain, withCaseOf } from "../../../indexer/text/fold.js";
import type { Line } from "../../results/lines.js";
import type { SearchContext } from "../../results/results.js";
import { doubtfulOutOfContext } from "../../search/tags.js";
import { ANY_WORD } from "../engine.js";
import type { RemoteLine } from "./concordancer.js";
import { type Trace, tagsOf } from "./trace.js";

const BLANK = { left: "", right: "", modern: "", lemma: "", document: "", title: "", author: "", date: "", page: "" };
const UNPLACED = { at: 0, width: 0, doubtful: false, inNote: false, fields: {}, link: "" };

/** Stands for a hit that the server counts but does not send, so that an export still has a row for each. */
export function missingLine(name: string): Line {
  return { ...BLANK, hit: `[${name} did not send this line]`, ...UNPLACED };
}

function readingOf(
  { expansion, snapshot }: SearchContext,
  document: Document,
  { tag, tokens }: Trace[number],
): { modern: string; lemmas: string[] } {
  const printed = tokens.join(" ");
  if (tag === undefined) return { modern: printed, lemmas: [] };
  const match = tag === ANY_WORD ? undefined : expansion.matches[tag];
  const [form] = match ? [match.form] : formsSpelt(snapshot.db, document.language, plain(formOf(printed)));
  const reading = match?.fitting[0] ?? (form && snapshot.mapping.entry(form.id).readings[0]);
  if (!reading) return { modern: printed, lemmas: [formOf(printed)] };
  return {
    modern: withCaseOf(printed, reading.modern),
    lemmas: reading.lemmas.map((choices) => choices.find((lemma) => match?.matchesLemma(lemma)) ?? choices[0]),
  };
}

export function lineOf(
  question: SearchContext,
  { left, hit, right, at, tokens }: RemoteLine,
  document: Document,
  trace: Trace,
): Line {
  const readings = trace.map((part) => readingOf(question, document, part));
  return {
    left,
    hit,
    right,
    modern: readings
      .map(({ modern, lemmas }, place) => (place > 0 && lemmas.length > 0 ? ` ${modern}` : modern))
      .join(""),
    lemma: readings.flatMap(({ lemmas }) => lemmas).join(" "),
    document: document.name,
    title: document.title,
    author: document.author,
    date: document.date,
    page: "",
    ...UNPLACED,
    at,
    width: tokens.length,
    doubtful: doubtfulOutOfContext(question.expansion, tagsOf(trace)),
    fields: document.fields,
  };
}
