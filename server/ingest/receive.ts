import { randomBytes } from "node:crypto";
import { createWriteStream, existsSync, mkdirSync, rmSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { dirname, join, resolve, sep } from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import { messageOf, OlimError } from "../../indexer/errors.js";
import { MAX_DICTIONARY_BYTES, readDictionary } from "../../indexer/tools/own-dictionary.js";

export const UPLOAD_LIMITS = { bytes: 4 * 2 ** 30, files: 100_000, tableBytes: 50 * 2 ** 20 };

const [MAX_FIELDS, MAX_FIELD_BYTES] = [100, 10_000];

/** Uploaded files are kept beside the index, each upload in a folder with `texts` and perhaps a `sheet`. */
export function uploadFolder(db: string, id: string): string {
  if (!/^[\d-]+[0-9a-f]{8}$/.test(id))
    throw new OlimError("not_found", "There is no such upload. Add the files again.");
  return join(`${resolve(db)}.uploads`, id);
}

/** Windows takes these for devices, whatever their extension. */
const DEVICE_NAME = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(?=\.|$)/i;
/** File systems allow 255, and a namesake gets a number. */
const MAX_NAME_BYTES = 240;

function safeSegment(segment: string): string {
  const name = segment
    .replace(/[\p{Cc}<>:"|?*]/gu, "_")
    .replace(/[. ]+$/, "")
    .replace(DEVICE_NAME, "$&_");
  const extension = /\.\w{1,8}$/.exec(name)?.[0] ?? "";
  const stem = [...name.slice(0, name.length - extension.length)].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(stem.join("") + extension) > MAX_NAME_BYTES) stem.pop();
  return (stem.join("") + extension).replace(/[. ]+$/, "");
}

/** A name from a browser, kept inside the folder that it is saved in, and one that every system can store. */
export function safePath(name: string): string {
  return name.normalize("NFC").split(/[\\/]/).map(safeSegment).filter(Boolean).join("/") || "unnamed";
}

/** Hands each file of a multipart request to `take`, and waits for them all. */
async function eachFile(
  request: IncomingMessage,
  maxBytes: number,
  take: (field: string, name: string, file: Readable) => Promise<unknown>,
  /** For a form whose files are optional. */
  fields?: URLSearchParams,
): Promise<void> {
  const tooMuch = new OlimError(
    "over_limit",
    `An upload may have ${maxBytes / 2 ** 20} MB and ${UPLOAD_LIMITS.files} files. Send it in parts.`,
  );
  const length = Number(request.headers["content-length"]);
  if (length > maxBytes) throw tooMuch;
  if (!(length >= 0) || !request.headers["content-type"]?.startsWith("multipart/form-data"))
    throw new OlimError("bad_option", "Send the files as a multipart form of a stated length.");
  const taken: Promise<unknown>[] = [];
  try {
    const parser = busboy({
      headers: request.headers,
      preservePath: true,
      defParamCharset: "utf8",
      limits: { files: UPLOAD_LIMITS.files, fields: MAX_FIELDS, fieldSize: MAX_FIELD_BYTES },
    });
    parser.on("filesLimit", () => parser.destroy(tooMuch));
    parser.on("field", (name, value) => fields?.append(name, value));
    parser.on("file", (field, file, { filename }) => {
      if (filename) taken.push(take(field, safePath(filename), file).catch((error) => parser.destroy(error)));
      else file.resume();
    });
    await new Promise((done, fail) => {
      request
        .on("error", (error) => parser.destroy(error))
        .pipe(parser)
        .on("close", done)
        .on("error", fail);
    });
    await Promise.all(taken);
    if (parser.errored) throw parser.errored;
  } catch (error) {
    request.resume();
    await Promise.all(taken);
    throw error instanceof OlimError
      ? error
      : new OlimError("bad_file", `The upload did not arrive whole (${messageOf(error)}). Try again.`);
  }
  if (taken.length === 0 && !fields) throw new OlimError("bad_option", "No file was chosen. Go back and choose one.");
}

const newUploadId = (): string => `${new Date().toISOString().slice(0, 10)}-${randomBytes(4).toString("hex")}`;

/** Saves an upload, and returns its id. */
export async function receiveTexts(request: IncomingMessage, db: string): Promise<string> {
  const id = newUploadId();
  const folder = uploadFolder(db, id);
  try {
    const used = new Set<string>();
    await eachFile(request, UPLOAD_LIMITS.bytes, async (field, name, file) => {
      const wanted = join(folder, field === "sheet" ? "sheet" : "texts", name);
      let path = wanted;
      for (let copy = 2; used.has(path.toLowerCase()) || existsSync(path); copy++)
        path = wanted.replace(/(\.[^./\\]*)?$/, ` (${copy})$1`);
      used.add(path.toLowerCase());
      mkdirSync(dirname(path), { recursive: true });
      await pipeline(file, createWriteStream(path));
    });
    return id;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    throw error;
  }
}

/** The bytes of the first file of an upload. */
export async function receiveTable(request: IncomingMessage): Promise<Buffer> {
  const files: Buffer[] = [];
  await eachFile(request, UPLOAD_LIMITS.tableBytes, async (_field, _name, file) => files.push(await buffer(file)));
  return files[0];
}

export interface FormWithDictionary {
  fields: URLSearchParams;
  /** The path of the word list or the .dic file, if one came. */
  lexicon?: string;
  /** Deletes the files, of which the index keeps its own copy. */
  discard(): void;
}

/** Reads a multipart form that may have a word list, or the two files of a Hunspell dictionary. */
export async function receiveWithDictionary(request: IncomingMessage, db: string): Promise<FormWithDictionary> {
  const folder = uploadFolder(db, newUploadId());
  const discard = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const [fields, paths] = [new URLSearchParams(), [] as string[]];
  const wrongFiles = new OlimError(
    "bad_option",
    "Choose one word list, or the .dic and the .aff file of one dictionary.",
  );
  const save = async (_field: string, name: string, file: Readable): Promise<void> => {
    // The two files of a dictionary are known by their endings, whatever else they are called.
    const ending = /\.(dic|aff)$/i.exec(name)?.[0].toLowerCase();
    const stem = (paths[0] ?? join(folder, name.replaceAll("/", "_"))).slice(0, -4);
    const path = ending ? stem + ending : join(folder, name.replaceAll("/", "_"));
    if (paths.includes(path) || paths.push(path) > 2) throw wrongFiles;
    mkdirSync(folder, { recursive: true });
    await pipeline(file, createWriteStream(path));
  };
  try {
    await eachFile(request, 2 * MAX_DICTIONARY_BYTES, save, fields);
    if (paths.length > 1 && !paths.every((path) => /\.(dic|aff)$/.test(path))) throw wrongFiles;
    if (paths.length > 0) await readDictionary(paths[0], () => {});
    return { fields, lexicon: paths[0], discard };
  } catch (error) {
    discard();
    throw error instanceof OlimError ? new OlimError(error.code, error.message.replaceAll(folder + sep, "")) : error;
  }
}
