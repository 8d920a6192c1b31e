import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { matchSources } from "../indexer/build/match-sources.js";
import { isUnder, type SourceRow, sourceRows } from "../indexer/build/sources.js";
import type { Source } from "../indexer/read/source.js";
import { replaceFile } from "../indexer/replace-file.js";
import { openIndex } from "../indexer/store/database.js";
import { notify } from "./io.js";

/** For texts that have moved since their index was named: that index's name, by the name that they would now give. */
const MOVED = "moved.json";

interface Overlap {
  name: string;
  /** The share of its files that are among those given, and have left their former places. */
  moved: number;
  /** The same for files that are still in their former places too. */
  copied: number;
  /** None of its files is where it was, and they are not among those given. */
  isOrphan: boolean;
}

function readMoved(folder: string): Record<string, string> {
  try {
    return { ...JSON.parse(readFileSync(join(folder, MOVED), "utf8")) };
  } catch {
    return {};
  }
}

function saveMoved(folder: string, defaultName: string, name: string): void {
  const others = Object.entries(readMoved(folder)).filter(([, target]) => target !== name);
  const partial = join(folder, `${MOVED}.${process.pid}.part`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(partial, JSON.stringify(Object.fromEntries([...others, [defaultName, name]]), null, 2));
  replaceFile(partial, join(folder, MOVED));
}

async function overlapOf(folder: string, name: string, roots: string[], sources: Source[]): Promise<Overlap> {
  const file = join(folder, name);
  const db = openIndex(file, "inspect");
  try {
    const isUpload = ({ path }: SourceRow): boolean => path.includes(`${name}.uploads`);
    const rows = sourceRows(db).filter((row) => !isUpload(row));
    const pairs = [...(await matchSources(db, sources, { roots }))].filter(
      ([source, row]) => source.path !== row.path && !isUpload(row),
    );
    const copied = pairs.filter(([, row]) => existsSync(row.path) && !roots.some((root) => isUnder(row.path, root)));
    const total = rows.length || 1;
    return {
      name,
      moved: (pairs.length - copied.length) / total,
      copied: copied.length / total,
      isOrphan: rows.length > 0 && !rows.some(({ path }) => existsSync(path)),
    };
  } finally {
    db.close();
  }
}

/** The same texts get the same index, with the work done in it, even after they have moved. */
export async function chooseIndex(folder: string, paths: string[], list: () => Promise<Source[]>): Promise<string> {
  if (paths.length === 0) return join(folder, "library.db");
  const roots = paths.map((path) => resolve(path));
  const hash = createHash("sha1").update(roots.join("\0")).digest("hex").slice(0, 8);
  const defaultName = `${basename(roots[0])}-${hash}.db`;
  const moved = readMoved(folder);
  const existing = moved[defaultName] ?? (Object.values(moved).includes(defaultName) ? undefined : defaultName);
  if (existing && existsSync(join(folder, existing))) return join(folder, existing);

  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /-[0-9a-f]{8}(-\d+)?\.db$/.test(name)) : [];
  const sources = names.length > 0 ? await list() : [];
  const others: Overlap[] = [];
  // One that cannot be opened is for `olim check`, and must not stop these texts from being indexed.
  for (const name of names) others.push(...[await overlapOf(folder, name, roots, sources).catch(() => [])].flat());
  const [best] = others.toSorted((a, b) => b.moved - a.moved);
  if (best?.moved >= 0.5) {
    notify(`These texts have moved. Their index, with your work, is still ${join(folder, best.name)}.`);
    saveMoved(folder, defaultName, best.name);
    return join(folder, best.name);
  }

  for (const { name, moved: movedShare, copied, isOrphan } of others) {
    const reason =
      movedShare + copied > 0
        ? "has some of the same texts"
        : isOrphan && "is of texts that are no longer where they were";
    if (reason)
      notify(`Making a new index. ${join(folder, name)} ${reason}; to go on with your work there, give it as --db.`);
  }
  let name = defaultName;
  for (let count = 2; existsSync(join(folder, name)); count++) name = defaultName.replace(/\.db$/, `-${count}.db`);
  if (name !== defaultName || moved[defaultName]) saveMoved(folder, defaultName, name);
  return join(folder, name);
}
