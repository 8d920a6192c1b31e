import { execFile } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { mkdir, mkdtemp, readdir, realpath, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import { OlimError } from "../errors.js";
import { cacheFolder } from "../paths.js";

/** A dictionary that a Debian package holds. */
export interface DebianFile {
  package: string;
  /** Where the package installs it. */
  file: string;
  /** The environment variable in which a user can name a copy. */
  variable: string;
}

const PACKAGE_NAME = /^[a-z0-9][a-z0-9+.-]+$/;
const RETRY_AFTER_MS = 24 * 60 * 60 * 1000;
const COMMAND_TIMEOUT_MS = 120_000;

/**
 * The user's copy, the system's, or one fetched into the cache without root, with the `companions` that lie beside it.
 * Undefined if there is none to be had.
 */
export async function findDebianFile(
  wanted: DebianFile,
  notify: (message: string) => void,
  companions: string[] = [],
): Promise<string | undefined> {
  const own = process.env[wanted.variable];
  if (own) {
    if (existsSync(own)) return own;
    throw new OlimError(
      "missing_lexicon",
      `${wanted.variable} names ${own}, which does not exist; correct or unset it.`,
    );
  }
  if (existsSync(wanted.file)) return wanted.file;
  if (!PACKAGE_NAME.test(wanted.package)) {
    throw new OlimError("bad_pack", `"${wanted.package}" is not the name of a Debian package; correct it in the pack.`);
  }

  const folder = join(cacheFolder(), "debian", wanted.package);
  const cached = join(folder, basename(wanted.file));
  const failureMark = `${cached}.failed`;
  if ([...companions, basename(cached)].every((name) => existsSync(join(folder, name)))) return cached;
  if (existsSync(failureMark) && Date.now() - statSync(failureMark).mtimeMs < RETRY_AFTER_MS) return undefined;
  try {
    await run("dpkg-deb", ["--version"]);
    await mkdir(folder, { recursive: true });
    notify(`Fetching the dictionary in Debian's ${wanted.package} package. This is done once.`);
    await download(wanted, companions, folder);
    await rm(failureMark, { force: true });
    return cached;
  } catch (error) {
    // A machine that is offline should not wait for apt-get on every run.
    await writeFile(failureMark, `${error}\n`).catch(() => {});
    return undefined;
  }
}

async function download(wanted: DebianFile, companions: string[], folder: string): Promise<void> {
  const work = await realpath(await mkdtemp(join(folder, "download-")));
  try {
    await run("apt-get", ["download", "-o", "Acquire::Retries=0", wanted.package], work);
    const [archive] = (await readdir(work)).filter((name) => name.endsWith(".deb"));
    await run("dpkg-deb", ["--extract", join(work, archive), join(work, "files")]);
    // A file may be a link to its neighbour. A rename is atomic and the wanted file comes last, so another Olim never
    // sees half a dictionary.
    for (const name of [...companions, basename(wanted.file)]) {
      const file = await realpath(join(work, "files", dirname(wanted.file), name));
      if (!file.startsWith(join(work, "files", "/"))) throw new Error(`${name} is not in the package`);
      await rename(file, join(folder, name));
    }
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

async function run(command: string, args: string[], cwd?: string): Promise<void> {
  await promisify(execFile)(command, args, { cwd, timeout: COMMAND_TIMEOUT_MS });
}
