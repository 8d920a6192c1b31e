import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { splitDocuments } from "./documents.js";
import { readPlain } from "./formats/plain.js";
import { readTei } from "./formats/tei.js";
import { extensionOf, fileInput, fingerprintOf, unreadable } from "./input.js";
import type { SourceList } from "./source.js";

export interface ListOptions {
  /** Absolute paths to leave out. */
  exclude?: string[];
  /** Makes each folder of ALTO, PAGE or hOCR pages one document. */
  folderAsDocument?: boolean;
}

export async function listSources(paths: string[], options: ListOptions = {}): Promise<SourceList> {
  const list: SourceList = { sources: [], failed: [], skipped: [] };
  async function visit(path: string, name: string): Promise<void> {
    if (options.exclude?.includes(path)) return;
    const found = await stat(path).catch((error) => Promise.reject(unreadable(error, path)));
    if (found.isDirectory()) {
      const names = (await readdir(path)).filter((entry) => !entry.startsWith(".")).sort();
      for (const entry of names) await visit(join(path, entry), name ? `${name}/${entry}` : entry);
      return;
    }
    const input = fileInput(name || basename(path), path, found.size);
    const reader = { txt: readPlain, xml: readTei }[extensionOf(path)];
    if (!reader) list.skipped.push({ name: input.name, message: "Not plain text or TEI." });
    else {
      list.sources.push({
        name: input.name,
        path,
        bytes: input.bytes,
        fingerprint: () => fingerprintOf([input]),
        documents: (readOptions) => splitDocuments(reader(input, readOptions)),
      });
    }
  }
  for (const path of paths) await visit(resolve(path), "");
  return list;
}
