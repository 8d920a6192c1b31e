/** The date of the work that a TEI file holds, as against that of the file or of its digital source. */

import { isDigitalAge, parseDate } from "../../text/dates.js";
import type { Metadata } from "../../text/document.js";
import { collapseSpaces } from "../text-builder.js";
import { childrenOf, find, findAll, type Tag, textOf, type XmlElement } from "../xml/tree.js";
import { LATER_HISTORY, OF_OTHERS } from "./elements.js";

/** Where a date may stand, the most trusted first, with the words that tell the user. */
const SOURCES = {
  sending: "the date of sending in the TEI header",
  origin: "the manuscript's origin in the TEI header",
  creation: "the work's creation in the TEI header",
  written: "the date of writing in the TEI",
  firstEdition: "the first edition in the TEI header",
  performed: "the first performance in the TEI",
  printed: "the printed source in the TEI",
  source: "the source in the TEI header",
  citation: "a citation in the TEI header",
  title: "the title in the TEI header",
  interpDate: "an interp in the TEI text",
  interpYear: "an interp in the TEI text",
  titlePage: "the title page in the TEI text",
};
type Source = keyof typeof SOURCES;
const RANKS = Object.keys(SOURCES);

export interface DateCandidate {
  date: string | undefined;
  source: Source;
}

const TYPES: [RegExp, Source][] = [
  [/^(writ|compos|creat)/i, "written"],
  [/first.?(ed|pub|print)|^first$|princeps|orig.*(ed|pub)|[eé]d.*orig|erst(ausg|druck)|pierwodruk/i, "firstEdition"],
  [/^(premiere|perform)/i, "performed"],
  [/^(print|publi[cs])|original/i, "printed"],
];
const NOT_OF_THE_WORK = /access|digit|download|consult|retriev|electronic|birth|death/i;
const DIGITAL =
  /digit|numéri|electroni|électroni|e-?text|e-?book|online|database|gutenberg|wikisource|https?:|licen[cs]e|\bTCP\b/i;
const CITATIONS = ["bibl", "biblfull", "biblstruct"];
const YEAR_ENDING_CITATION = /(?<=[,.(] ?)1\d{3}(?=\W{0,3}$)/;
const FIRST_PUBLISHED = /^(?:first|originally) (?:published|printed)\D{1,40}(1\d{3})\b/i;
const YEAR_ENDING_TITLE = /\((1\d{3})\)$/;

const sourceOfType = ({ attributes }: Tag): Source | undefined =>
  TYPES.find(([pattern]) =>
    [attributes.type ?? attributes.n, attributes.subtype].some((type) => pattern.test(type ?? "")),
  )?.[1];

/** As written, unless only the attributes can be understood, or they know better. */
export function dateOf(element: XmlElement): string | undefined {
  const { when, value, notbefore, notafter, from, to, "when-iso": iso } = element.attributes;
  const span = [...new Set([from ?? notbefore, to ?? notafter])].filter(Boolean).join("–");
  const stated = when || iso || value || span;
  const written = textOf(element).replace(/(?<=[\d\]])[.,]$/, "");
  const range = parseDate(stated);
  if (!range) return written;
  const writtenRange = parseDate(written);
  return writtenRange?.from === range.from && writtenRange.to === range.to ? written : stated;
}

const ownText = ({ children }: XmlElement): string =>
  collapseSpaces(children.filter((child) => typeof child === "string").join(" "));

/** The dates in a description of the source. Each takes its kind from the nearest citation that says what it is. */
function datesOfSource(element: XmlElement, source: Source, isDigital: boolean, depth = 0): DateCandidate[] {
  const { name, attributes } = element;
  const firstPublished = name === "note" ? FIRST_PUBLISHED.exec(textOf(element))?.[1] : undefined;
  if (firstPublished) return [{ date: firstPublished, source: "firstEdition" }];
  const isOriginal = name === "relateditem" && /orig|first/i.test(attributes.type ?? "");
  if (depth > 30 || (!isOriginal && [...OF_OTHERS, ...LATER_HISTORY, "title"].includes(name))) return [];
  const unlessDigital = (date: string | undefined, own: Source, digital: boolean): DateCandidate[] =>
    !date || (digital && isDigitalAge(date)) ? [] : [{ date, source: own }];
  if (name === "date") {
    return NOT_OF_THE_WORK.test(attributes.type ?? "")
      ? []
      : unlessDigital(dateOf(element), sourceOfType(element) ?? source, isDigital);
  }
  const isCitation = CITATIONS.includes(name) || (name === "p" && depth === 1);
  const digital = isCitation
    ? DIGITAL.test(`${attributes.type} ${textOf(element)}`) || Boolean(find(element, "availability"))
    : isDigital;
  const own = ((isCitation || isOriginal) && sourceOfType(element)) || source;
  const cited = isCitation ? YEAR_ENDING_CITATION.exec(ownText(element))?.[0] : undefined;
  return [
    ...childrenOf(element).flatMap((child) => datesOfSource(child, own, digital, depth + 1)),
    ...unlessDigital(cited, own === "source" ? "citation" : own, digital),
  ];
}

/** The date of the file's own `publicationStmt` is never among them. */
export function datesInHeader(header: XmlElement): DateCandidate[] {
  const described = find(header, "sourcedesc");
  const datesIn = (elements: XmlElement[]) => elements.flatMap((element) => findAll(element, "date"));
  const from = (source: Source, dates: XmlElement[]) => dates.map((date) => ({ date: dateOf(date), source }));
  const sent = findAll(header, "correspaction").filter(({ attributes }) => attributes.type !== "received");
  const creation = findAll(header, "creation");
  return [
    ...from("sending", datesIn(sent)),
    ...from("origin", [...findAll(described, "origdate"), ...datesIn(findAll(described, "origin"))]),
    ...from("creation", [...datesIn(creation), ...creation.flatMap((own) => findAll(own, "origdate"))]),
    ...creation
      .map(ownText)
      .filter(parseDate)
      .map((date): DateCandidate => ({ date, source: "creation" })),
    ...(described ? datesOfSource(described, "source", false) : []),
    { date: YEAR_ENDING_TITLE.exec(textOf(find(header, "title")))?.[1], source: "title" },
  ];
}

/** DraCor lists a play's writing, first performance and printing as events. Other events are what the text is about. */
export function datesOfEvent(event: XmlElement): DateCandidate[] {
  const source = sourceOfType(event);
  return source ? [{ date: dateOf(find(event, "date") ?? { ...event, children: [] }), source }] : [];
}

/** The Old Bailey Proceedings have `<interp type="date" value="17110321"/>`. */
export function datesOfInterp({ attributes: { type, value } }: Tag): DateCandidate[] {
  if (type !== "date" && type !== "year") return [];
  return [
    {
      date: value?.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"),
      source: type === "date" ? "interpDate" : "interpYear",
    },
  ];
}

/** A date that is understood beats one that is not, one before the digital age beats one in it, and then trust decides. */
export function bestDate(candidates: DateCandidate[]): DateCandidate | undefined {
  const rankOf = ({ date = "", source }: DateCandidate): number =>
    (parseDate(date) ? Number(isDigitalAge(date)) : 2) * RANKS.length + RANKS.indexOf(source);
  return candidates.filter(({ date }) => date).sort((a, b) => rankOf(a) - rankOf(b))[0];
}

export function asMetadata({ date, source }: DateCandidate): Metadata {
  return { date, dateSource: SOURCES[source] };
}
