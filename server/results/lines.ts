import type { Span } from "../../indexer/span.js";
import { BARRIER } from "../../indexer/store/codec.js";
import type { Document } from "../../indexer/store/documents.js";
import { formsSpelt } from "../../indexer/store/forms.js";
import type { Text } from "../../indexer/store/text.js";
import { formOf, plain, withCaseOf } from "../../indexer/text/fold.js";
import { roundProbability } from "../../indexer/text/reading.js";
import { piecesOf } from "../../indexer/text/tokenise.js";
import { type Hit, type Snippet, UNSENT_HIT } from "../engines/engine.js";
import { ANY_WORD } from "../query/plan.js";
import type { SearchContext, SearchResult } from "../search/context.js";
import { type ContextReader, openReader } from "../search/context-reader.js";
import { type HitWord, isDoubtful, probabilityOf, wordsInContext } from "../search/doubt.js";
import type { Anchor, Catalogue } from "../store/catalogue.js";
import { locator } from "../store/layout.js";
import { starFinder } from "../store/stars.js";
import { userTagFinder } from "../store/user-tags.js";
import type { Line } from "./schemas.js";

export interface LineStyle {
  /** Words on either side; by default as the search has it. */
  context?: number;
  /** The words around the hit are in modern spelling. */
  modern?: boolean;
}

type Word = Pick<HitWord, "match" | "readings"> & Snippet["words"][number];

/** The part of a line that comes from the text. */
type Excerpt = Omit<Snippet, "words"> & { words: Word[] } & Partial<
    Pick<Line, "page" | "inNote" | "link" | "star" | "note" | "tags">
  >;

/**
 * Names a place by its document's name, so it holds whatever else is added to the index or removed.
 * The first `word` lets the place be found again if the text is edited.
 */
export function linkTo({ document, at, width }: Anchor, word: string): string {
  const extent = width > 1 ? `&width=${width}` : "";
  return `/read?document=${encodeURIComponent(document)}&at=${at}${extent}&word=${encodeURIComponent(word)}`;
}

const NOT_ONE_LINE = /[^\S ]| {2}|[\p{Cc}\u00AD]/u;

/** For display in one row: no line ends, and no invisible hyphens. */
export function oneLine(text: string): string {
  if (!NOT_ONE_LINE.test(text)) return text;
  return text
    .replace(/\u00AD\s*/g, "")
    .replace(/([-¬=⸗])(?<=\p{L}.)[ \t]*[\n\f]\s*/gu, "$1")
    .replace(/[\s\p{Cc}]{2,}|[^\S ]|\p{Cc}/gu, " ");
}

/** A hit and its context, each in one row. */
export function flattened({
  left,
  hit,
  right,
}: Pick<Line, "left" | "hit" | "right">): Pick<Line, "left" | "hit" | "right"> {
  return { left: oneLine(left), hit: oneLine(hit), right: oneLine(right) };
}

export function linkToSpan(catalogue: Catalogue, text: Text, span: Span): string {
  return linkTo(catalogue.anchorOf(span), text.spelling(text.formAt(span.start)));
}

/** A span with so many words on either side. `between` writes those words. */
export function contextOf(
  text: Text,
  { start, end }: Span,
  context: number,
  between: Text["between"] = text.between,
): Pick<Line, "left" | "hit" | "right"> {
  const from = text.reach(start, -context);
  const to = text.reach(end - 1, context) + 1;
  const opening = text.formAt(from - 1) === BARRIER ? text.gapBefore(from).trimStart() : "";
  // Punctuation that clings to the last word belongs with it.
  const closing = /^\S*/.exec(text.gapBefore(to))?.[0] ?? "";
  return {
    left: opening + (from < start ? between(from, start) + text.gapBefore(start) : ""),
    hit: text.between(start, end),
    right: (to > end ? text.gapBefore(end) + between(end, to) : "") + closing,
  };
}

function excerptsFrom(
  { snapshot, expansion }: SearchContext,
  reader: ContextReader,
  context: number,
  modern?: boolean,
): (hit: Hit, document: Document) => Excerpt {
  const [{ db, catalogue }, { text }] = [snapshot, reader];
  const between = modern ? reader.modernText : text.between;
  const [starOn, tagsOn] = [starFinder(snapshot), userTagFinder(snapshot)];
  const locate = locator(db);
  return (hit, document) => {
    const { start, end } = hit;
    const { left, hit: own, right } = contextOf(text, hit, context, between);
    const { page, inNote } = locate(document, start);
    const star = starOn(hit);
    return {
      left,
      hit: own,
      right,
      at: start - document.start,
      width: end - start,
      words: wordsInContext(expansion, reader, hit).map(({ match, position, readings }) => ({
        match,
        readings,
        gap: position > start ? oneLine(text.gapBefore(position)) : "",
        printed: piecesOf(text.wordAt(position)).join(""),
      })),
      page,
      inNote,
      link: linkToSpan(catalogue, text, hit),
      star: star?.id,
      note: star?.note,
      tags: tagsOn(hit),
    };
  };
}

/** With no running text, words keep the readings that they have out of context. */
function excerptOfSnippet(
  { snapshot, expansion }: SearchContext,
  snippet: Snippet,
  tags: number[],
  document: Document,
): Excerpt {
  const words = snippet.words.map((word, at) => {
    const match = tags[at] === ANY_WORD ? undefined : expansion.matches[tags[at]];
    const [form] = match ? [match.form] : formsSpelt(snapshot.db, document.language, plain(formOf(word.printed)));
    return { ...word, match, readings: form ? snapshot.mapping.entry(form.id).readings : [] };
  });
  return { ...snippet, words };
}

function damageOf({ match }: Word): string[] {
  if (match?.restored === undefined) return [];
  const { why } = match.fitting[0];
  return [`“${match.form.form}” for “${match.restored}”${why && ` (${why})`}`];
}

/** `modern` and `lemma` give the hit's words as the query read them, whatever else they may be. */
function lineOf(excerpt: Excerpt, document?: Document): Line {
  let modern = "";
  const lemmas: string[] = [];
  for (const { match, readings, gap, printed } of excerpt.words) {
    const reading =
      match?.takenFor ??
      readings.find((candidate) => match?.fitting.some((fitting) => fitting.modern === candidate.modern)) ??
      readings.at(0);
    modern += gap + (reading ? withCaseOf(printed, reading.modern) : printed);
    for (const choices of reading?.lemmas ?? [[formOf(printed)]])
      lemmas.push((choices.length > 1 && choices.find((lemma) => match?.matchesLemma(lemma))) || choices[0]);
  }
  return {
    left: excerpt.left,
    hit: excerpt.hit,
    right: excerpt.right,
    modern,
    lemma: lemmas.join(" "),
    document: document?.name ?? "",
    title: document?.title ?? "",
    author: document?.author ?? "",
    date: document?.date ?? "",
    page: excerpt.page ?? "",
    at: excerpt.at,
    width: excerpt.width,
    doubtful: excerpt.words.some(isDoubtful),
    p: roundProbability(excerpt.words.reduce((product, word) => product * probabilityOf(word), 1)),
    damage: excerpt.words.flatMap(damageOf).join("; "),
    inNote: excerpt.inNote ?? false,
    fields: document?.fields ?? {},
    link: excerpt.link ?? "",
    star: excerpt.star,
    note: excerpt.note,
    tags: excerpt.tags,
  };
}

/** In the search's order, a batch at a time. */
export async function* lineBatches(
  result: SearchResult,
  offset: number,
  limit: number,
  style: LineStyle = {},
): AsyncGenerator<Line[]> {
  const { snapshot, search, order, signal } = result;
  const { engine, catalogue } = snapshot;
  const context = style.context ?? search.context;
  for await (const hits of result.hits.page(order, { offset, limit, context })) {
    const reader = engine.capabilities.text ? await openReader(snapshot, hits, context, signal) : undefined;
    const excerptOf = reader
      ? excerptsFrom(result, reader, context, style.modern)
      : (hit: Hit, document: Document) => excerptOfSnippet(result, hit.snippet as Snippet, hit.tags, document);
    yield hits.map((hit) => {
      // An export still has a row for each hit.
      if (hit === UNSENT_HIT)
        return lineOf({
          left: "",
          hit: `[${engine.name} did not send this line]`,
          right: "",
          at: 0,
          width: 0,
          words: [],
        });
      const document = catalogue.documentAt(hit.start);
      return lineOf(excerptOf(hit, document), document);
    });
  }
}

export async function linesOf(result: SearchResult, offset: number, limit: number, style?: LineStyle): Promise<Line[]> {
  const lines: Line[] = [];
  for await (const batch of lineBatches(result, offset, limit, style)) lines.push(...batch);
  return lines;
}
