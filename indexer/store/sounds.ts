import { soundKey } from "../text/sound-key.js";
import { type Db, sql } from "./database.js";

const LACKS_KEY = "sound IS NULL AND width = 1";

export function writeSoundKeys(db: Db): void {
  db.function("sound_key", { deterministic: true }, (plain) => soundKey(plain as string));
  db.exec(`UPDATE forms SET sound = sound_key(plain) WHERE ${LACKS_KEY}`);
}

/** Looks up plain spellings by `soundKey`. An index of format 1 has no keys until it is indexed again, so they are made in memory. */
export function soundIndex(
  db: Db,
  language: number,
): (keys: string[], minLength: number, maxLength: number) => string[] {
  const unkeyed = new Map<string, string[]>();
  const select = `SELECT plain FROM forms WHERE language = ? AND ${LACKS_KEY}`;
  for (const plain of sql<string>(db, select).pluck().all(language)) {
    const key = soundKey(plain);
    if (!unkeyed.get(key)?.push(plain)) unkeyed.set(key, [plain]);
  }
  // One string costs far less to fetch than thousands of rows.
  const keyed = `SELECT group_concat(plain, char(10)) FROM json_each(?) CROSS JOIN forms
    WHERE sound = value AND language = ? AND width = 1 AND length(plain) BETWEEN ? AND ?`;
  return (keys, minLength, maxLength) => {
    const stored =
      sql<string | null>(db, keyed).pluck().get(JSON.stringify(keys), language, minLength, maxLength)?.split("\n") ??
      [];
    const others = keys
      .flatMap((key) => unkeyed.get(key) ?? [])
      .filter(({ length }) => length >= minLength && length <= maxLength);
    return [...new Set([...stored, ...others])];
  };
}
