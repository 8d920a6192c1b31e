import { choiceElement, escaped, glossElement } from "../markup.js";
import { hasLayout, spread } from "../spread.js";
import { type Change, isSame, type Moderniser } from "../stretches.js";

/** A piece of XML source, with the text that a reader sees there. A run of cells is a passage. */
export interface Cell {
  raw: string;
  text: string;
  /**
   * `text` is its own source, and may be cut anywhere. An `entity` may be replaced as a whole.
   * The rest never change; a `whole` element, such as a note or a choice, is not put inside a new choice either.
   */
  kind: "text" | "entity" | "open" | "close" | "fixed" | "whole";
  /** The namespace prefix of the element around it. */
  prefix: string;
  /** It is the content of a `g`, which would stand for its old sign again if it were emptied. */
  glyph?: boolean;
}

interface PlacedCell extends Cell {
  textAt: number;
  rawAt: number;
}

/** What a change covers of one cell. */
interface Slice {
  cell: PlacedCell;
  old: string;
  from: number;
  to: number;
}

type Splice = [from: number, to: number, source: string];

function placed(cells: Cell[]): PlacedCell[] {
  let [textAt, rawAt] = [0, 0];
  return cells.map((cell) => {
    const result = { ...cell, textAt, rawAt };
    textAt += cell.text.length;
    rawAt += cell.raw.length;
    return result;
  });
}

function sliceOf(cell: PlacedCell, { start, end }: Change): Slice {
  const skipped = Math.max(0, start - cell.textAt);
  const old = cell.text.slice(skipped, end - cell.textAt);
  if (cell.kind !== "text") return { cell, old, from: cell.rawAt, to: cell.rawAt + cell.raw.length };
  return { cell, old, from: cell.rawAt + skipped, to: cell.rawAt + skipped + old.length };
}

/** Changes each cell's own letters, and leaves the markup between them. Nothing, if a cell resists. */
function letterByLetter(slices: Slice[], old: string, modern: string, raw: string, choice: boolean): Splice[] {
  const shares = slices.length === 1 && !hasLayout(old) ? undefined : spread(old, modern);
  const splices: Splice[] = [];
  for (const { cell, old: letters, from, to } of slices) {
    const share = shares?.splice(0, letters.length).join("") ?? modern;
    if (share === letters) continue;
    const write = (start: number, end: number, text: string): void => {
      splices.push([start, end, choice ? choiceElement(raw.slice(start, end), text, cell.prefix) : escaped(text)]);
    };
    const keptAt = cell.kind === "text" || letters !== cell.text ? -1 : share.indexOf(letters);
    if (keptAt >= 0) {
      if (keptAt > 0) write(from, from, share.slice(0, keptAt));
      if (keptAt + letters.length < share.length) write(to, to, share.slice(keptAt + letters.length));
    } else if (cell.kind === "fixed" || cell.kind === "whole" || (cell.glyph && (choice || share === ""))) return [];
    else write(from, to, share);
  }
  return splices;
}

/** The source around cells `first` to `last`, widened over tags until it is well-formed; undefined if it cannot be. */
function balanced(cells: PlacedCell[], first: number, last: number, slices: Slice[]): Splice | undefined {
  let [unopened, unclosed] = [0, 0];
  for (const { kind } of cells.slice(first, last + 1)) {
    if (kind === "whole") return undefined;
    if (kind === "open") unclosed++;
    else if (kind === "close" && unclosed > 0) unclosed--;
    else if (kind === "close") unopened++;
  }
  // A choice may not stand inside a g.
  if (cells[first].glyph) unopened = Math.max(unopened, 1);
  if (cells[last].glyph) unclosed = Math.max(unclosed, 1);
  let [from, to] = [slices[0].from, slices[slices.length - 1].to];
  for (let step = 1; step <= unopened; step++) {
    const tag = cells[first - step];
    if (tag?.kind !== "open" || tag.rawAt + tag.raw.length !== from) return undefined;
    from = tag.rawAt;
  }
  for (let step = 1; step <= unclosed; step++) {
    const tag = cells[last + step];
    if (tag?.kind !== "close" || tag.rawAt !== to) return undefined;
    to += tag.raw.length;
  }
  return [from, to, cells[first - unopened].prefix];
}

/** The source of a passage, modernised. */
export function writePassage(unplaced: Cell[], moderniser: Moderniser, choice: boolean): string {
  const raw = unplaced.map((cell) => cell.raw).join("");
  const text = unplaced.map((cell) => cell.text).join("");
  const changes = text.trim() === "" ? [] : moderniser.changes(text);
  const cells = changes.length > 0 ? placed(unplaced) : [];
  const splices: Splice[] = [];
  let first = 0;
  for (const change of changes) {
    while (cells[first].textAt + cells[first].text.length <= change.start) first++;
    let last = first;
    while (cells[last].textAt + cells[last].text.length < change.end) last++;
    const slices = cells.slice(first, last + 1).map((cell) => sliceOf(cell, change));
    // What an editor has settled gets neither a change nor a gloss.
    if (slices.length === 1 && slices[0].cell.kind === "whole") continue;
    const old = text.slice(change.start, change.end);
    let end = slices[slices.length - 1].to;
    if (!isSame(old, change.modern)) {
      const around = choice ? balanced(cells, first, last, slices) : undefined;
      if (around) {
        const [from, to, prefix] = around;
        splices.push([from, to, choiceElement(raw.slice(from, to), change.modern, prefix)]);
        end = to;
      } else splices.push(...letterByLetter(slices, old, change.modern, raw, choice));
    }
    if (change.gloss) splices.push([end, end, glossElement(change.gloss, cells[last].prefix)]);
  }

  let written = "";
  let done = 0;
  for (const [from, to, source] of splices) {
    // Two words in one sign or one entity cannot both have it.
    if (from < done) continue;
    written += raw.slice(done, from) + source;
    done = to;
  }
  return written + raw.slice(done);
}
