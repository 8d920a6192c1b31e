import { OlimError } from "../../errors.js";
import type { Part } from "../../text/document.js";
import type { ReadEvent } from "../documents.js";
import type { Input } from "../input.js";
import { checkSize, LIMITS } from "../limits.js";
import type { ReadOptions } from "../source.js";
import { SOFT_HYPHEN, TextBuilder } from "../text-builder.js";
import { elementsOf, parseXml } from "../xml/parse.js";
import { replay, SKIP, textOf, type XmlHandler } from "../xml/tree.js";
import { membersOf } from "../zip.js";

/** Tracked deletions, a paragraph's settings, the second copy of a drawing, and ruby glosses. */
const SKIPPED_ELEMENTS = new Set(["del", "movefrom", "ppr", "fallback", "rt"]);
const CHARACTERS = new Map([
  ["nobreakhyphen", "-"],
  ["softhyphen", SOFT_HYPHEN],
]);

/** Footnotes and endnotes, by the name of the element that refers to them and their id. */
type Notes = Map<string, Part[]>;

function wordText(out: TextBuilder, notes: Notes): XmlHandler {
  let inText = false;
  return {
    open({ name, attributes }) {
      if (SKIPPED_ELEMENTS.has(name)) return SKIP;
      const note = notes.get(`${name} ${attributes.id}`);
      if (note) out.add({ kind: "note", parts: note });
      else if (name === "t") inText = true;
      else if (name === "tab" || name === "ptab") out.space();
      else if (name === "br" || name === "cr") out.line();
      else if (name === "txbxcontent") out.openNote();
      else out.verbatim(CHARACTERS.get(name) ?? "");
      return undefined;
    },
    close({ name }) {
      if (name === "t") inText = false;
      else if (name === "p") out.paragraph();
      else if (name === "txbxcontent") out.closeNote();
    },
    text(text) {
      if (inText) out.text(text);
    },
  };
}

async function readNotes(members: Input[], options: ReadOptions): Promise<Notes> {
  const notes: Notes = new Map();
  for (const member of members.filter(({ name }) => /^word\/(foot|end)notes\.xml$/.test(name))) {
    checkSize(member.bytes, LIMITS.wholeFileBytes);
    for await (const note of elementsOf(member, options, ["footnote", "endnote"])) {
      const out = new TextBuilder();
      replay(note.children, wordText(out, new Map()));
      notes.set(`${note.name}reference ${note.attributes.id}`, out.drain() as Part[]);
    }
  }
  return notes;
}

/** Of the file's properties only the title is used: its author and date are those of the typing. */
async function readTitle(members: Input[], options: ReadOptions): Promise<string> {
  const properties = members.find(({ name }) => name === "docProps/core.xml");
  if (properties) for await (const title of elementsOf(properties, options, ["title"])) return textOf(title);
  return "";
}

export async function* readDocx(input: Input, { warn }: ReadOptions): AsyncIterable<ReadEvent[]> {
  const members = await membersOf(input);
  const body = members.find(({ name }) => /^word\/document\d*\.xml$/.test(name));
  if (!body) throw new OlimError("bad_file", "The Word file has no text. Open it in Word, and save it again.");
  const out = new TextBuilder();
  const title = await readTitle(members, { warn });
  out.document({ metadata: title ? { title } : {} });
  const handler = wordText(out, await readNotes(members, { warn }));
  for await (const _ of parseXml(body, { warn }, handler)) yield out.drain();
}
