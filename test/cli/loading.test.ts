import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { indexPaths } from "../../indexer/build/index-paths.js";
import { indexSample } from "../../server/ingest/sample.js";
import { ROOT, scratch } from "../support/files.js";
import { olim } from "../support/olim.js";

vi.mock("../../indexer/build/index-paths.js");

/** Runs before the command, and lists each file that it opens. */
const SPY = `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  const opened = [];
  for (const [owner, names] of [[fs, ["readFileSync", "openSync", "createReadStream"]], [fs.promises, ["readFile", "open"]]])
    for (const name of names) {
      const original = owner[name];
      owner[name] = (path, ...rest) => (opened.push(String(path)), original(path, ...rest));
    }
  syncBuiltinESMExports();
  process.on("exit", () => fs.writeFileSync("opened.txt", opened.join("\\n")));`;

const ENGLISH = "The Kyng and his Counsell were at the Forum, where Augustus had made an end of all that he sayd.";
const LATIN = "quod omnibus fidelibus notum sit, quia ecclesia eorum semper libera fuit";

/** The packs of which a command reads more than the word lists that detect them, and how many compiled lexicons. */
function loadedBy(cwd, command) {
  const env = { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(join(cwd, "spy.mjs"))}` };
  expect(olim(command.split(" "), { cwd, env })).toMatchObject({ status: 0 });
  const opened = readFileSync(join(cwd, "opened.txt"), "utf8").split("\n");
  const packs = opened.flatMap(
    (path) => /^data[\\/](\w+)[\\/](?!markers.txt|cues.txt)/.exec(relative(ROOT, join(path)))?.[1] ?? [],
  );
  const lexicons = new Set(opened.filter((path) => /lexicons[\\/]\w+\.bin$/.test(path)));
  return { packs: [...new Set(packs)].sort(), lexicons: lexicons.size };
}

test("a command loads the packs of the languages that its texts have, and no others", () => {
  const cwd = scratch({ "spy.mjs": SPY, "a.txt": ENGLISH, "b.txt": `${ENGLISH} ${LATIN}` });
  for (const command of ["index a.txt --db a.db", "search king --db a.db", "modernise a.txt --lang en"])
    expect(loadedBy(cwd, command), command).toEqual({ packs: ["en"], lexicons: 1 });
  expect(loadedBy(cwd, "index b.txt --db b.db --lang en")).toEqual({ packs: ["en", "la"], lexicons: 2 });
  expect(loadedBy(cwd, "index b.txt --db c.db --lang other")).toEqual({ packs: ["other"], lexicons: 0 });
});

test("the first sample has five languages, and one that is asked for comes alone", async () => {
  const languagesOf = async (lang) => {
    vi.mocked(indexPaths).mockClear();
    await indexSample(join(scratch(), "none.db"), {}, lang);
    return vi.mocked(indexPaths).mock.calls.map(([, options]) => options.lang);
  };
  expect([await languagesOf(), await languagesOf("la")]).toEqual([["en", "et", "fi", "fr", "pl"], ["la"]]);
  await expect(languagesOf("other")).rejects.toThrow(/no sample/);
});
