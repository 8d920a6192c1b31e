import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function folderOfPackage(folder: string): string {
  return existsSync(join(folder, "package.json")) ? folder : folderOfPackage(dirname(folder));
}

/** The same folder whether this module runs from its source or from dist/. */
export const PACKAGE_ROOT: string = folderOfPackage(dirname(fileURLToPath(import.meta.url)));

export const VERSION: string = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;

/** Where compiled lexicons are kept. Everything in it can be rebuilt. */
export function cacheFolder(): string {
  const { OLIM_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return OLIM_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "olim");
}
