/** A project is an index. Those that can be switched to from one index lie in one folder. */
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { messageOf, OlimError } from "../../indexer/errors.js";
import { capitalise } from "../../indexer/store/codec.js";
import { closeIndex, type Db, openIndex, sql, storeError } from "../../indexer/store/database.js";
import { withoutAccents } from "../../indexer/text/fold.js";

export interface ProjectFile {
  id: string;
  file: string;
}

export interface ProjectSummary extends ProjectFile {
  name: string;
  documents?: number;
  words?: number;
  /** Why it cannot be opened, if so. */
  problem?: string;
}

const idOf = (file: string): string => basename(file).replace(/(?<=.)\.db$/, "");

/** Any other folder may hold indexes that are not meant to be served, so only Olim's own is shared. */
function folderOf(home: string): string {
  const file = resolve(home);
  const isOwnFolder = basename(dirname(file)) === ".olim" || dirname(file).endsWith(".projects");
  return isOwnFolder ? dirname(file) : `${file}.projects`;
}

/** The index `home` comes first. */
export function projectFiles(home: string): ProjectFile[] {
  const folder = folderOf(home);
  const others = (existsSync(folder) ? readdirSync(folder) : []).filter(
    (name) => name.endsWith(".db") && idOf(name) !== idOf(home),
  );
  return [home, ...others.sort().map((name) => join(folder, name))].map((file) => ({ id: idOf(file), file }));
}

export function projectFile(home: string, id: string): ProjectFile {
  const project = projectFiles(home).find((own) => own.id === id);
  if (!project) throw new OlimError("not_found", `There is no project "${id}". Choose one under Projects.`);
  return project;
}

/** One that the user has not named is called after its file. */
export function projectName(db: Db): string {
  const stored = sql<string>(db, "SELECT project FROM state").pluck().get();
  return stored || capitalise(idOf(db.name).replace(/(?<=.)-[0-9a-f]{8}(?=(-\d+)?$)/, ""));
}

export function summariseProject(project: ProjectFile): ProjectSummary {
  let db: Db | undefined;
  try {
    db = openIndex(project.file, "inspect");
    const [size] = sql<{ documents: number; words: number }>(
      db,
      "SELECT count(*) AS documents, total(words) AS words FROM documents",
    ).all();
    return { ...project, name: projectName(db), ...size };
  } catch (error) {
    return { ...project, name: project.id, problem: messageOf(error) };
  } finally {
    db?.close();
  }
}

function writeName(file: string, name: string, access: "serve" | "create"): void {
  const db = openIndex(file, access);
  try {
    sql(db, "UPDATE state SET project = ?").run(name);
  } catch (error) {
    throw storeError(error, file);
  } finally {
    closeIndex(db);
  }
}

function refuseTaken(home: string, name: string, except?: string): void {
  const others = projectFiles(home).filter(({ id }) => id !== except);
  if (others.map(summariseProject).some((other) => other.name.toLowerCase() === name.toLowerCase()))
    throw new OlimError("bad_option", `There is a project called "${name}" already. Choose another name.`);
}

export function createProject(home: string, name: string): ProjectFile {
  refuseTaken(home, name);
  const words = withoutAccents(name.toLowerCase()).match(/[a-z0-9]+/g) ?? ["project"];
  // The random part keeps it clear of other files, and of names that Windows reserves.
  const id = `${words.join("-").slice(0, 40)}-${randomBytes(3).toString("hex")}`;
  const file = join(folderOf(home), `${id}.db`);
  writeName(file, name, "create");
  return { id, file };
}

/** Its id, and so its addresses, stay as they are. */
export function renameProject(home: string, id: string, name: string): ProjectFile {
  const project = projectFile(home, id);
  refuseTaken(home, name, id);
  writeName(project.file, name, "serve");
  return project;
}
