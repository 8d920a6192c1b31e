import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { systemCode } from "../errors.js";
import { isBuiltIn } from "../spelling/pack.js";
import { type Db, openIndex, sql, storeError } from "../store/database.js";
import { engineOf } from "../store/engine.js";
import { languagesOf } from "../store/languages.js";
import { locationWarning } from "../store/location.js";
import { type Fault, verifyIndex } from "../store/verify.js";
import { isGone } from "./match-sources.js";
import { duplicateSources, sourceRows } from "./sources.js";
import { pluralise, some } from "./wording.js";

export interface Findings {
  /** Damage, which may make results wrong. */
  faults: string[];
  /** How to mend it, a step a line. */
  repair: string[];
  /** What is no damage but may surprise, each with its cure. */
  remarks: string[];
}

/** Copies that migrations and sync services have left beside an index. */
function copiesOf(file: string): { kept: string[]; conflicts: string[] } {
  const [name, stem] = [basename(file), basename(file, extname(file))];
  const beside = readdirSync(dirname(resolve(file))).filter((other) => other !== name && other.startsWith(stem));
  return {
    kept: beside.filter((other) => other.startsWith(`${name}.format-`) && other.endsWith(".bak")),
    conflicts: beside.filter((other) => /conflict/i.test(other.slice(stem.length))),
  };
}

function remarksOn(db: Db): string[] {
  const isConnected = ["korp", "blacklab"].includes(engineOf(db)?.kind ?? "");
  const gone = isConnected ? [] : sourceRows(db).filter((row) => isGone(row, []));
  const duplicates = duplicateSources(db).map((names) => names.join(" = "));
  const lost = sql<{ count: number }>(db, "SELECT count(*) AS count FROM places WHERE lost").get()?.count ?? 0;
  const packs = languagesOf(db).filter(({ pack }) => pack && !isBuiltIn(pack) && !existsSync(pack));
  return [
    gone.length > 0 &&
      `Not on disk now, and still searched: ${some(gone.map(({ name }) => name))}. If they have moved, index their new folder.`,
    duplicates.length > 0 &&
      `The same file is counted more than once: ${some(duplicates)}. "olim remove" takes one out.`,
    lost > 0 &&
      `The texts no longer have the words of ${pluralise(lost, "star or correction", "stars or corrections")}. They come back with those words.`,
    ...packs.map(
      ({ pack }) => `The pack ${pack} is gone, so words that the texts lack cannot be looked up. Put it back.`,
    ),
  ].filter((remark) => remark !== false);
}

function repairOf(file: string, isWorkReadable: boolean, kept: string[]): string[] {
  const earlier = `your latest backup${kept.length > 0 ? `, or make one from the earlier copy ${kept.at(-1)}` : ""}`;
  return [
    "To repair it, keep this file as it is, and:",
    isWorkReadable
      ? `1. Save your work: olim backup --db "${file}" --out work.json`
      : `1. Your work cannot be read from it. As work.json, take ${earlier}.`,
    "2. Index the same texts into a new file: olim index PATH… --db new.db",
    "3. Bring your work over: olim restore work.json --db new.db",
  ];
}

const isDamage = (error: unknown): boolean =>
  /^SQLITE_(CORRUPT|NOTADB)/.test(systemCode((error as Error).cause ?? error));

/** Verifies an index without changing it. `readWork` throws if a backup cannot be made of it. */
export function checkIndex(file: string, readWork: (db: Db) => unknown): Findings {
  let db: Db | undefined;
  let faults: Fault[];
  let isWorkReadable = false;
  const remarks: string[] = [];
  try {
    db = openIndex(file, "inspect").exec("BEGIN");
    faults = verifyIndex(db);
    if (faults.length === 0) remarks.push(...remarksOn(db));
    else isWorkReadable = succeeds(() => readWork(db as Db));
  } catch (error) {
    if (!isDamage(error)) throw storeError(error, file);
    faults = [{ what: "The file cannot be opened", items: ["it is damaged, cut short, or no index"] }];
  } finally {
    db?.close();
  }
  const { kept, conflicts } = copiesOf(file);
  const cure = 'Run "olim backup" on it and "olim restore" here, to have the work of both.';
  remarks.push(...conflicts.map((name) => `A sync service has left a conflicting copy, ${name}. ${cure}`));
  return {
    faults: faults.map(
      ({ what, items }) =>
        `${what}: ${some(
          items.map((item) => item.replace(/\s+/g, " ").slice(0, 200)),
          5,
        )}.`,
    ),
    repair: faults.length > 0 ? repairOf(file, isWorkReadable, kept) : [],
    remarks: [...remarks, locationWarning(file) ?? []].flat(),
  };
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
