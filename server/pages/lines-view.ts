import { toParameters } from "../query/request.js";
import type { Found } from "../results/find.js";
import { type Line, lineMaker, oneLine } from "../results/lines.js";
import { TABLE_FORMATS } from "../results/table.js";
import { isSample } from "../sample.js";
import { citationOf } from "./citation.js";
import { hiddenFields, offsetWithin, pagerOf, shortened, type Visit } from "./page.js";
import { addressWith, type State, stateParameters } from "./state.js";
import { correctionLinks } from "./word.js";

const WIDE_CONTEXT = 70;
const TITLE_LETTERS = 34;

const SORT_LABELS = {
  text: "text order",
  date: "date",
  hit: "the hit",
  left: "words before",
  right: "words after",
  random: "random order",
};

const FORMAT_LABELS = { csv: "CSV", xlsx: "Excel", tsv: "TSV", jsonl: "JSON Lines" };

function flattened({ left, hit, right }: Line): Pick<Line, "left" | "hit" | "right"> {
  return { left: oneLine(left), hit: oneLine(hit), right: oneLine(right) };
}

export function linesView(found: Found, state: State, { address }: Visit): object {
  const { catalogue } = found.snapshot;
  const { total } = found.hits;
  const offset = offsetWithin(state.offset, state.limit, total);
  const [narrow, wide] = [state.context, WIDE_CONTEXT].map((context) =>
    lineMaker({ ...found, search: { ...state, context } }, state.modern),
  );
  const search = toParameters(state);

  const lines = [...found.hits.page(found.order, offset, state.limit)].map((hit, at) => {
    const [line, number] = [narrow(hit), offset + at + 1];
    const document = catalogue.named(line.document);
    const isOpen = number === state.open;
    return {
      ...line,
      ...flattened(line),
      shownHit: state.modern ? line.modern : oneLine(line.hit),
      number,
      lang: catalogue.languageOf(document).code,
      shortTitle: shortened(line.title, TITLE_LETTERS),
      read: `${line.link}&${search}#here`,
      toggle: `${addressWith(state, { offset, open: isOpen ? undefined : number })}#line-${number}`,
      opened: isOpen && {
        ...flattened(wide(hit)),
        citation: citationOf(line, address, isSample(document)),
        corrections: correctionLinks(found.snapshot, found.reader, hit),
      },
    };
  });

  const exports = (parameters: URLSearchParams): object[] =>
    TABLE_FORMATS.map((format) => ({
      label: FORMAT_LABELS[format],
      href: `/api/export?${parameters}&format=${format}`,
    }));
  return {
    lines,
    pager: pagerOf(offset, state.limit, total, (other) => addressWith(state, { offset: other })),
    sorts: Object.entries(SORT_LABELS).map(([value, label]) => ({ value, label, selected: value === state.sort })),
    hidden: hiddenFields(stateParameters(state), ["sort", "modern", "hide-doubtful", "offset", "open"]),
    sampleHidden: hiddenFields(stateParameters(state), ["sample", "seed", "offset", "open"]),
    exports: exports(search),
    starredExports: exports(toParameters({ ...state, starred: true })),
    starredLines: addressWith(state, { starred: true }),
  };
}
