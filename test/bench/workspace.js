// What the parts of the benchmark stand on. Each thing is built in a folder of its own, when first asked for.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { loadPack } from "../../dist/indexer/spelling/pack.js";
import { damager } from "./corpus/damage.js";
import { generate, shelvesIn } from "./corpus/generate.js";
import { cutUp, readFolder } from "./corpus/source.js";
import { readTokens, writeTokens } from "./corpus/tokens.js";
import { buildCwb, cwbVersion } from "./engines/cwb.js";
import { buildFts5 } from "./engines/fts5.js";
import { index, withServer } from "./engines/olim.js";
import { note } from "./measure.js";
import { drawMix } from "./mix.js";
import { chooseExports, chooseQueries } from "./queries.js";

function once(make) {
  let made;
  return () => {
    made ??= make();
    return made;
  };
}

/** `rebuilt` names the steps that `reuse` does not cover. */
export function openWorkspace({ dir, from, misread, lang, words, seed, reuse }, rebuilt) {
  const root = join(dir, [basename(from), basename(lang), words, seed].join("-"));

  function emptyFolder(name) {
    rmSync(join(root, name), { recursive: true, force: true });
    mkdirSync(join(root, name), { recursive: true });
    return join(root, name);
  }

  /** The record is written last, so a step that was cut short is done again. */
  const step = (name, build) =>
    once(async () => {
      const record = join(root, name, "step.json");
      if (!reuse || rebuilt.includes(name) || !existsSync(record)) {
        writeFileSync(record, JSON.stringify(await build(emptyFolder(name))));
        note(`Built: ${name}`);
      }
      return { ...JSON.parse(readFileSync(record, "utf8")), folder: join(root, name) };
    });

  const settings = once(async () => (await loadPack(lang)).settings);
  const corpus = step("corpus", async (folder) => {
    const source = cutUp(await readFolder(from, await settings()), await settings());
    return generate(source, folder, { words, seed });
  });
  const tokenised = step("tokens", async (folder) => writeTokens((await corpus()).books, await settings(), folder));
  const tokens = once(async () => readTokens((await tokenised()).folder));

  async function indexShelf(shelf, folder) {
    const db = join(folder, "olim.db");
    return { db, ...(await index(shelvesIn((await corpus()).folder)[shelf], db, lang)) };
  }
  // The first use of a pack compiles its lexicon, which is no part of any figure.
  const warmPack = once(() => indexShelf("extra", emptyFolder("warming")));
  const olimStep = (shelf) => step(shelf, (folder) => warmPack().then(() => indexShelf(shelf, folder)));
  const whole = olimStep("whole");

  const damagedBooks = step("damaged-books", async (folder) => {
    const damage = damager(misread, seed);
    mkdirSync(join(folder, "books"));
    for (const { name, path } of (await corpus()).books)
      writeFileSync(join(folder, "books", name), damage(readFileSync(path, "utf8")));
    return {};
  });
  const damaged = step("damaged", async (folder) => {
    const { sheet } = shelvesIn((await corpus()).folder).whole;
    await warmPack();
    return index({ path: join((await damagedBooks()).folder, "books"), sheet }, join(folder, "olim.db"), lang);
  });

  const choices = step("choices", async () => {
    const [{ db }, tokenisedText] = [await whole(), await tokens()];
    const queries = await withServer(db, (server) => chooseQueries(server, tokenisedText));
    return { queries, exports: chooseExports(tokenisedText) };
  });
  const mix = step("mix", async () => {
    const [{ db }, tokenisedText] = [await whole(), await tokens()];
    return { queries: await withServer(db, (server) => drawMix(server, db, tokenisedText, seed)) };
  });
  const cwb = step("cwb", async (folder) => buildCwb(await tokens(), folder));
  const fts5 = step("fts5", async (folder) => buildFts5(await tokens(), folder));

  return {
    corpus,
    tokenised,
    tokens,
    whole,
    damaged,
    tenth: olimStep("tenth"),
    choices,
    mix,
    cwb: async () => (cwbVersion() ? cwb() : undefined),
    fts5,
    indexShelf,
    emptyFolder,
  };
}
