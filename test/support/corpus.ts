import { join } from "node:path";
import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { indexPaths } from "../../indexer/build/index-paths.js";
import { CHANGES } from "../../server/annotations/changes.js";
import { downloadOf } from "../../server/http/endpoint.js";
import { ENDPOINTS } from "../../server/http/endpoints.js";
import { openCorpus } from "../../server/search/corpus.js";
import { scratch, writeFiles } from "./files.js";
import { writePack } from "./pack.js";

const RULES = `
u -> v
v -> u
y -> i
e -> 0 / _ $
i -> j / ^ _
eth -> es / _ $
slip f -> s
join my + self
join to + morrow
word tis = it is [it, be]
word bee = be (0.9) | bee (0.1)
word hath = has [have]
`;

const WORDS = `a and be bee is:be coast come day e fame for friend go good have has:have he heaven her him his i in it king
  kings:king king's:king wi'll kingdom love loves:love loved:love man men:man morrow my myself of our queen same save sea seacoast see self
  she the them they to tomorrow true us voyage was:be we will blé cœur`;

/** A few rules and words, so that a test does not change when a real pack does. */
export const tinyPack = (folder) => writePack(folder, "tiny", RULES, WORDS);

export const tei = (body, header = "") =>
  `<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc>${header}</fileDesc></teiHeader><text><body>${body}</body></text></TEI>`;

/** Indexes `files` with the tiny pack, and gives ways to change and to ask the index. */
export async function indexed(files, options = {}) {
  const folder = scratch();
  const [texts, db, lang] = [join(folder, "texts"), join(folder, "index.db"), tinyPack(folder)];
  const remarks = [];
  const reporter = { notify: (remark) => remarks.push(remark), progress: () => {} };

  function index(more = {}, { sheet, ...others } = {}) {
    writeFiles(texts, more);
    const meta = sheet && join(writeFiles(folder, { "sheet.csv": sheet }), "sheet.csv");
    return indexPaths([texts], { db, lang, meta, ...others }, reporter);
  }

  const report = await index(files, options);
  const corpus = openCorpus(db);
  onTestFinished(corpus.close);

  const valuesOf = (parameters) => (key) => [parameters[key] ?? []].flat().map(String);
  const ask = (name, parameters) =>
    corpus.read(async (snapshot) => (await ENDPOINTS[name].answer(snapshot, valuesOf(parameters), "")).json);
  const download = (name, parameters, address = "") =>
    corpus.read(async (snapshot) => {
      const { write } = downloadOf(await ENDPOINTS[name].answer(snapshot, valuesOf(parameters), address));
      const output = new PassThrough();
      return (await Promise.all([buffer(output), write(output).then(() => output.end())]))[0];
    });
  const change = (path, parameters) => CHANGES[path].apply(corpus, valuesOf(parameters));
  const search = (q, parameters = {}) => ask("search", { q, limit: 10_000, ...parameters });
  const hits = async (q, parameters) => (await search(q, parameters)).hits.map(({ hit }) => hit);
  return { folder, texts, db, lang, remarks, reporter, report, corpus, index, ask, download, change, search, hits };
}
