import { createRequire } from "node:module";
import type Database from "better-sqlite3";
import { messageOf, OlimError } from "../errors.js";
import { PACKAGE_ROOT } from "../paths.js";

// Read once, when the library loads. It lets a file be opened as "file:…?immutable=1".
process.env.SQLITE_USE_URI = "1";

/**
 * Two releases of one library, so that no Node needs a compiler. Release 13 holds binaries that fit every later Node,
 * but crashes one that lacks Node-API 10, and npm installs it only from Node 22. Release 12.9 is the last with binaries
 * for Node 20.
 */
const PACKAGES = [...(Number(process.versions.napi) >= 10 ? ["better-sqlite3-13"] : []), "better-sqlite3"];

let driver: typeof Database | undefined;

/** Says why SQLite's native code did not load, and how to mend that. */
export function driverError(error: unknown): OlimError {
  const cause = /NODE_MODULE_VERSION/.test(messageOf(error))
    ? `Olim was installed for another version of Node than this one, ${process.version}`
    : `Olim's copy of SQLite is missing, or does not fit Node ${process.version} on this computer`;
  const cure = `Run "npm start" in ${PACKAGE_ROOT}, which mends that, or install Olim again. Your indexes are not affected.`;
  return new OlimError("internal", `${cause}. ${cure}`, { cause: error });
}

function loadDriver(): typeof Database {
  let fault: unknown;
  for (const name of PACKAGES) {
    try {
      const loaded: typeof Database = createRequire(import.meta.url)(name);
      // The native code is loaded by the first connection.
      new loaded(":memory:").close();
      return loaded;
    } catch (error) {
      fault = error;
    }
  }
  throw driverError(fault);
}

/** Every connection to SQLite is made here. */
export function connect(file: string, options?: Database.Options): Database.Database {
  driver ??= loadDriver();
  return new driver(file, options);
}
