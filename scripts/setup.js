// Installs and builds whatever is missing, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function npm(command) {
  // npm is a .cmd file on Windows, which only a shell can start.
  const { status } = spawnSync(`npm ${command}`, { stdio: ["ignore", 2, 2], shell: true });
  if (status !== 0) {
    console.error(`olim: "npm ${command}" failed; its own message is above.`);
    process.exit(1);
  }
}

const INSTALLED = "node_modules/.package-lock.json";
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

if (modified(INSTALLED) < modified("package-lock.json") || !existsSync("node_modules/typescript")) {
  console.error("Installing. The first time, this can take a few minutes.");
  npm("ci --include=dev");
} else {
  npm("run --silent build");
}
