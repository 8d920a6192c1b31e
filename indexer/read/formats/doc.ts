import { firstAtLeast } from "../../sorted.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import { guarded, streamsOf } from "../office/compound-file.js";
import { parseWordBinary, type Range } from "../office/word-binary.js";
import { type Role, SOFT_HYPHEN, TextBuilder } from "../text-builder.js";

const [FIELD_START, FIELD_RESULT, FIELD_END] = ["\x13", "\x14", "\x15"];
const CHARACTERS: Record<string, string> = { "\t": " ", "\x07": " ", "\x1e": "-", "\x1f": SOFT_HYPHEN };
const CONTROL_OR_TEXT = /[^ -\uffff]|[ -\uffff]+/g;

/** Word 97 to 2003. */
export async function* readDoc(input: Input): AsyncIterable<ReadEvent[]> {
  const streams = await streamsOf(input);
  const { runs, stories, notes } = guarded("Word file", () => parseWordBinary(streams));
  const starts = runs.map(({ start }) => start);
  const out = new TextBuilder();
  /** For each open field, whether its code is still being passed over. */
  let fields: boolean[] = [];

  function writePiece(piece: string, run: (typeof runs)[number]): void {
    if (piece === FIELD_START) fields.push(true);
    else if (piece === FIELD_RESULT) fields.splice(-1, 1, false);
    else if (piece === FIELD_END) fields.pop();
    else if (!fields.slice(-20).includes(true)) {
      const endsLine = "\r\f\v\x0e".includes(piece);
      out.style(endsLine ? {} : run.style);
      if (piece === "\v") out.line();
      else if (endsLine) out.paragraph();
      else out.text(piece < " " ? (CHARACTERS[piece] ?? "") : piece);
    }
  }

  function write([start, end]: Range): void {
    for (let at = Math.max(0, firstAtLeast(starts, start + 1) - 1); at < runs.length && starts[at] < end; at++) {
      const text = runs[at].text.slice(Math.max(0, start - starts[at]), end - starts[at]);
      for (const [piece] of text.matchAll(CONTROL_OR_TEXT)) writePiece(piece, runs[at]);
    }
  }

  function writeAside(role: Role, range: Range): void {
    const around = fields;
    fields = [];
    out.open(role);
    write(range);
    out.close();
    fields = around;
  }

  out.document({ metadata: {} });
  let done = 0;
  for (const [reference, note] of [...notes].sort(([a], [b]) => a - b)) {
    write([done, Math.min(reference, stories.body[1])]);
    writeAside("note", note);
    done = reference + 1;
    yield out.drain();
  }
  write([done, stories.body[1]]);
  writeAside("note", stories.boxes);
  writeAside("furniture", stories.headers);
  writeAside("comment", stories.comments);
  yield out.end();
}
