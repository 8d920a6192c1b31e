// Times each pack's lexicon, in CPU time: `npm run build && node test/bench/lexicons.js [FOLDER…]`.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { NO_STATE } from "../../dist/indexer/lexicon/lexicon.js";
import { openLexicon } from "../../dist/indexer/lexicon/open-lexicon.js";
import { PACKAGE_ROOT } from "../../dist/indexer/paths.js";
import { builtInLanguages } from "../../dist/indexer/spelling/pack.js";

const STEPS = 5_000_000;
const LETTERS = "aeiounstlrkmdpvh";

function millisecondsSince(start) {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Tries letters at random and starts again every few, as a search does. */
function nanosecondsPerStep(lexicon) {
  const started = process.cpuUsage();
  let [state, random] = [lexicon.start, 1];
  for (let step = 1; step <= STEPS; step++) {
    random = (Math.imul(random, 1103515245) + 12345) >>> 0;
    const next = lexicon.step(state, LETTERS.charCodeAt(random >>> 28));
    if (step % 24 === 0) state = lexicon.start;
    else if (next !== NO_STATE) state = next;
  }
  return (millisecondsSince(started) * 1e6) / STEPS;
}

async function measure(folder) {
  const started = process.cpuUsage();
  const lexicon = await openLexicon(folder);
  const [ms, megabytes] = [millisecondsSince(started), process.resourceUsage().maxRSS / 1024];
  console.log(JSON.stringify({ ms, megabytes, step: nanosecondsPerStep(lexicon) }));
}

function compare(folders) {
  const cache = mkdtempSync(join(tmpdir(), "olim-bench-"));
  const env = { ...process.env, OLIM_CACHE: cache };
  const run = (folder) => JSON.parse(execFileSync(process.execPath, [process.argv[1], "--measure", folder], { env }));
  for (const folder of folders) {
    const [first, again] = [run(folder), run(folder)];
    const compiled = `first ${(first.ms / 1000).toFixed(1)} s and ${Math.round(first.megabytes)} MB`;
    console.log(`${folder}: ${compiled}, cached ${Math.round(again.ms)} ms, step ${Math.round(again.step)} ns`);
  }
  rmSync(cache, { recursive: true });
}

const given = process.argv.slice(2);
if (given[0] === "--measure") await measure(given[1]);
else compare(given.length > 0 ? given : builtInLanguages().map((code) => join(PACKAGE_ROOT, "data", code)));
