import { shortened } from "../../indexer/build/wording.js";
import { toParameters } from "../query/request.js";
import { BIBLIOGRAPHY_FORMATS } from "../results/cite/bibliography.js";
import { citationAt } from "../results/cite/quote-hits.js";
import { flattened, linesOf, oneLine } from "../results/lines.js";
import { portableQuery, QUERY_FORMATS } from "../results/portable-query.js";
import type { Line } from "../results/schemas.js";
import { TABLE_FORMATS } from "../results/write-table.js";
import type { SearchResult } from "../search/context.js";
import { userTagsOf } from "../store/user-tags.js";
import { downloadLinks } from "./downloads.js";
import { hiddenFields, offsetWithin, type PageRequest, pagerOf } from "./page.js";
import { stillAsked } from "./scan/remote.js";
import { stripView } from "./scan/view.js";
import { addressWith, MAX_LINES, type State, stateParameters } from "./state.js";
import { correctionLinks } from "./word.js";

const WIDE_CONTEXT = 70;
const TITLE_LETTERS = 34;
const AUTHOR_LETTERS = 16;

const SORT_LABELS = {
  text: "text order",
  date: "date",
  hit: "the hit",
  left: "words before",
  right: "words after",
  random: "random order",
};

/** Tags beyond the digits have only a button. */
const TAG_KEYS = 9;

const QUERY_LABELS = { cqp: "For CQPweb, Korp and Sketch Engine", regex: "For AntConc, as a regular expression" };
const MAX_QUERY_SPELLINGS = 1000;

function scanOf(
  { snapshot }: SearchResult,
  line: Line,
  number: number,
  request: PageRequest,
): Promise<object | undefined> {
  const document = snapshot.catalogue.named(line.document);
  const start = document.start + line.at;
  return stripView(
    { db: snapshot.db, document, request, fragment: `#line-${number}` },
    { start, end: start + line.width },
  );
}

export async function linesView(result: SearchResult, state: State, request: PageRequest): Promise<object> {
  const { address } = request;
  const { catalogue, engine } = result.snapshot;
  const capabilities = engine.capabilities;
  const { total } = result.hits;
  const offset = offsetWithin(state.offset, state.limit, total);
  const style = { modern: state.modern && capabilities.text };
  const search = toParameters(state);
  const shown = await linesOf(result, offset, state.limit, style);
  const opened = shown[(state.open ?? 0) - offset - 1];
  const [wide] = opened
    ? await linesOf(result, offset + shown.indexOf(opened), 1, { ...style, context: WIDE_CONTEXT })
    : [];

  const corrections = opened?.link ? await correctionLinks(result.snapshot, opened) : undefined;
  const scan = opened?.link ? await scanOf(result, opened, offset + shown.indexOf(opened) + 1, request) : undefined;
  const asked = stillAsked(request.values);

  const tags = state.tagging ? userTagsOf(result.snapshot.db) : [];

  const lines = shown.map((line, at) => {
    const number = offset + at + 1;
    // A line that the engine counted but did not send has no document.
    if (!line.document) return { ...line, shownHit: line.hit, number };
    const document = catalogue.named(line.document);
    const isOpen = line === opened;
    return {
      ...line,
      ...flattened(line),
      shownHit: state.modern ? line.modern : oneLine(line.hit),
      number,
      lang: catalogue.languageOf(document).code,
      // A catalogue gives "Hakluyt, Richard, 1552?-1616".
      shortAuthor: shortened(line.author.split(/[,;(]/)[0].trim(), AUTHOR_LETTERS),
      shortTitle: shortened(line.title, TITLE_LETTERS),
      read: line.link && `${line.link}&${search}${asked}#here`,
      tagButtons: tags.map(({ name }) => ({ name, isOn: line.tags?.includes(name) ?? false })),
      toggle: `${addressWith(state, { offset, open: isOpen ? undefined : number })}${asked}#line-${number}`,
      opened: isOpen && {
        ...flattened(wide ?? line),
        citation: citationAt(result.snapshot, { ...line, link: line.link && address + line.link }),
        corrections,
        scan,
      },
    };
  });

  const exports = (parameters: URLSearchParams): object[] =>
    downloadLinks(`/api/export?${parameters}`, [...TABLE_FORMATS, "docx"]);
  return {
    lines,
    // A page that is swapped in keeps the old content security policy, which names another image.
    reloads: asked !== "",
    pager: pagerOf(offset, state.limit, total, (other) => addressWith(state, { offset: other })),
    sorts: capabilities.sorts.map((value) => ({ value, label: SORT_LABELS[value], selected: value === state.sort })),
    hidden: hiddenFields(stateParameters(state), ["sort", "modern", "hide-doubtful", "hide-damaged", "offset", "open"]),
    sampleHidden: hiddenFields(stateParameters(state), ["sample", "seed", "offset", "open"]),
    exports: exports(search),
    starredExports: exports(toParameters({ ...state, starred: true })),
    queries: QUERY_FORMATS.map((format) => {
      const query = (result.expansion.matches.length <= MAX_QUERY_SPELLINGS && portableQuery(result, format)) || "";
      return { format, label: QUERY_LABELS[format], query };
    }),
    bibliographies: downloadLinks(`/api/bibliography?${search}`, BIBLIOGRAPHY_FORMATS),
    toggleTagging: addressWith(state, { offset, tagging: !state.tagging }),
    tagging: state.tagging && {
      keys: tags.slice(0, TAG_KEYS).map(({ name }, at) => ({ name, key: at + 1 })),
      untagged: !state.untagged && addressWith(state, { untagged: true }),
    },
    hasDamaged: state.hideDamaged || result.expansion.matches.some(({ restored }) => restored !== undefined),
    printable: total > state.limit && {
      href: addressWith(state, { limit: MAX_LINES, offset: offset - (offset % MAX_LINES) }),
      pageSize: total > MAX_LINES && MAX_LINES,
    },
    starredLines: addressWith(state, { starred: true }),
  };
}
