import { transcode } from "node:buffer";

/** The text of so many items is short enough for the young heap. One long string would cost fresh pages of memory. */
const ITEMS_A_PIECE = 64;
const KEPT_BYTES = 1 << 22;

let units = Buffer.allocUnsafeSlow(1 << 16);

/** An object as JSON, in UTF-8, in memory of its own that can be handed to another thread. */
export function jsonBytes(json: object): Uint8Array<ArrayBuffer> {
  let [room, length] = [units, 0];
  const add = (text: string): void => {
    if (length + 2 * text.length > room.length) room = Buffer.concat([room], 2 * (length + 2 * text.length));
    length += room.write(text, length, "utf16le");
  };
  const entries = Object.entries(json).filter(([, value]) => value !== undefined);
  add("{");
  for (const [place, [key, value]] of entries.entries()) {
    add(`${place > 0 ? "," : ""}${JSON.stringify(key)}:`);
    if (!Array.isArray(value) || value.length <= ITEMS_A_PIECE) {
      add(JSON.stringify(value));
      continue;
    }
    for (let at = 0; at < value.length; at += ITEMS_A_PIECE) {
      add(at === 0 ? "[" : ",");
      add(JSON.stringify(value.slice(at, at + ITEMS_A_PIECE)).slice(1, -1));
    }
    add("]");
  }
  add("}");
  if (room.length <= KEPT_BYTES) units = room;
  // By way of UTF-16 it is several times quicker than writing UTF-8.
  return new Uint8Array(transcode(room.subarray(0, length), "utf16le", "utf8"));
}
