// Real text, read and cut into words and sentences for the generator to draw on.
import { listSources } from "../../../dist/indexer/read/list.js";
import { formOf } from "../../../dist/indexer/text/fold.js";
import { eachWord, piecesOf } from "../../../dist/indexer/text/tokenise.js";

const ENDS_A_SENTENCE = /[.?!:;]\s|\n\n/;
/** Text without stops must have places to cut too. */
const LONGEST_SENTENCE = 100;

/** The running text of everything in a folder, without its notes. */
export async function readFolder(folder, { alphabet }) {
  let text = "";
  for (const source of (await listSources([folder])).sources) {
    for await (const { parts } of source.documents({ alphabet, warn() {} })) {
      for await (const part of parts) text += part.text ?? "";
      text += "\n\n";
    }
  }
  return text;
}

/**
 * Word n is `printed[n]`, followed by `gaps[n]`; `sentences` holds each one's first word, and lastly the end.
 * Words broken at a line end are mended: Olim also finds those by their pieces, which its peers cannot.
 */
export function cutUp(text, tokeniser) {
  const types = new Map();
  const source = { printed: [], gaps: [], types: [], sentences: [0], vocabulary: [] };
  let previousEnd;
  eachWord(text, tokeniser, (start, end) => {
    const at = source.printed.length;
    if (at > 0) {
      const gap = text.slice(previousEnd, start);
      source.gaps.push(gap);
      const isLong = at - source.sentences.at(-1) >= LONGEST_SENTENCE && gap === " ";
      if (isLong || ENDS_A_SENTENCE.test(gap)) source.sentences.push(at);
    }
    const printed = piecesOf(text.slice(start, end)).join("");
    const form = formOf(printed);
    if (!types.has(form)) types.set(form, source.vocabulary.push({ form, count: 0 }) - 1);
    source.vocabulary[types.get(form)].count++;
    source.types.push(types.get(form));
    source.printed.push(printed);
    previousEnd = end;
  });
  if (source.printed.length === 0) throw new Error("The source has no words. Give --from a folder of texts.");
  source.gaps.push(".\n\n");
  source.sentences.push(source.printed.length);
  return source;
}
