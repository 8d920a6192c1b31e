import { OlimError } from "../../indexer/errors.js";
import type { Span } from "../../indexer/span.js";
import type { Document } from "../../indexer/store/documents.js";
import { requireCapability } from "../engines/capabilities.js";
import { languageIndexes } from "../query/meanings.js";
import { readAnchor, readSearch, toParameters } from "../query/request.js";
import { BIBLIOGRAPHY_FORMATS, contextObject } from "../results/cite/bibliography.js";
import { citationOf } from "../results/cite/citation.js";
import { referenceOf } from "../results/cite/reference.js";
import { linkToSpan } from "../results/lines.js";
import { hitsWithin, neighboursOf } from "../results/navigation.js";
import { locate, MAX_DRIFT, pageLabelled, readingPageAt } from "../results/reading-page.js";
import type { SearchResult } from "../search/context.js";
import { openReader } from "../search/context-reader.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import { type Anchor, isSample } from "../store/catalogue.js";
import { locator, pageAt } from "../store/layout.js";
import { starFinder } from "../store/stars.js";
import { userTagFinder } from "../store/user-tags.js";
import { downloadLinks } from "./downloads.js";
import { addressHere, hiddenFields, type Page, type PageRequest } from "./page.js";
import { passageOf } from "./passage.js";
import { periodView } from "./period.js";
import { ASKED_HOST, askedHost, stillAsked } from "./scan/remote.js";
import { scanView } from "./scan/view.js";
import { addressOfSearch } from "./state.js";
import { correctionLinks } from "./word.js";

const LINES_TO_A_PAGE = 25;

function anchorIn({ values }: PageRequest): Anchor {
  const anchor = readAnchor(values);
  if (!anchor) throw new OlimError("bad_option", "The address names no document. Choose one under Texts.");
  return anchor;
}

/** The hits before and after a place, in the order of the lines. */
async function neighbourLinks(
  result: SearchResult,
  position: number,
  keptParameters: URLSearchParams,
): Promise<object> {
  const { snapshot, hits } = result;
  const { rank, previous, next } = await neighboursOf(result, position);
  const text = await snapshot.engine.text([previous ?? [], next ?? []].flat(), 0, result.signal);
  const addressOf = (hit?: Span): string | undefined =>
    hit && `${linkToSpan(snapshot.catalogue, text, hit)}&${keptParameters}#here`;
  const offset = rank === undefined ? 0 : rank - (rank % LINES_TO_A_PAGE);
  return {
    query: result.search.q,
    total: hits.total,
    number: rank !== undefined && rank + 1,
    previous: addressOf(previous),
    next: addressOf(next),
    lines:
      addressOfSearch(result.search) +
      (offset > 0 ? `&offset=${offset}` : "") +
      (rank === undefined ? "" : `#line-${rank + 1}`),
  };
}

/** Where the address points: at some words, which are then marked, or only at a page. */
async function readTarget(
  { db, engine }: Snapshot,
  document: Document,
  request: PageRequest,
): Promise<{ position: number; focus?: Span; notice?: string }> {
  const { at, width } = anchorIn(request);
  const meant = Math.min(document.start + at, document.end - 1);
  const [label, word] = ["page", "word"].map((name) => request.values(name)[0]?.trim() || undefined);
  if (label) return { position: pageLabelled(db, document, label).start };
  if (word === undefined) return { position: meant };
  const text = await engine.text([{ start: meant, end: meant + width }], MAX_DRIFT + 1);
  const start = locate(text, document, at, word);
  if (start === undefined)
    return {
      position: meant,
      notice: `The text has changed since this link was made, and “${word}” is no longer near here.`,
    };
  const notice =
    start === document.start + at
      ? undefined
      : `The text has changed since this link was made. This is the nearest “${word}”.`;
  return { position: start, focus: { start, end: text.reach(start, width - 1) + 1 }, notice };
}

export const readPage: Page = async (snapshot, request) => {
  const { db, catalogue, engine } = snapshot;
  requireCapability(engine, "text");
  const anchor = anchorIn(request);
  const document = catalogue.named(anchor.document);
  const { position, focus, notice } = await readTarget(snapshot, document, request);
  const readingPage = await readingPageAt(snapshot, document, position);
  const shown = [readingPage, ...readingPage.notes];
  const search = readSearch(request.values);
  const result = search.q ? await runSearch(snapshot, search, request.signal) : undefined;
  const reader = await openReader(snapshot, shown, 0, request.signal);
  const sideBySide = request.values("modern")[0] === "1";

  // The last word of the page before may end on this page's scan.
  const scanned = [
    { start: Math.max(document.start, readingPage.start - 1), end: readingPage.end },
    ...readingPage.notes,
  ];
  const hits = result ? await hitsWithin(result, document, scanned) : [];
  const normaliser = (await languageIndexes(snapshot)).find(
    ({ language }) => language.id === document.language,
  )?.normaliser;
  const options = { text: reader.text, readingPage, hits, focus, reader: sideBySide ? reader : undefined, normaliser };

  const keptParameters = new URLSearchParams([
    ...(result ? toParameters(search) : []),
    ...(sideBySide ? [["modern", "1"] as [string, string]] : []),
  ]);
  const host = askedHost(request.values);
  if (host) keptParameters.set(ASKED_HOST, host);
  const plainAddress = (at: number): string =>
    `/read?${new URLSearchParams({ document: document.name, at: String(at - document.start) })}`;
  const link = focus ? linkToSpan(catalogue, reader.text, focus) : plainAddress(readingPage.start);
  const reference = referenceOf(catalogue, document);
  const wantsLarge = request.values("scan")[0] === "large";
  const scan = await scanView(
    { db, document, request, fragment: focus ? "#here" : "#scan" },
    { spans: shown, hits, focus, isEnlarged: wantsLarge },
  );
  const isEnlarged = wantsLarge && scan?.page !== undefined;
  const paging = new URLSearchParams(keptParameters);
  if (wantsLarge) paging.set("scan", "large");
  return {
    template: "read",
    title: document.title,
    document,
    lang: catalogue.languageOf(document).code,
    hasSample: isSample(document),
    notice,
    askPeriod: document.yearFrom === null && normaliser && `${link}&period=1`,
    period:
      document.yearFrom === null &&
      normaliser &&
      request.values("period")[0] === "1" &&
      periodView(normaliser, await engine.text([document], 0), document),
    page: readingPage.page?.label,
    hasPages: pageAt(db, document, readingPage.bodyEnd) !== undefined,
    scan,
    isEnlarged,
    resizeScan: isEnlarged
      ? `${addressHere(request, "scan")}#here`
      : `${addressHere(request, "scan", "large")}#on-scan`,
    paragraphs: readingPage.paragraphs.map((paragraph) => passageOf(paragraph, options)),
    notes: readingPage.notes.map((note, at) => ({ number: at + 1, ...passageOf(note, options) })),
    earlier: readingPage.start > document.start && `${plainAddress(readingPage.start - 1)}&${paging}`,
    later: readingPage.end < readingPage.bodyEnd && `${plainAddress(readingPage.end)}&${paging}`,
    hidden: hiddenFields(paging),
    sideBySide,
    toggleModern: `${link}&${result ? toParameters(search) : ""}${sideBySide ? "" : "&modern=1"}${stillAsked(request.values)}#here`,
    search: result && (await neighbourLinks(result, position, keptParameters)),
    citation: citationOf(reference, { ...locator(db)(document, position), link: request.address + link }),
    coins: contextObject(reference),
    bibliographies: downloadLinks(
      `/api/bibliography?${new URLSearchParams({ document: document.name })}`,
      BIBLIOGRAPHY_FORMATS,
    ),
    focus: focus && {
      ...catalogue.anchorOf(focus),
      star: starFinder(snapshot)(focus),
      tags: userTagFinder(snapshot)(focus),
      corrections: await correctionLinks(snapshot, catalogue.anchorOf(focus)),
    },
  };
};
