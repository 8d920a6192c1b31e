/** Text is one character a byte, still in the file's code page. */
export type RtfToken =
  { kind: "open" | "close" } | { kind: "control"; word: string; value?: number } | { kind: "text"; bytes: string };

const TOKEN = /([{}])|\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([\da-fA-F]{2})|\\([\s\S])|([^\\{}\r\n]+)|[\r\n]+/y;
/** No control word with its number is longer, so one that starts earlier in a chunk is whole. */
const MAX_CONTROL_LENGTH = 48;

/** The tokens of RTF, a batch at a time. Binary data is passed over. */
export async function* rtfTokens(chunks: AsyncIterable<Buffer>): AsyncIterable<RtfToken[]> {
  let source = "";
  let binary = 0;
  function scan(limit: number): RtfToken[] {
    const tokens: RtfToken[] = [];
    let at = binary;
    while (at < limit) {
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(source);
      if (!match) break;
      const [, brace, word, value, hex, symbol, bytes] = match;
      at = TOKEN.lastIndex;
      if (brace) tokens.push({ kind: brace === "{" ? "open" : "close" });
      else if (word === "bin") at += Math.max(0, Number(value ?? 0));
      else if (word || symbol)
        tokens.push({ kind: "control", word: word ?? symbol, value: value ? Number(value) : undefined });
      else if (hex || bytes)
        tokens.push({ kind: "text", bytes: bytes ?? String.fromCharCode(Number.parseInt(hex, 16)) });
    }
    binary = Math.max(0, at - source.length);
    source = source.slice(at);
    return tokens;
  }
  for await (const chunk of chunks) {
    source += chunk.toString("latin1");
    yield scan(source.length - MAX_CONTROL_LENGTH);
  }
  yield scan(source.length);
}
