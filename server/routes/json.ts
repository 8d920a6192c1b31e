/** The text of so many items is short enough for the young heap. One long string would cost fresh pages of memory. */
const ITEMS_A_PIECE = 64;

function* piecesOf(json: object): Generator<string> {
  let before = "{";
  for (const [key, value] of Object.entries(json)) {
    if (value === undefined) continue;
    const name = `${before}${JSON.stringify(key)}:`;
    before = ",";
    if (!Array.isArray(value) || value.length <= ITEMS_A_PIECE) {
      yield name + JSON.stringify(value);
      continue;
    }
    for (let at = 0; at < value.length; at += ITEMS_A_PIECE)
      yield (at === 0 ? `${name}[` : ",") + JSON.stringify(value.slice(at, at + ITEMS_A_PIECE)).slice(1, -1);
    yield "]";
  }
  yield before === "{" ? "{}" : "}";
}

/** An object as JSON, in UTF-8, in memory of its own that can be handed to another thread. */
export function jsonBytes(json: object): Uint8Array<ArrayBuffer> {
  const pieces = [...piecesOf(json)];
  const bytes = Buffer.allocUnsafeSlow(pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0));
  let length = 0;
  for (const piece of pieces) length += bytes.write(piece, length);
  return bytes;
}
