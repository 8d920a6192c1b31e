/** Finds running heads, page numbers and catchwords where a format has pages of lines and does not mark them. */

import { numberOf } from "../../text/dates.js";
import { formOf, plain } from "../../text/fold.js";
import { numberLine } from "./page-numbers.js";

export interface PageLine {
  text: string;
  /** Extra space parts it from the rest of the page. */
  apart?: boolean;
  /** The size of its type, in any unit. */
  size?: number;
}

export interface Furniture {
  /** Indexes into the page's lines. */
  lines: Set<number>;
  /** The number that is printed on the page, or that its neighbours imply. */
  number?: string;
  /** The size of the body's type, on this page and its neighbours. */
  bodySize: number;
}

/** A line at the top or the foot of a page. */
interface EdgeLine extends PageLine {
  index: number;
  edge: "top" | "foot";
  /** Its letters, in lower case. */
  key: string;
  /** The number that it begins or ends with, as printed. */
  number?: string;
  /** That number less the page's place in the file. Page numbers all have the same offset. */
  offset?: number;
  isBareNumber: boolean;
}

interface Analysed<Page> {
  page: Page;
  lines: PageLine[];
  /** From the outermost line inwards. */
  edges: EdgeLine[];
  /** The keys of the other lines, made on demand. */
  body?: Set<string>;
  /** How many characters it has in each size. */
  sizes: Map<number, number>;
}

/** A page is compared with this many before and after it. */
const WINDOW = 6;
const EDGE_LINES = 2;
const MAX_HEAD_LENGTH = 120;
const BARE_NUMBER = new RegExp(`^${numberLine(String.raw`\d{1,4}|[ivxlc]{1,7}`)}$`, "u");
const NUMBER_AT_AN_END = /^\W{0,2}(\d{1,4})(?:\W{0,2}\s|(?=\p{Lu}))|[\s.]\W{0,2}(\d{1,4})\W{0,2}$/u;
/** "Sonnet 1" and "June 1" go up page by page too, where each has a page to itself. */
const NUMBERED_HEADING = new RegExp(
  `^(?:${`sonnet psalme? hymne? song ode canto chap chapter letter sermon no nr number item day anno psaume chant chapitre
  lettre kapitel brief lied luku kirje virsi kiri laul peatukk rozdzial list piesn sonet january february march april
  may june july august september october november december janvier fevrier mars avril mai juin juillet aout septembre
  octobre novembre decembre januar februar marz juni juli oktober dezember`.replace(/\s+/g, "|")})$`,
);
/** A number so far ahead of its page's place in the file is a year. */
const MAX_OFFSET = 1000;

const keyOf = (text: string): string => plain(formOf(text)).replace(/\P{L}/gu, "");

function analyse<Page>(page: Page, lines: PageLine[], place: number): Analysed<Page> {
  const indexes = [...lines.keys()];
  const depth = Math.min(EDGE_LINES, Math.ceil(lines.length / 2));
  const top = indexes.slice(0, depth);
  const foot = indexes.slice(Math.max(depth, lines.length - EDGE_LINES)).reverse();
  const edges = [...top, ...foot].map((index): EdgeLine => {
    const text = lines[index].text.length > MAX_HEAD_LENGTH * 3 ? "" : lines[index].text.replace(/\s+/g, " ").trim();
    const bare = BARE_NUMBER.exec(text)?.[1];
    const number = bare ?? NUMBER_AT_AN_END.exec(text)?.slice(1).find(Boolean);
    const key = bare || text.length > MAX_HEAD_LENGTH ? "" : keyOf(text);
    const countsPages = number && numberOf(number) - place < MAX_OFFSET && !NUMBERED_HEADING.test(key);
    const offset = countsPages ? numberOf(number) - place : undefined;
    const edge = index < depth ? "top" : "foot";
    const { apart, size } = lines[index];
    return { text, apart, size, index, edge, key, number, offset, isBareNumber: Boolean(bare) };
  });
  const sizes = new Map<number, number>();
  for (const { text, size = 1 } of lines) sizes.set(size, (sizes.get(size) ?? 0) + text.length);
  return { page, lines, edges, sizes };
}

function bodyOf<Page>(page: Analysed<Page>): Set<string> {
  page.body ??= new Set(
    page.lines
      .slice(EDGE_LINES, -EDGE_LINES)
      .flatMap(({ text }) => (text.length <= MAX_HEAD_LENGTH ? keyOf(text) : [])),
  );
  return page.body;
}

function usualSize<Page>(pages: Analysed<Page>[]): number {
  const all = new Map<number, number>();
  for (const { sizes } of pages) for (const [size, count] of sizes) all.set(size, (all.get(size) ?? 0) + count);
  return [...all].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 1;
}

function pagesWith<Page>(others: Analysed<Page>[], test: (line: EdgeLine) => boolean): number {
  return others.filter(({ edges }) => edges.some(test)).length;
}

/** How many other pages have a number that is in step with this line's. */
function pagesInStep<Page>({ offset }: EdgeLine, others: Analysed<Page>[]): number {
  return offset === undefined ? 0 : pagesWith(others, (other) => other.offset === offset);
}

function isPageNumber<Page>(line: EdgeLine, own: Analysed<Page>, others: Analysed<Page>[]): boolean {
  if (pagesInStep(line, others) > 0) return true;
  // With no other page to agree, it must be a small number at the very edge, and not one of a column of figures.
  const isOutermost = line.index === 0 || line.index === own.lines.length - 1;
  const hasRival = [own, ...others].some(({ edges }) =>
    edges.some(
      (other) =>
        other !== line &&
        other.isBareNumber &&
        (edges === own.edges ||
          pagesInStep(other, others) > 1 ||
          Math.abs((other.offset ?? 0) - (line.offset ?? 0)) > WINDOW),
    ),
  );
  return isOutermost && !hasRival && own.lines.length > 1 && /^\d{1,3}$/.test(line.number ?? "");
}

/** Whether such a line stands inside a sentence on some page, as a letter's greeting or signature does not. */
function interruptsText<Page>({ key, edge, apart }: EdgeLine, pages: Analysed<Page>[]): boolean {
  return pages.some(({ edges, lines }) => {
    const own = edges.find((line) => line.key === key && line.edge === edge);
    if (!own) return false;
    if (edge === "top") return /^\s*\p{Ll}/u.test(lines[own.index + 1]?.text ?? "");
    return apart && /[\p{L}-]$/u.test(lines[own.index - 1]?.text.trimEnd() ?? "");
  });
}

/** Whether a sentence goes on from one of these pages to the next, below any head. */
function textRunsOn<Page>(pages: Analysed<Page>[]): boolean {
  return pages.some(({ edges, lines }) => {
    const isHead = ({ key, text }: EdgeLine): boolean =>
      !/\p{Ll}/u.test(text) || pagesWith(pages, (other) => other.key === key) > 1;
    const first = edges.find((line) => line.edge === "top" && !isHead(line)) ?? lines[EDGE_LINES];
    return /^\s*\p{Ll}/u.test(first?.text ?? "");
  });
}

function isRunningHead<Page>(line: EdgeLine, own: Analysed<Page>, others: Analysed<Page>[]): boolean {
  const { key, text } = line;
  // A greeting recurs too, but ends with a comma.
  if (key.length < 3 || /[,:;]$/.test(text)) return false;
  const inStep = pagesInStep(line, others);
  // A page that is there twice has no head on that account.
  const differs = ({ lines }: Analysed<Page>): boolean =>
    lines.length !== own.lines.length || lines.some((other, at) => other.text !== own.lines[at].text);
  const repeats = pagesWith(
    others.filter((other) => other.edges.some((edge) => edge.key === key) && differs(other)),
    (other) =>
      other.key === key &&
      other.edge === line.edge &&
      Math.abs((other.size ?? 1) / (line.size ?? 1) - 1) < 0.15 &&
      (other.number === line.number || (line.offset !== undefined && other.offset === line.offset)),
  );
  if (repeats === 0 && (inStep < 2 || line.edge === "foot")) return false;
  const size = (line.size ?? 1) / usualSize([own, ...others]);
  const standsOut = size < 0.95 || !/[^\P{Ll}ſ]/u.test(text);
  // Where each page is a letter or a song, its last line is a signature or a refrain.
  if (line.edge === "foot" && size >= 0.95 && inStep === 0 && !textRunsOn([own, ...others])) return false;
  const isHead =
    repeats === 0
      ? standsOut && size <= 1.05
      : size <= 1.15 && (standsOut || inStep > 0 || (repeats >= 2 && interruptsText(line, [own, ...others])));
  // A speaker's name or a refrain also stands inside a page.
  return isHead && ![own, ...others].some((page) => bodyOf(page).has(key));
}

function furnitureOf<Page>(own: Analysed<Page>, others: Analysed<Page>[]): EdgeLine[] {
  return (["top", "foot"] as const).flatMap((edge) => {
    const lines = own.edges.filter((line) => line.edge === edge);
    const firstOfText = lines.findIndex(
      (line) => !(line.isBareNumber ? isPageNumber : isRunningHead)(line, own, others),
    );
    return firstOfText < 0 ? lines : lines.slice(0, firstOfText);
  });
}

/** The index of the page's last line of text, if that is only the next page's first word. */
function catchwordOf(lines: PageLine[], furniture: Set<number>, nextLine: string): number | undefined {
  const last = lines.findLastIndex((_, index) => !furniture.has(index));
  const word = lines[last]?.text.trim() ?? "";
  if (last < 1 || !/^\p{L}{2,30}[-¬=⸗,.]?$/u.test(word)) return undefined;
  const next = keyOf(/^\s*(\S{0,40})/.exec(nextLine)?.[1] ?? "");
  return next === keyOf(word) || (/[-¬=⸗]$/.test(word) && next.startsWith(keyOf(word))) ? last : undefined;
}

/** Each page with its furniture. Only a few pages are held at a time. */
export async function* withFurniture<Page>(
  pages: AsyncIterable<Page>,
  linesOf: (page: Page) => PageLine[],
): AsyncIterable<[Page, Furniture]> {
  const window: Analysed<Page>[] = [];
  /** How many pages have left the window, and the place in it of the next page to give. */
  let [dropped, next] = [0, 0];
  const find = (own: Analysed<Page>) =>
    furnitureOf(
      own,
      window.filter((other) => other !== own),
    );

  function numberedLine(own: Analysed<Page>): EdgeLine | undefined {
    const found = find(own);
    return found.find((line) => line.isBareNumber) ?? found.find((line) => pagesInStep(line, window) > 1);
  }

  /** A chapter's first page mostly has no number, so it takes the one that half of its neighbours imply. */
  function impliedNumber(): string | undefined {
    const numbered = window.filter(({ edges }) => edges.some(({ number }) => number));
    if (numbered.length * 2 < window.length) return undefined;
    const offsets = numbered.map(numberedLine).flatMap((line) => (Number(line?.number) ? (line?.offset ?? []) : []));
    const usual = offsets.find((offset) => offsets.filter((other) => other === offset).length * 2 >= window.length);
    const number = dropped + next + (usual ?? Number.NaN);
    return number > 0 ? String(number) : undefined;
  }

  function take(): [Page, Furniture] {
    const [own, following] = [window[next], window[next + 1]];
    const found = find(own);
    const lines = new Set(found.map(({ index }) => index));
    const skipped = following ? find(following).filter(({ edge }) => edge === "top").length : 0;
    const catchword = catchwordOf(own.lines, lines, following?.lines[skipped]?.text ?? "");
    if (catchword !== undefined) lines.add(catchword);
    const furniture = { lines, number: numberedLine(own)?.number ?? impliedNumber(), bodySize: usualSize(window) };
    if (next < WINDOW) next++;
    else dropped += window.splice(0, 1).length;
    return [own.page, furniture];
  }

  for await (const page of pages) {
    window.push(analyse(page, linesOf(page), dropped + window.length));
    if (window.length - next > WINDOW) yield take();
  }
  while (next < window.length) yield take();
}
