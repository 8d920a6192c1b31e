// Installs and builds whatever is missing, so that `npm start` and `npm test` work on a fresh clone,
// and after Node has been upgraded.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function fail(message) {
  console.error(`olim: ${message}`);
  process.exit(1);
}

function npm(command) {
  // npm is a .cmd file on Windows, which only a shell can start.
  const { status } = spawnSync(`npm ${command}`, { stdio: ["ignore", 2, 2], shell: true });
  if (status !== 0) fail(`"npm ${command}" failed; its own message is above.`);
}

/** In a process of its own, which lets go of the native file: Windows cannot replace one that is loaded. */
function sqliteLoads() {
  const probe = 'import("./dist/indexer/store/sqlite.js").then(({ connect }) => connect(":memory:").close())';
  return spawnSync(process.execPath, ["-e", probe], { stdio: "ignore" }).status === 0;
}

const INSTALLED = "node_modules/.package-lock.json";
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const install = () => npm("ci --include=dev --include=optional");

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`This is Node ${process.version}, and Olim needs 20.19 or later. Get the LTS version from https://nodejs.org.`);
}

const isFresh = modified(INSTALLED) < modified("package-lock.json") || !existsSync("node_modules/typescript");
if (isFresh) {
  console.error("Installing. The first time, this can take a few minutes.");
  install();
} else {
  npm("run --silent build");
}

if (!sqliteLoads()) {
  if (!isFresh) {
    console.error(`Installing again, for Node ${process.version}. Your indexes are not affected.`);
    install();
  }
  if (!sqliteLoads()) {
    fail(
      `SQLite could not be installed for Node ${process.version} here. Get the LTS version of Node from ` +
        'https://nodejs.org, which needs neither a download from GitHub nor a compiler, and run "npm start" again.',
    );
  }
}
