// The corpus as Olim tokenises it, as one array of form ids. The peers are built from it, and queries chosen.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formOf } from "../../../dist/indexer/text/fold.js";
import { eachWord, piecesOf } from "../../../dist/indexer/text/tokenise.js";

/** The reach of NEAR, of a sort key and of collocates. */
export const WINDOW = 5;
/** Each book is followed by WINDOW of these, so that no peer need check that a match stays in its text. */
export const PADDING = 0;

export function writeTokens(books, tokeniser, folder) {
  const ids = new Uint32Array(books.reduce((sum, { words }) => sum + words + WINDOW, 0));
  const [forms, counts, spans] = [["_"], [0], []];
  const [byForm, byPrint] = [new Map(), new Map()];

  function idOf(slice) {
    // A slice would keep its whole book in memory.
    const printed = Buffer.from(slice).toString();
    const form = formOf(piecesOf(printed).join(""));
    if (!byForm.has(form)) {
      byForm.set(form, forms.push(form) - 1);
      counts.push(0);
    }
    byPrint.set(printed, byForm.get(form));
    return byForm.get(form);
  }

  let at = 0;
  for (const { path, year, words } of books) {
    const [text, first] = [readFileSync(path, "utf8"), at];
    eachWord(text, tokeniser, (start, end) => {
      const printed = text.slice(start, end);
      ids[at] = byPrint.get(printed) ?? idOf(printed);
      counts[ids[at++]]++;
    });
    if (at - first > words) throw new Error(`${path} has ${at - first} words, but was written with ${words}.`);
    spans.push({ start: first, end: at, year });
    at += WINDOW;
  }
  writeFileSync(join(folder, "ids"), ids.subarray(0, at));
  writeFileSync(join(folder, "forms.json"), JSON.stringify({ forms, counts, spans }));
  return { words: at - WINDOW * books.length, forms: forms.length - 1 };
}

export function readTokens(folder) {
  const bytes = readFileSync(join(folder, "ids"));
  const ids = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / Uint32Array.BYTES_PER_ELEMENT);
  return { ids, ...JSON.parse(readFileSync(join(folder, "forms.json"), "utf8")) };
}

/** The forms from `start` up to `end`. */
export function formsBetween({ ids, forms }, start, end) {
  const between = [];
  for (let at = start; at < end; at++) between.push(forms[ids[at]]);
  return between;
}
