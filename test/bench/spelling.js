// New forms a second by CPU time, and load time, for each pack.
//
//   npm run bench:spelling                       every pack, over its pieces in the sample
//   npm run bench:spelling -- en=travels fr=fr   a pack's code or folder, and its texts
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../dist/indexer/paths.js";

const TIMED = "--timed";
const ENOUGH_FORMS = 10_000;

function cpuSeconds(since) {
  const { user, system } = process.cpuUsage(since);
  return (user + system) / 1e6;
}

/** Each distinct form, with whether the texts ever give it a capital. */
async function formsIn(path, { settings }) {
  const { listSources } = await import("../../dist/indexer/read/list.js");
  const { formOf, isCapitalised } = await import("../../dist/indexer/text/fold.js");
  const { wordsIn } = await import("../../dist/indexer/text/tokenise.js");
  const textOf = (part) => part.text ?? (part.parts ? ` ${part.parts.map(textOf).join("")} ` : "");
  const forms = new Map();
  for (const source of (await listSources([path])).sources) {
    for await (const { parts } of source.documents({ alphabet: settings.alphabet, warn() {} })) {
      let text = "";
      for await (const part of parts) text += textOf(part);
      for (const word of wordsIn(text, settings))
        forms.set(formOf(word), forms.get(formOf(word)) || isCapitalised(word));
    }
  }
  return forms;
}

/** In a process of its own, so that nothing is loaded or remembered beforehand. */
async function measure(lang, path) {
  const started = process.cpuUsage();
  const { loadNormaliser } = await import("../../dist/indexer/spelling/load.js");
  const normaliser = await loadNormaliser({ lang });
  normaliser.read("qzx", "lower");
  const loadSeconds = cpuSeconds(started);
  const forms = path ? await formsIn(path, normaliser.pack) : new Map();
  const reading = process.cpuUsage();
  for (const [form, capital] of forms) normaliser.read(form, capital ? "capital" : "lower");
  return {
    pack: lang,
    "load (s)": Number(loadSeconds.toFixed(2)),
    forms: forms.size,
    "forms a second": Math.round(forms.size / cpuSeconds(reading)),
    "peak memory (MB)": Math.round(process.resourceUsage().maxRSS / 1024),
  };
}

async function sampleJobs() {
  const { builtInLanguages } = await import("../../dist/indexer/spelling/pack.js");
  return builtInLanguages()
    .map((code) => [code, join(PACKAGE_ROOT, "data", "sample", code)])
    .filter(([, folder]) => existsSync(folder));
}

const timed = (...job) =>
  JSON.parse(
    execFileSync(process.execPath, [process.argv[1], TIMED, ...job], { stdio: ["ignore", "pipe", "inherit"] }),
  );

const [first, ...rest] = process.argv.slice(2);
if (first === TIMED) console.log(JSON.stringify(await measure(...rest)));
else {
  const jobs = first ? [first, ...rest].map((job) => job.split(/=(.*)/, 2)) : await sampleJobs();
  if (jobs.length === 0 || jobs.some((job) => !job[1])) {
    console.error("Name each pack with its texts: npm run bench:spelling -- en=FOLDER");
    process.exit(1);
  }
  // The first load may compile the lexicon, and is not counted.
  for (const [lang] of jobs) timed(lang);
  const rows = jobs.map((job) => timed(...job));
  console.table(rows);
  if (rows.some(({ forms }) => forms < ENOUGH_FORMS)) {
    console.log(`With under ${ENOUGH_FORMS} forms, much of the time is warming up. Name larger texts: -- en=FOLDER`);
  }
}
