import { access, constants, open, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf, OlimError } from "../errors.js";
import { replaceFile } from "../replace-file.js";
import { beginsLikeModel } from "../spelling/model/container.js";
import { encodeModel } from "../spelling/model/file.js";
import type { Model } from "../spelling/model/model.js";

function cannotWrite(path: string, error: unknown): OlimError {
  const cause = messageOf(error).replace(/,.*/, "");
  return new OlimError(
    "cannot_write",
    `Cannot write ${path} (${cause}). Name a file in a folder that you may write to.`,
  );
}

async function mayBeReplaced(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) return found === undefined;
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(16), 0, 16).finally(() => file.close());
  return found.size === 0 || beginsLikeModel(buffer);
}

/** Called before training, so that neither the wait nor somebody's examples are lost to a slip in `--out`. */
export async function refuseUnsafeOutput(path: string): Promise<void> {
  const replaceable = await access(dirname(path), constants.W_OK)
    .then(() => mayBeReplaced(path))
    .catch((error) => Promise.reject(cannotWrite(path, error)));
  if (!replaceable) throw new OlimError("cannot_write", `${path} exists and is not a model. Give --out another name.`);
}

/** Writes aside and renames, so that a failure leaves the earlier model. Gives the size in bytes. */
export async function writeModel(model: Model, path: string): Promise<number> {
  const bytes = encodeModel(model);
  const draft = `${path}.${process.pid}.part`;
  try {
    await writeFile(draft, bytes);
    replaceFile(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error instanceof OlimError ? error : cannotWrite(path, error);
  }
  return bytes.length;
}
