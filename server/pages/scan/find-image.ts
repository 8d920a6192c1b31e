import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { memoize } from "../../../indexer/memoize.js";
import { tarMembers } from "../../../indexer/read/archive/tar.js";
import { membersOf } from "../../../indexer/read/archive/zip.js";
import { extensionOf, fileInput, type Input } from "../../../indexer/read/input.js";
import type { StoredScan } from "../../../indexer/store/scans.js";

export interface ImageFile extends Input {
  /** When it, or its archive, was last changed. */
  modified: number;
  /** The page names it. Otherwise it only has the name of the page's file. */
  isNamed: boolean;
}

/** The best first. None can hold a script. JPEG 2000 is found only so that the reader can be told about it. */
const EXTENSIONS = ["jpg", "jpeg", "png", "webp", "gif", "tif", "tiff", "jp2"];
/** Only these are searched, since the folder beside a book may be another book with the same file names. */
const IMAGE_FOLDER = /^(?:ocr-d-)?(?:images?|img|scans?|facsimiles?|jpe?gs?|png|tiffs?|tif|master|default|max)$/i;
const FORMAT_SUFFIX = /(?:[._-](?:alto|page|hocr|ocr))?\.\w+$/i;
const CACHED_ARCHIVES = 4;

/** The disk, or the inside of a zip or a tar file. */
interface Files {
  /** Nothing if it is no folder. */
  list(folder: string): string[];
  open(path: string): Omit<ImageFile, "isNamed"> | undefined;
  real(path: string): string;
}

/** What may not be read is as good as absent. */
function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const DISK: Files = {
  list: (folder) => attempt(() => readdirSync(folder)) ?? [],
  real: (path) => attempt(() => realpathSync(path)) ?? path,
  open(path) {
    const found = attempt(() => statSync(path));
    return found?.isFile() ? { ...fileInput(basename(path), path, found.size), modified: found.mtimeMs } : undefined;
  },
};

/** The key is the archive's time of change, a space, and its path. */
const archiveFiles = memoize<Promise<Files>, string>(CACHED_ARCHIVES, async (key) => {
  const archive = DISK.open(key.slice(key.indexOf(" ") + 1));
  const listed = archive
    ? await (extensionOf(archive.name) === "tar" ? tarMembers : membersOf)(archive).catch(() => [])
    : [];
  const members = new Map(listed.map((member) => [resolve(member.path), member]));
  return {
    list(folder) {
      const inside = [...members.keys()].filter((path) => path.startsWith(folder + sep));
      return [...new Set(inside.map((path) => path.slice(folder.length + 1).split(sep)[0]))];
    },
    real: (path) => path,
    open(path) {
      const member = members.get(path);
      return member && archive && { ...member, name: basename(path), modified: archive.modified };
    },
  };
});

function filesAround(path: string): Files | Promise<Files> {
  let present = path;
  while (!existsSync(present) && dirname(present) !== present) present = dirname(present);
  const archive = present === path ? undefined : DISK.open(present);
  return archive ? archiveFiles(`${archive.modified} ${present}`) : DISK;
}

const isImage = (name: string): boolean => EXTENSIONS.includes(extensionOf(name));
const keyOf = (name: string): string => name.normalize("NFC").toLowerCase();
const stemOf = (name: string): string => keyOf(isImage(name) ? name.replace(/\.\w+$/, "") : name);

/** The last step of a path or an address, from any system. */
export function fileNameIn(reference: string): string {
  const name = reference.split(/[\\/]/).at(-1) ?? "";
  return /^(file|https?):/i.test(reference) ? (attempt(() => decodeURIComponent(name)) ?? name) : name;
}

/**
 * The image of a page of the text at `textPath`. A text names its own images, so none is ever served from outside the
 * text's folder, the one above (where Transkribus puts them) and those beside it.
 */
export async function findImage(
  textPath: string,
  { name, address, source }: Pick<StoredScan, "name" | "address" | "source">,
): Promise<ImageFile | undefined> {
  const path = resolve(textPath);
  const files = await filesAround(path);
  const list = memoize<string[], string>(Number.POSITIVE_INFINITY, files.list);
  const folder = files.real(list(path).length > 0 ? path : dirname(path));
  const parent = dirname(folder);
  const open = (candidate: string, isNamed: boolean): ImageFile | undefined => {
    const file = files.real(candidate);
    const isAllowed = file.startsWith(folder + sep) || [dirname(file), dirname(dirname(file))].includes(parent);
    const found = isAllowed && isImage(file) ? files.open(file) : undefined;
    return found && { ...found, isNamed };
  };

  const stated = name.replaceAll("\\", "/");
  const exact =
    name && extensionOf(name) !== "jp2" && (open(resolve(folder, stated), true) ?? open(resolve(parent, stated), true));
  if (exact) return exact;

  const imageFolders = (within: string): string[] =>
    list(within)
      .filter((entry) => IMAGE_FOLDER.test(entry))
      .map((entry) => join(within, entry));
  const folders = [folder, ...imageFolders(folder), ...imageFolders(parent), parent];
  // Every IIIF address ends in the same name.
  const online = fileNameIn(address).replace(/^(default|native)\.\w+$/, "");
  const named = [stemOf(fileNameIn(name)), isImage(online) ? stemOf(online) : ""];
  const own = [/\.\w+$/, FORMAT_SUFFIX].map((suffix) => stemOf(source.replace(suffix, "")));
  // A path on the recogniser's computer may be from before the pages were renumbered, and now name another page.
  const isStale =
    /^(\/|[a-z]:|file:)/i.test(stated) &&
    list(folder).some((entry) => keyOf(entry) === `${named[0]}.${extensionOf(source)}`);
  const rank = (file: string): number => EXTENSIONS.indexOf(extensionOf(file));
  for (const stem of (isStale ? [...own, ...named] : [...named, ...own]).filter(Boolean)) {
    const namesakes = folders.flatMap((within) =>
      list(within)
        .filter((entry) => isImage(entry) && stemOf(entry) === stem)
        .sort((a, b) => rank(a) - rank(b))
        .flatMap((entry) => open(join(within, entry), named.includes(stem)) ?? []),
    );
    const found = namesakes.find((file) => extensionOf(file.name) !== "jp2") ?? namesakes[0];
    if (found) return found;
  }
  return undefined;
}
