#!/usr/bin/env node
import { Command } from "commander";
import { messageOf, OlimError, systemCode } from "../indexer/errors.js";
import { indexNotices } from "../indexer/notices.js";
import { VERSION } from "../indexer/paths.js";
import { notify } from "./io.js";

type Define = (command: Command) => void;

/** Only the command that is asked for is loaded, so that a search does not wait for the web server's code. */
const COMMANDS: Record<string, () => Promise<{ define: Define }>> = {
  start: () => import("./start.js"),
  index: () => import("./index.js"),
  connect: () => import("./connect.js"),
  search: () => import("./search.js"),
  serve: () => import("./serve.js"),
  expand: () => import("./expand.js"),
  timeline: () => import("./timeline.js"),
  distribution: () => import("./distribution.js"),
  collocates: () => import("./collocates.js"),
  words: () => import("./words.js"),
  keywords: () => import("./keywords.js"),
  compare: () => import("./compare.js"),
  tags: () => import("./tags.js"),
  kept: () => import("./kept.js"),
  bibliography: () => import("./bibliography.js"),
  texts: () => import("./texts.js"),
  sets: () => import("./sets.js"),
  projects: () => import("./projects.js"),
  corrections: () => import("./corrections.js"),
  names: () => import("./names.js"),
  info: () => import("./info.js"),
  backup: () => import("./backup.js"),
  restore: () => import("./restore.js"),
  check: () => import("./check.js"),
  remove: () => import("./remove.js"),
  analyse: () => import("./analyse.js"),
  mapping: () => import("./mapping.js"),
  vrt: () => import("./vrt.js"),
  modernise: () => import("./modernise.js"),
  period: () => import("./period.js"),
  rules: () => import("./rules.js"),
  evaluate: () => import("./evaluate.js"),
  learn: () => import("./learn.js"),
  train: () => import("./train.js"),
};

const program = new Command("olim")
  .description("Search old texts in today's spelling")
  .version(VERSION)
  .configureOutput({
    outputError: (text, write) =>
      write(`olim: ${text.replace(/^error: |\.?\s+$/g, "").replace("\n", " ")}. See --help.\n`),
  });

// `olim search … | head` closes the pipe, which is no fault.
process.stdout.on("error", (error) => {
  if (systemCode(error) !== "EPIPE") process.stderr.write(`olim: Cannot write the output: ${error.message}\n`);
  process.exit(systemCode(error) === "EPIPE" ? 0 : 1);
});

indexNotices.on("notice", notify);

try {
  const asked = process.argv[2];
  for (const name of Object.hasOwn(COMMANDS, asked) ? [asked] : Object.keys(COMMANDS)) {
    (await COMMANDS[name]()).define(program.command(name));
  }
  await program.parseAsync();
} catch (error) {
  if (process.env.OLIM_DEBUG) console.error(error);
  const hint = error instanceof OlimError ? "" : " (an unexpected fault; set OLIM_DEBUG=1 for details)";
  process.stderr.write(`olim: ${messageOf(error).replace(/\s*\n\s*/g, " ")}${hint}\n`);
  process.exitCode = 1;
}
