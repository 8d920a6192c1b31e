// The Corpus Workbench: an uncompressed index of lower-case forms, and cqp left running or started for each query.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { formsBetween, WINDOW } from "../corpus/tokens.js";
import { timed } from "../measure.js";
import { CONTEXT, LINES, PERIOD } from "../queries.js";

const END = "-::-EOL-::-\n";
const MAKEALL_MEGABYTES = "2000";

/** Undefined if cqp is not on the PATH. */
export function cwbVersion() {
  const { error, stdout } = spawnSync("cqp", ["-v"], { encoding: "utf8" });
  return error ? undefined : (/Version:\s*(\S+)/.exec(stdout)?.[1] ?? "of unknown version");
}

/** Only cwb-encode and cwb-makeall are timed. */
export async function buildCwb(tokens, folder) {
  const [vertical, data, registry] = ["corpus.vrt", "data", "registry"].map((name) => join(folder, name));
  for (const made of [data, registry]) mkdirSync(made);
  for (const { start, end, year } of tokens.spans) {
    const words = formsBetween(tokens, start, end + WINDOW).join("\n");
    appendFileSync(vertical, `<text year="${year}" period="${year - (year % PERIOD)}">\n${words}\n</text>\n`);
  }
  const { ms } = await timed(() => {
    const files = ["-f", vertical, "-d", data, "-R", join(registry, "bench")];
    execFileSync("cwb-encode", [...files, "-c", "utf8", "-S", "text:0+year+period"]);
    execFileSync("cwb-makeall", ["-r", registry, "-M", MAKEALL_MEGABYTES, "BENCH"]);
  });
  rmSync(vertical);
  return { seconds: ms / 1000 };
}

function startCqp(registry, [program, ...args] = ["cqp", "-c", "-r"]) {
  const child = spawn(program, [...args, registry]);
  let [chunks, tail, errors, waiting] = [[], "", "", undefined];
  child.stderr.on("data", (chunk) => {
    errors += chunk;
  });
  child.stdout.setEncoding("utf8").on("data", (chunk) => {
    chunks.push(chunk);
    tail = (tail + chunk).slice(-END.length);
    if (tail !== END) return;
    if (errors) waiting.reject(new Error(`cqp: ${errors}`));
    else waiting.resolve(chunks.join("").split("\n").slice(0, -2));
  });
  child.on("close", () => waiting.reject(new Error(`cqp stopped. ${errors}`)));
  const run = (commands) =>
    new Promise((resolve, reject) => {
      [chunks, tail, waiting] = [[], "", { resolve, reject }];
      child.stdin.write(`${commands}\n.EOL.;\n`);
    });
  return { run, close: () => child.kill() };
}

/** Forms have no quotes and nothing that a regular expression would read. */
const NOTATIONS = {
  alternatives: (forms) => ({ token: `[${forms.map((form) => `word="${form}"`).join(" | ")}]` }),
  list: (forms, at) => ({ token: `[word=$w${at}]`, definition: `define $w${at} = "${forms.join(" ")}";` }),
  pattern: (forms) => ({ token: `[word="${forms.join("|")}"]` }),
};
/** CWB's limit for a string is 4,096 bytes. */
const MAX_STRING_BYTES = 4000;

/** The ways of putting a query's hits into A, in each notation that can hold its spellings. */
function searches(query) {
  const isShort = query.spellings.every((forms) => Buffer.byteLength(forms.join(" ")) < MAX_STRING_BYTES);
  return (isShort ? Object.values(NOTATIONS) : [NOTATIONS.alternatives]).flatMap((notation) => {
    const written = query.spellings.map(notation);
    const definitions = written.map(({ definition = "" }) => definition).join(" ");
    return searchesFor(
      written.map(({ token }) => token),
      query,
    ).map((search) => `${definitions} ${search}`);
  });
}

function searchesFor(words, { near, parameters: { from, to } }) {
  if (near) {
    return [words, words.toReversed()].map(([a, b]) => `A = MU(meet ${a} ${b} -${WINDOW} ${WINDOW});`);
  }
  if (from !== undefined) {
    const dated = `int(match.text_year) >= ${from} & int(match.text_year) <= ${to}`;
    const years = Array.from({ length: to - from + 1 }, (_, at) => from + at).join("|");
    return [`A = ${words[0]} :: ${dated};`, `A = ${words[0]} :: match.text_year = "${years}";`];
  }
  const inOrder = `A = ${words.join(" ")};`;
  if (words.length === 1) return [inOrder];
  return [inOrder, `A = MU${words.reduce((left, word, at) => `(meet ${left} ${word} ${at} ${at})`)};`];
}

function tally(items) {
  const counts = new Map();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** The ways of drawing an answer from A: commands, and a function from the lines that they print to the rows. */
function presentations({ endpoint, parameters: { sort, offset = 0 } }, file) {
  // cqp does not buffer its standard output, so long tables are faster through a file.
  const filed = (commands, rowsOf) => ({
    commands: commands.map((command, at) => `${command} ${at === 0 ? ">" : ">>"} "${file}";`).join(" "),
    rowsOf: () => rowsOf(readFileSync(file, "utf8").trimEnd()),
  });
  const lines = (text) => text.split("\n");
  if (endpoint === "timeline") {
    return [
      filed(["group A match word by match text_period"], lines),
      filed(["tabulate A match text_period, match word"], (text) => [...tally(lines(text))]),
    ];
  }
  if (endpoint === "collocates") {
    // cqp has no collocations. It lists or counts the neighbours, and is spared lemmas and scores.
    const distances = Array.from({ length: WINDOW }, (_, at) => [-1 - at, 1 + at]).flat();
    const around = `match[-${WINDOW}]..match[-1] word, match[1]..match[${WINDOW}] word`;
    const groups = distances.map((distance) => `group A match[${distance}] word`);
    return [filed(groups, lines), filed([`tabulate A ${around}`], (text) => [...tally(text.split(/[ \t\n]/))])];
  }
  const sorting = sort ? `sort A by word on matchend[1]..matchend[${WINDOW}];` : "";
  return [{ commands: `${sorting} cat A ${offset} ${offset + LINES - 1};`, rowsOf: (printed) => printed }];
}

const SETUP = `set PrettyPrint off; BENCH; set Context ${CONTEXT} words; set PrintStructures "text_year";`;

/** `run` gives the lines that some commands print. */
function waysOf(folder, run) {
  async function answer(search, { commands, rowsOf }) {
    const [size, ...printed] = await run(`${search} size A; ${commands}`);
    return { total: Number(size), rows: rowsOf(printed).length };
  }
  return (query) => {
    const shown = presentations(query, join(folder, "table.txt"));
    return searches(query).flatMap((search) => shown.map((presentation) => () => answer(search, presentation)));
  };
}

/** One cqp that is left running. */
export async function openCwb(folder) {
  const cqp = startCqp(join(folder, "registry"));
  await cqp.run(SETUP);
  const printAll = (forms, limit, file) =>
    cqp.run(`A = ${NOTATIONS.alternatives(forms).token}; cat A 0 ${limit - 1} > "${file}";`);
  return { ways: waysOf(folder, cqp.run), printAll, close: cqp.close };
}

/** A new cqp for each query, as Korp and CQPweb run it. A small shell starts it, since forking this large process is slow. */
export function freshCwb(folder) {
  const loop =
    'while IFS= read -r commands; do IFS= read -r end; printf "%s\\n%s\\n" "$commands" "$end" | cqp -c -r "$0"; done';
  const shell = startCqp(join(folder, "registry"), ["sh", "-c", loop]);
  // Its first line is its version.
  const run = async (commands) => (await shell.run(`${SETUP} ${commands}`)).slice(1);
  return { ways: waysOf(folder, run), close: shell.close };
}
