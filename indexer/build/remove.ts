import { resolve, sep } from "node:path";
import { OlimError } from "../errors.js";
import { setWorkAside } from "../store/absent.js";
import { closeIndex, openIndex, storeError } from "../store/database.js";
import { type Document, documentsOf } from "../store/documents.js";
import { refuseIfConnected } from "../store/engine.js";
import { finishIndex, NO_CHANGES } from "./finish.js";
import { RunLanguages } from "./languages.js";
import type { Reporter } from "./progress.js";
import { isUnder } from "./sources.js";

const nfc = (name: string): string => name.normalize("NFC");

function documentsNamed(documents: Document[], name: string, file: string): Document[] {
  const path = resolve(name);
  const byName = documents.filter((document) =>
    `${nfc(document.name)}#`.startsWith(`${nfc(name).replaceAll(sep, "/")}#`),
  );
  const found = byName.length > 0 ? byName : documents.filter((document) => isUnder(document.path, path));
  if (found.length > 0) return found;
  throw new OlimError("not_found", `${file} has no document "${name}". "olim info --documents" lists their names.`);
}

/** Removes documents by name, or by the path of their file or folder. Returns the names of those removed. */
export async function removeDocuments(file: string, names: string[], reporter: Reporter): Promise<string[]> {
  const db = openIndex(file, "write");
  try {
    db.exec("BEGIN IMMEDIATE");
    refuseIfConnected(db);
    const documents = documentsOf(db);
    const removed = [...new Set(names.flatMap((name) => documentsNamed(documents, name, file)))];
    setWorkAside(db, removed);
    await finishIndex(db, new RunLanguages(db, undefined, reporter.notify), { ...NO_CHANGES, removed }, reporter);
    db.exec("COMMIT");
    return removed.map(({ name }) => name);
  } catch (error) {
    throw storeError(error, file);
  } finally {
    closeIndex(db);
  }
}
