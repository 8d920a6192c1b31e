import { memoize } from "../memoize.js";
import type { Span } from "../span.js";
import { BARRIER, BLOCK, decodeForms, decodeLayout } from "../store/codec.js";
import { type Db, sql } from "../store/database.js";
import { isHyphen } from "../text/tokenise.js";

const GAP_CACHE_SIZE = 100_000;

/**
 * The positions where a word and the next may be one word: a hyphen parts them, or their join masks share a bit.
 * This visits every word of the corpus, so it decodes the blocks directly.
 */
export function* joinCandidates(
  db: Db,
  texts: Span[],
  maskOf: (form: number, place: 0 | 1) => number,
): Generator<{ at: number; hyphen: boolean }> {
  const size = (sql<{ last: number | null }>(db, "SELECT max(id) AS last FROM forms").get()?.last ?? 0) + 1;
  const [asFirst, asSecond, isKnown] = [new Int32Array(size), new Int32Array(size), new Uint8Array(size)];
  const stringOf = (id: number): string =>
    sql<{ text: string }>(db, "SELECT text FROM strings WHERE id = ?").get(id)?.text ?? "";
  const isHyphenGap = memoize(GAP_CACHE_SIZE, (id) => isHyphen(stringOf(id)));
  const blockAt = memoize(1, (id) => {
    const row = sql<{ forms: Buffer; layout: Buffer }>(db, "SELECT forms, layout FROM blocks WHERE id = ?").get(id) as {
      forms: Buffer;
      layout: Buffer;
    };
    return { forms: decodeForms(row.forms), gaps: decodeLayout(row.layout).gaps };
  });

  let previous = BARRIER;
  const scan = (block: number, { start, end }: Span): { at: number; hyphen: boolean }[] => {
    const { forms, gaps } = blockAt(block);
    const found = [];
    for (let i = Math.max(0, start - block * BLOCK); i < Math.min(BLOCK, end - block * BLOCK); i++) {
      const form = forms[i];
      if (form !== BARRIER && isKnown[form] === 0)
        [asFirst[form], asSecond[form], isKnown[form]] = [maskOf(form, 0), maskOf(form, 1), 1];
      if (form !== BARRIER && previous !== BARRIER) {
        const hyphen = isHyphenGap(gaps[i]);
        if (hyphen || asFirst[previous] & asSecond[form]) found.push({ at: block * BLOCK + i - 1, hyphen });
      }
      previous = form;
    }
    return found;
  };

  for (const text of texts.toSorted((a, b) => a.start - b.start)) {
    previous = BARRIER;
    for (let block = Math.floor(text.start / BLOCK); block * BLOCK < text.end; block++) yield* scan(block, text);
  }
}
