import type { Response } from "express";
import { type AnyTable, MEDIA_TYPES, type TableFormat, writeTable } from "../results/table.js";

/** A file's name from a user's words: letters and digits only. */
export function fileName(words: string, extension: string): string {
  const stem = [...words.normalize("NFC").replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, 60).join("");
  return `${["olim", stem.replace(/^-|-$/g, "")].filter(Boolean).join("-")}.${extension}`;
}

export async function sendTable<Item>(
  response: Response,
  table: AnyTable<Item>,
  format: TableFormat,
  name: string,
): Promise<void> {
  response.attachment(fileName(name, format)).type(MEDIA_TYPES[format]);
  await writeTable(table, format, response);
  response.end();
}
