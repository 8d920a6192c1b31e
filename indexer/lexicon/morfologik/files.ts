import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import type { Entry, ZipFile } from "yauzl";
import { systemCode } from "../../errors.js";

/** The automaton, and the properties file beside it that says how its entries are written. */
export interface DictionaryFiles {
  dict: Buffer;
  info: string;
}

/** Reads a .dict and its .info, if there is one, from the disk or from a jar. */
export async function readDictionaryFiles(path: string): Promise<DictionaryFiles> {
  const bytes = await readFile(path);
  if (bytes.toString("latin1", 0, 2) === "PK") return readJar(bytes);
  const info = await readFile(`${path.replace(/\.dict$/, "")}.info`, "utf8").catch((error) => {
    if (systemCode(error) === "ENOENT") return "";
    throw error;
  });
  return { dict: bytes, info };
}

async function readJar(bytes: Buffer): Promise<DictionaryFiles> {
  const { fromBufferPromise } = await import("yauzl");
  const jar: ZipFile = await fromBufferPromise(bytes);
  const entries = new Map<string, Entry>();
  for await (const entry of jar.eachEntry()) entries.set(entry.fileName, entry);
  const read = async (entry: Entry): Promise<Buffer> => buffer(await jar.openReadStreamPromise(entry));

  const dict = [...entries.values()].find((entry) => entry.fileName.endsWith(".dict"));
  if (dict === undefined) throw new Error("no .dict file inside");
  const info = entries.get(dict.fileName.replace(/\.dict$/, ".info"));
  return { dict: await read(dict), info: info === undefined ? "" : String(await read(info)) };
}
