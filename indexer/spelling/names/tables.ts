import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../paths.js";
import { bareLetters } from "../../text/sound-key.js";
import type { Pack } from "../pack.js";
import { parseOlderNames } from "./older-names.js";
import { parseSounds, type SoundTable } from "./sound-distance.js";

/** What a pack knows of names. It is used only in searching, so a change needs no re-indexing. */
export interface NameTables {
  sounds: SoundTable;
  /** What counts as the same spelling. Only a pack with no rules has any. */
  habits: SoundTable;
  /** By the modern name's `bareLetters`. */
  olderNames: Map<string, { modern: string; older: string[] }>;
}

const loaded = new WeakMap<Pack, NameTables>();

function* filesNamed(name: string, folders: string[]): Generator<[text: string, file: string]> {
  for (const file of folders.map((folder) => join(folder, name)).filter(existsSync))
    yield [readFileSync(file, "utf8").replace(/^\uFEFF/, ""), file];
}

function load({ folders }: Pack): NameTables {
  const tables: NameTables = { sounds: new Map(), habits: new Map(), olderNames: new Map() };
  for (const [text, file] of filesNamed("sounds.txt", [join(PACKAGE_ROOT, "data"), ...folders]))
    parseSounds(text, file, tables.sounds);
  for (const [text, file] of filesNamed("habits.txt", folders))
    for (const table of [tables.habits, tables.sounds]) parseSounds(text, file, table);
  for (const [text, file] of filesNamed("older-names.tsv", folders)) {
    for (const { modern, older } of parseOlderNames(text, file)) {
      const key = bareLetters(modern);
      tables.olderNames.set(key, { modern, older: [...(tables.olderNames.get(key)?.older ?? []), older] });
    }
  }
  return tables;
}

export function nameTablesOf(pack: Pack): NameTables {
  if (!loaded.has(pack)) loaded.set(pack, load(pack));
  return loaded.get(pack) as NameTables;
}
