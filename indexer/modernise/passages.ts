/** A text is modernised a passage at a time. One of this many characters ends with its sentence. */
export const PASSAGE_LENGTH = 1 << 15;
/** One this long has no sentences, and ends with a line or a word. */
const MAX_PASSAGE_LENGTH = 4 * PASSAGE_LENGTH;

/** Each ends before white space that is not inside a broken word. */
const SENTENCE_END = /^.*[.!?](?=\s+[^\s\u00AD])/s;
const LINE_END = /^.*[^\s\-‐‑=⸗¬\u00AD](?=\r?\n[^\s\u00AD])/s;
const WORD_END = /^.*[^\s\-‐‑=⸗¬\u00AD](?=\s+[^\s\u00AD])/s;

/** Where in `text` to end a passage that has `buffered` characters before it; 0 if it is to go on. */
export function passageEnd(text: string, buffered: number): number {
  const length = buffered + text.length;
  if (length < PASSAGE_LENGTH) return 0;
  const match =
    SENTENCE_END.exec(text) ?? (length < MAX_PASSAGE_LENGTH ? null : (LINE_END.exec(text) ?? WORD_END.exec(text)));
  return match?.[0].length ?? 0;
}
