import { pluralise } from "../../../indexer/build/wording.js";
import { wordsIn } from "../../../indexer/text/tokenise.js";
import type { SearchResult } from "../../search/context.js";
import type { Snapshot } from "../../search/corpus.js";
import type { Download } from "../download.js";
import { indexDescription, provenanceOf } from "../export.js";
import { linesOf } from "../lines.js";
import type { KeptHit, Line } from "../schemas.js";
import { type Citation, citationOf, type Locator } from "./citation.js";
import { refuseTooManyQuotations, wordDocument } from "./docx.js";
import { QUOTATION_CONTEXT, sentenceAround } from "./quotation.js";
import { referenceOf } from "./reference.js";

/** The citation of a passage. Its link has the server's address, if there is one. */
export function citationAt({ catalogue }: Snapshot, passage: Locator & { document: string }): Citation {
  return citationOf(referenceOf(catalogue, catalogue.named(passage.document)), passage);
}

const plainCitation = (text: string): Citation => ({ before: text, italic: "", after: "" });

/** An engine may send less context than it was asked for, and a text may end within it. */
function inSentence(
  { engine }: Snapshot,
  line: Pick<Line, "left" | "hit" | "right">,
): ReturnType<typeof sentenceAround> {
  const isCut = (side: string): boolean =>
    !engine.capabilities.text || wordsIn(side, { elision: true }).length >= QUOTATION_CONTEXT;
  return sentenceAround(line, { left: isCut(line.left), right: isCut(line.right) });
}

/** A search's hits as a Word document, each in its sentence and with a footnote. */
export async function quotedHits(
  result: SearchResult,
  { address = "", offset = 0, limit = result.hits.total }: { address?: string; offset?: number; limit?: number },
): Promise<Download> {
  const { snapshot, hits, search } = result;
  refuseTooManyQuotations(Math.min(limit, hits.total - offset));
  const lines = await linesOf(result, offset, limit, { context: QUOTATION_CONTEXT });
  const quotations = lines.map((line) => ({
    ...line,
    ...inSentence(snapshot, line),
    citation: line.document
      ? citationAt(snapshot, { ...line, link: line.link && address + line.link })
      : plainCitation("The text is not known."),
  }));
  const { search: parameters, spellings, index, partial = "" } = provenanceOf(result);
  const count = `${lines.length < hits.total ? `${lines.length} of ` : ""}${pluralise(hits.total, "hit")}`;
  return wordDocument(
    search.q,
    [`${count}, of the spellings ${spellings}. ${partial}`, `The search: ${parameters}. The index: ${index}.`],
    quotations,
  );
}

/** `hits` are to have QUOTATION_CONTEXT words on either side, unless they are lost. */
export function quotedKeptHits(snapshot: Snapshot, title: string, hits: KeptHit[]): Download {
  const quotations = hits.map((hit) => ({
    ...hit,
    ...(hit.lost ? sentenceAround(hit, { left: true, right: true }) : inSentence(snapshot, hit)),
    citation: hit.lost ? plainCitation(hit.citation) : citationAt(snapshot, hit),
  }));
  return wordDocument(title, [`${pluralise(hits.length, "hit")} from ${indexDescription(snapshot)}.`], quotations);
}
