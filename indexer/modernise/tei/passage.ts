import { choiceElement, escapeXml, glossElement } from "../markup.js";
import { hasLayout, project } from "../project.js";
import { type ChangeFinder, isSame } from "../stretches.js";
import type { Change } from "../words.js";

/** A token of XML source, with the text that a reader sees there. A passage is a list of these. */
export interface SourceRun {
  raw: string;
  text: string;
  /**
   * A `text` run equals its source, and may be cut anywhere. An `entity` may be replaced as a whole.
   * The rest never change; a `whole` element, such as a note or a choice, is not put inside a new choice either.
   */
  kind: "text" | "entity" | "open" | "close" | "fixed" | "whole";
  /** The namespace prefix of the element around it. */
  prefix: string;
  /** It is the content of a `g`, which would stand for its old sign again if it were emptied. */
  glyph?: boolean;
}

interface PositionedRun extends SourceRun {
  textAt: number;
  rawAt: number;
}

/** What a change covers of one run. */
interface Slice {
  run: PositionedRun;
  old: string;
  from: number;
  to: number;
}

type Splice = [from: number, to: number, source: string];

function withOffsets(runs: SourceRun[]): PositionedRun[] {
  let [textAt, rawAt] = [0, 0];
  return runs.map((run) => {
    const result = { ...run, textAt, rawAt };
    textAt += run.text.length;
    rawAt += run.raw.length;
    return result;
  });
}

function sliceOf(run: PositionedRun, { start, end }: Change): Slice {
  const skipped = Math.max(0, start - run.textAt);
  const old = run.text.slice(skipped, end - run.textAt);
  if (run.kind !== "text") return { run: run, old, from: run.rawAt, to: run.rawAt + run.raw.length };
  return { run: run, old, from: run.rawAt + skipped, to: run.rawAt + skipped + old.length };
}

/** Changes the letters of each run and keeps the markup between them. Empty if a run that must change cannot. */
function letterByLetter(slices: Slice[], old: string, modern: string, raw: string, choice: boolean): Splice[] {
  const shares = slices.length === 1 && !hasLayout(old) ? undefined : project(old, modern);
  const splices: Splice[] = [];
  for (const { run, old: letters, from, to } of slices) {
    const share = shares?.splice(0, letters.length).join("") ?? modern;
    if (share === letters) continue;
    const write = (start: number, end: number, text: string): void => {
      splices.push([start, end, choice ? choiceElement(raw.slice(start, end), text, run.prefix) : escapeXml(text)]);
    };
    const keptAt = run.kind === "text" || letters !== run.text ? -1 : share.indexOf(letters);
    if (keptAt >= 0) {
      if (keptAt > 0) write(from, from, share.slice(0, keptAt));
      if (keptAt + letters.length < share.length) write(to, to, share.slice(keptAt + letters.length));
    } else if (run.kind === "fixed" || run.kind === "whole" || (run.glyph && (choice || share === ""))) return [];
    else write(from, to, share);
  }
  return splices;
}

/** The source around runs `first` to `last`, widened over tags until it is well-formed; undefined if it cannot be. */
function balanced(runs: PositionedRun[], first: number, last: number, slices: Slice[]): Splice | undefined {
  let [unopened, unclosed] = [0, 0];
  for (const { kind } of runs.slice(first, last + 1)) {
    if (kind === "whole") return undefined;
    if (kind === "open") unclosed++;
    else if (kind === "close" && unclosed > 0) unclosed--;
    else if (kind === "close") unopened++;
  }
  // A choice may not stand inside a g.
  if (runs[first].glyph) unopened = Math.max(unopened, 1);
  if (runs[last].glyph) unclosed = Math.max(unclosed, 1);
  let [from, to] = [slices[0].from, slices[slices.length - 1].to];
  for (let step = 1; step <= unopened; step++) {
    const tag = runs[first - step];
    if (tag?.kind !== "open" || tag.rawAt + tag.raw.length !== from) return undefined;
    from = tag.rawAt;
  }
  for (let step = 1; step <= unclosed; step++) {
    const tag = runs[last + step];
    if (tag?.kind !== "close" || tag.rawAt !== to) return undefined;
    to += tag.raw.length;
  }
  return [from, to, runs[first - unopened].prefix];
}

/** The source of a passage, modernised. */
export function writePassage(unplaced: SourceRun[], moderniser: ChangeFinder, choice: boolean): string {
  const raw = unplaced.map((run) => run.raw).join("");
  const text = unplaced.map((run) => run.text).join("");
  const changes = text.trim() === "" ? [] : moderniser.changes(text);
  const runs = changes.length > 0 ? withOffsets(unplaced) : [];
  const splices: Splice[] = [];
  let first = 0;
  for (const change of changes) {
    while (runs[first].textAt + runs[first].text.length <= change.start) first++;
    let last = first;
    while (runs[last].textAt + runs[last].text.length < change.end) last++;
    const slices = runs.slice(first, last + 1).map((run) => sliceOf(run, change));
    // What an editor has already encoded gets neither a change nor a gloss.
    if (slices.length === 1 && slices[0].run.kind === "whole") continue;
    const old = text.slice(change.start, change.end);
    let end = slices[slices.length - 1].to;
    if (!isSame(old, change.modern)) {
      const around = choice ? balanced(runs, first, last, slices) : undefined;
      if (around) {
        const [from, to, prefix] = around;
        splices.push([from, to, choiceElement(raw.slice(from, to), change.modern, prefix)]);
        end = to;
      } else splices.push(...letterByLetter(slices, old, change.modern, raw, choice));
    }
    if (change.gloss) splices.push([end, end, glossElement(change.gloss, runs[last].prefix)]);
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
