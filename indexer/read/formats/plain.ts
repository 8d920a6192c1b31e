import { type PageLine, withFurniture } from "../apparatus/furniture.js";
import { decodeText } from "../decode.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import type { ReadOptions } from "../source.js";
import { asideOf } from "../text-builder.js";

const FORM_FEED = "\f";
const MAX_PAGE_LENGTH = 1 << 16;

/** The first page needs its label before the first form feed is reached. */
async function hasPages(input: Input, options: ReadOptions): Promise<boolean> {
  let suspected = false;
  for await (const chunk of input.chunks()) {
    suspected = chunk.includes(FORM_FEED);
    if (suspected) break;
  }
  if (!suspected) return false;
  // In UTF-16 that byte may be half of another character.
  for await (const text of decodeText(input, { ...options, warn() {} })) if (text.includes(FORM_FEED)) return true;
  return false;
}

/** A page's lines with their line ends, or a slice of a very long page. */
interface Slice {
  lines: string[];
  startsPage: boolean;
  endsPage: boolean;
}

async function* slicesOf(pieces: AsyncIterable<string>): AsyncIterable<Slice> {
  let text = "";
  let startsPage = true;
  function slice(endsPage: boolean): Slice {
    const taken = { lines: text.split(/(?<=\n)/), startsPage, endsPage };
    [text, startsPage] = ["", endsPage];
    return taken;
  }
  for await (const piece of pieces) {
    for (const [place, part] of piece.split(FORM_FEED).entries()) {
      if (place > 0 && text && !text.endsWith("\n")) text += "\n";
      if (place > 0 || text.length > MAX_PAGE_LENGTH) yield slice(place > 0);
      text += part;
    }
  }
  yield slice(true);
}

/** Where a page is cut into slices, these keep its inner lines from being taken for its edges. */
const PADDING = Array.from({ length: 3 }, () => ({ text: "", at: -1 }));

function filledLines({ lines, startsPage, endsPage }: Slice): (PageLine & { at: number })[] {
  const isBlank = (at: number): boolean => !lines[at]?.trim();
  const filled = lines.flatMap((text, at) =>
    isBlank(at) ? [] : [{ text, at, apart: isBlank(at - 1) && isBlank(at + 1) }],
  );
  return [...(startsPage ? [] : PADDING), ...filled, ...(endsPage ? [] : PADDING)];
}

export async function* readPlain(input: Input, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  yield [{ kind: "document", metadata: {} }];
  if (!(await hasPages(input, options))) {
    for await (const text of decodeText(input, options)) yield [{ kind: "text", text }];
    return;
  }
  let count = 0;
  for await (const [slice, furniture] of withFurniture(slicesOf(decodeText(input, options)), filledLines)) {
    const events: ReadEvent[] = [];
    if (slice.startsPage) count++;
    if (slice.startsPage) events.push({ kind: "page", label: furniture.number ?? String(count) });
    const omitted = new Set(filledLines(slice).flatMap(({ at }, index) => (furniture.lines.has(index) ? [at] : [])));
    for (const at of omitted) events.push(asideOf("furniture", [{ kind: "text", text: slice.lines[at].trim() }]));
    const text = slice.lines.filter((_, at) => !omitted.has(at)).join("");
    // The blank lines around a page's furniture end no paragraph.
    const trimmed = omitted.size > 0 ? `${text.replace(/^\s*\n/, "").trimEnd()}\n` : text;
    yield [...events, { kind: "text", text: trimmed }];
  }
}
