import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { Document } from "../../indexer/store/documents.js";

/** The kinds that a browser shows and that can hold no script. */
const PICTURE = /\.(jpe?g|png|gif|webp)$/i;

/**
 * The file of a page's image, if it is here. A text names its own images, so only pictures in the text's
 * folder or the one above (where Transkribus puts them) are ever served.
 */
export function localImage(document: Document, image: string): string | undefined {
  if (!PICTURE.test(image) || /^\w{2,}:\/\//.test(image) || !existsSync(document.path)) return undefined;
  const folder = realpathSync(statSync(document.path).isDirectory() ? document.path : dirname(document.path));
  const name = basename(image.replaceAll("\\", "/"));
  const isAllowed = (file: string): boolean =>
    file.startsWith(folder + sep) || [dirname(file), dirname(dirname(file))].includes(dirname(folder));
  return [resolve(folder, image), join(folder, name), join(dirname(folder), name)]
    .filter((file) => existsSync(file))
    .map((file) => realpathSync(file))
    .find((file) => PICTURE.test(file) && isAllowed(file));
}

/** An image elsewhere is linked to, never loaded. */
export function remoteImage(image: string): string | undefined {
  return /^https?:\/\//i.test(image) ? image : undefined;
}
