import { pluralise, some } from "../../indexer/build/wording.js";
import { messageOf, OlimError } from "../../indexer/errors.js";
import { documentFinder } from "../../indexer/store/absent.js";
import type { Db } from "../../indexer/store/database.js";
import { engineOf } from "../../indexer/store/engine.js";
import { findAgain, placeId, type Quotation } from "../../indexer/store/places.js";
import { textOf } from "../../indexer/store/text.js";
import { type Corpus, readThenWrite, type Snapshot } from "../search/corpus.js";
import { type BackedUpText, type Restoring, WORK_KINDS } from "../store/work-kinds.js";
import { quoteAnchor } from "./quote.js";

/** Rises only if an older Olim would misread a backup. A further kind of work leaves it as it is. */
const BACKUP_VERSION = 1;
const HEADER_KEYS = ["olimBackup", "madeAt"];

type Items = Record<string, unknown[]>;

/** All the user's work, as JSON with an item on each line. It needs no pack, no engine and none of the texts' files. */
export function backupOf(db: Db): string {
  const lists = Object.entries(WORK_KINDS).map(([name, { read }]) => {
    const lines = read(db).map((item) => `\n    ${JSON.stringify(item)}`);
    return `  "${name}": [${lines.join(",")}${lines.length > 0 ? "\n  " : ""}]`;
  });
  const header = [`  "olimBackup": ${BACKUP_VERSION}`, `  "madeAt": "${new Date().toISOString()}"`];
  return `{\n${[...header, ...lists].join(",\n")}\n}\n`;
}

function refuse(cause: string): never {
  throw new OlimError("bad_file", `${cause} Nothing was restored.`);
}

function parseBackup(text: string): { items: Items; unknown: string[] } {
  if (!text.includes('"olimBackup"'))
    refuse("This is not a backup. Give a file that Olim made as one, such as “Download all your work” under Kept.");
  let file: Record<string, unknown>;
  try {
    file = JSON.parse(text);
  } catch (error) {
    refuse(`The backup is damaged or cut short (${messageOf(error)}).`);
  }
  if (file.olimBackup !== BACKUP_VERSION) refuse("This backup was made by a newer Olim. Update Olim to restore it.");
  const items: Items = {};
  for (const [name, { item }] of Object.entries(WORK_KINDS)) {
    const { data, error } = item.array().safeParse(file[name] ?? []);
    if (error) {
      const [{ path, message }] = error.issues;
      const where = path.length > 0 ? `, item ${Number(path[0]) + 1}, "${path.slice(1).join(".")}"` : "";
      refuse(`The backup is wrong in "${name}"${where}: ${message}.`);
    }
    items[name] = data;
  }
  return {
    items,
    unknown: Object.keys(file).filter((key) => !HEADER_KEYS.includes(key) && !Object.hasOwn(items, key)),
  };
}

/** Gives the names in this index that a backup's document may have, the likeliest first. */
function nameFinder({ db, catalogue }: Snapshot, texts: BackedUpText[]): (name: string) => string[] {
  const find = documentFinder(db, textOf(db));
  const namesNow = new Map<string, string[]>();
  for (const text of texts) {
    const document = find(text) ?? find({ ...text, name: catalogue.currentName(text.name) });
    if (document) namesNow.set(text.name, [...(namesNow.get(text.name) ?? []), document.name]);
  }
  return (name) => [...new Set([...(namesNow.get(name) ?? []), catalogue.currentName(name)])];
}

/** Text in another engine cannot be scanned, so there the words must still be in the same place. */
async function locate(snapshot: Snapshot, names: string[], place: Quotation): Promise<Quotation | undefined> {
  const { db, engine } = snapshot;
  for (const document of names) {
    if (!engineOf(db)) {
      const at = findAgain(db, await engine.text([], 0), { ...place, document });
      if (at !== undefined) return { ...place, document, at };
      continue;
    }
    const there = await quoteAnchor(snapshot, { ...place, document }).catch((error) => {
      if (!(error instanceof OlimError) || error.code === "engine_failed") throw error;
    });
    if (there?.text === place.text) return there;
  }
  return undefined;
}

async function locateAll(snapshot: Snapshot, items: Items): Promise<Map<Quotation, Quotation | undefined>> {
  const namesOf = nameFinder(snapshot, items.texts as BackedUpText[]);
  const located = new Map<Quotation, Quotation | undefined>();
  for (const { place } of Object.values(items).flat() as { place?: Quotation }[]) {
    if (place) located.set(place, await locate(snapshot, namesOf(place.document), place));
  }
  return located;
}

export interface Restored {
  summary: string;
  remarks: string[];
}

/** Adds a backup's work to an index: all of it, or none if the file is wrong. Nothing that the index has is taken away. */
export function restoreBackup(corpus: Corpus, text: string): Promise<Restored> {
  const { items, unknown } = parseBackup(text);
  const restore = ({ db, catalogue }: Snapshot, located: Map<Quotation, Quotation | undefined>): Restored => {
    const find = documentFinder(db, textOf(db));
    const subjects = { absent: new Set<string>(), differs: new Set<string>() };
    const into: Restoring = {
      db,
      documentOf: (identity) => find(identity) ?? find({ ...identity, name: catalogue.currentName(identity.name) }),
      placeOf: (place) => placeId(db, located.get(place) ?? place, located.get(place) ? 0 : 1),
      remark: (kind, subject) => subjects[kind].add(subject),
    };
    const added = Object.entries(WORK_KINDS).flatMap(([name, { add, nouns }]) => {
      const count = items[name].filter((item) => add(into, item)).length;
      return count > 0 ? pluralise(count, ...nouns) : [];
    });
    const lost = [...located.values()].filter((place) => !place).length;
    const [absent, differs] = [subjects.absent, subjects.differs].map((subjectsOfKind) => some([...subjectsOfKind]));
    const remarks = [
      absent && `These texts are not in the index, and their fields are kept until they are: ${absent}.`,
      lost > 0 &&
        `The texts do not have ${pluralise(lost, "place")} that the backup names. They are kept, marked as lost.`,
      differs && `The index keeps its own values where the backup has others: ${differs}.`,
      unknown.length > 0 && `Update Olim to restore these too: ${unknown.join(", ")}.`,
    ];
    return {
      summary: added.length > 0 ? `Restored ${added.join(", ")}.` : "Restored nothing that the index did not have.",
      remarks: remarks.filter((remark): remark is string => Boolean(remark)),
    };
  };
  return readThenWrite(corpus, (snapshot) => locateAll(snapshot, items), restore, { changesResults: true });
}
