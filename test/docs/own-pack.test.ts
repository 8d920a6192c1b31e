import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, scratch, writeFiles } from "../support/files.js";
import { MAIN } from "../support/olim.js";

/** A file's content after its name, or commands with their output, in which … is any lines. */
const STEP = /(?:^`([^`\n]+)`:\n\n)?^```(\w*)\n(.*?)^```$/gms;

function patternOf(output) {
  const literal = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${output.split("…\n").map(literal).join("(?:.*\n)*")}$`);
}

it("docs/guide/own-pack.md does what it says", () => {
  const folder = scratch();
  const env = { ...process.env, NODE: process.execPath, MAIN };
  const page = readFileSync(join(ROOT, "docs/guide/own-pack.md"), "utf8");
  let commands = 0;
  for (const [, file, kind, content] of page.matchAll(STEP)) {
    if (file) writeFiles(folder, { [file]: content });
    else expect(kind).toBe("console");
    for (const [, command, output] of file ? [] : content.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const script = `olim() { "$NODE" "$MAIN" "$@"; }; ${command}`;
      const { status, stdout, stderr } = spawnSync("sh", ["-c", script], { cwd: folder, env, encoding: "utf8" });
      expect(stdout, `${command}\n${stderr}`).toMatch(patternOf(output));
      expect(status, `${command}\n${stderr}`).toBe(/[1-9] failed/.test(output) ? 1 : 0);
      commands++;
    }
  }
  expect(commands).toBe(page.match(/^\$ /gm).length);
});
