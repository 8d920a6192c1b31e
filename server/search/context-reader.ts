import type { Span } from "../../indexer/span.js";
import { LIKELY_JOIN } from "../../indexer/spelling/joins.js";
import { CONTEXT_WORDS, type Normaliser } from "../../indexer/spelling/normaliser.js";
import { MAX_JOINED } from "../../indexer/spelling/rules/types.js";
import { BARRIER } from "../../indexer/store/codec.js";
import { formsSpelt } from "../../indexer/store/forms.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import type { Text } from "../../indexer/store/text.js";
import { plain, withCaseOf } from "../../indexer/text/fold.js";
import type { Reading } from "../../indexer/text/reading.js";
import { isBlank, isHyphen, piecesOf } from "../../indexer/text/tokenise.js";
import { type LanguageIndex, languageIndexes } from "../query/meanings.js";
import type { Snapshot } from "./corpus.js";

/** Reads the words of a text where they stand: with their corrections, and in their context. */
export interface ContextReader {
  text: Text;
  /** The word at a position, with the readings that it has out of context. */
  wordAt(position: number): MappingEntry;
  /** The wider forms that start at a position, the widest first. */
  joinsAt(position: number): MappingEntry[];
  /** A form's readings at this position, the likeliest first. */
  inContext(entry: MappingEntry, position: number): Reading[];
  /** The likeliest reading of the word that starts here, which takes `width` positions and stops by `end`. */
  modernWord(position: number, end: number): { reading: Reading; width: number };
  /** The words from `start` to `end` in modern spelling. Words that are one today share a span. */
  modernWords(start: number, end: number): { start: number; end: number; modern: string }[];
  modernText(start: number, end: number): string;
}

/** The words that joining a word to its neighbours and weighing it by its context can look at, on either side. */
const LOOKAROUND = CONTEXT_WORDS + MAX_JOINED + 1;

function normaliserFor({ form }: MappingEntry, indexes: LanguageIndex[]): Normaliser | undefined {
  return indexes.find(({ language }) => language.id === form.language)?.normaliser;
}

export function dependsOnContext(entry: MappingEntry, indexes: LanguageIndex[]): boolean {
  const { form, readings } = entry;
  // A damaged form was weighed in its context when it was indexed.
  if (readings.length < 2 || form.width > 1 || form.damage || !normaliserFor(entry, indexes)?.inContext) return false;
  return !readings.some(({ origin }) => origin === "correction" || origin === "editor");
}

/** A reader for these spans and `context` more words on either side. */
export async function openReader(
  snapshot: Snapshot,
  spans: Span[],
  context: number,
  signal?: AbortSignal,
): Promise<ContextReader> {
  const text = await snapshot.engine.text(spans, context + LOOKAROUND, signal);
  return contextReader(snapshot, await languageIndexes(snapshot), text);
}

function contextReader({ db, mapping }: Snapshot, indexes: LanguageIndex[], text: Text): ContextReader {
  const corrected = new Map(mapping.occurrences.map((entry) => [`${entry.position} ${entry.form.id}`, entry]));
  const at = (position: number, form: number): MappingEntry =>
    (corrected.size > 0 ? corrected.get(`${position} ${form}`) : undefined) ?? mapping.entry(form);
  const wordAt = (position: number): MappingEntry => at(position, text.formAt(position));

  const joinsAt = (position: number): MappingEntry[] => {
    const { language, form } = wordAt(position).form;
    const joins: MappingEntry[] = [];
    let spelling = form;
    for (let next = position + 1; next < position + MAX_JOINED && text.formAt(next) !== BARRIER; next++) {
      const gap = text.gapBefore(next);
      if (!isBlank(gap) && !isHyphen(gap)) break;
      spelling += (isHyphen(gap) ? "-" : spelling.endsWith("'") ? "" : " ") + text.spelling(text.formAt(next));
      const joined = formsSpelt(db, language, plain(spelling)).find(
        (wide) => wide.form === spelling && wide.width === next + 1 - position && !wide.damage,
      );
      if (joined) joins.unshift(at(position, joined.id));
    }
    return joins;
  };

  const inContext = (entry: MappingEntry, position: number): Reading[] => {
    if (!dependsOnContext(entry, indexes)) return entry.readings;
    const [first, last] = [text.reach(position, -CONTEXT_WORDS), text.reach(position, CONTEXT_WORDS)];
    const forms = Array.from({ length: last + 1 - first }, (_, i) => text.spelling(text.formAt(first + i)));
    return normaliserFor(entry, indexes)?.inContext?.(forms, position - first, entry.readings) ?? entry.readings;
  };

  const modernWord: ContextReader["modernWord"] = (position, end) => {
    const isOneWord = ({ form, readings: [best] }: MappingEntry): boolean =>
      position + form.width <= end && best?.p >= LIKELY_JOIN && best.origin !== "parts";
    const entry = joinsAt(position).find(isOneWord) ?? wordAt(position);
    return { reading: inContext(entry, position)[0], width: entry.form.width };
  };

  const modernWords: ContextReader["modernWords"] = (start, end) => {
    const words = [];
    for (let position = start; position < end; ) {
      const { reading, width } = modernWord(position, end);
      const modern = withCaseOf(piecesOf(text.wordAt(position)).join(""), reading.modern);
      words.push({ start: position, end: position + width, modern });
      position += width;
    }
    return words;
  };

  const modernText = (start: number, end: number): string =>
    modernWords(start, end)
      .map((word) => (word.start > start ? text.gapBefore(word.start) : "") + word.modern)
      .join("");

  return { text, wordAt, joinsAt, inContext, modernWord, modernWords, modernText };
}
