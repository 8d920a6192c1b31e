/** A text is modernised a passage at a time, and a passage is cut off once it has this many characters. */
export const PASSAGE_LENGTH = 1 << 15;

/** From the best to the last resort. Each ends before white space that is not inside a broken word. */
const PLACES = [
  /^.*[.!?](?=\s+[^\s\u00AD])/s,
  /^.*[^\s\-‐‑=⸗¬\u00AD](?=\r?\n[^\s\u00AD])/s,
  /^.*[^\s\-‐‑=⸗¬\u00AD](?=\s+[^\s\u00AD])/s,
];

/** The last place in `text` where a passage may end, or 0 if it has none. */
export function cutIn(text: string): number {
  for (const place of PLACES) {
    const match = place.exec(text);
    if (match) return match[0].length;
  }
  return 0;
}
