import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { indexInto } from "../../../indexer/clickhouse/load.js";
import { CHANGES } from "../../../server/annotations/changes.js";
import { ENDPOINTS } from "../../../server/http/endpoints.js";
import { connect } from "../../../server/ingest/connect/connect.js";
import { writeTable } from "../../../server/results/write-table.js";
import { openCorpus } from "../../../server/search/corpus.js";
import { tinyPack } from "../corpus.js";
import { writeFiles } from "../files.js";
import { blackLabStandIn } from "./blacklab.js";
import { korpStandIn } from "./korp.js";

export const TEXTS = [
  {
    id: "a",
    title: "A Letter",
    author: "Anne",
    year: "1590",
    text: "My loue is for the Kyng, the kinge and my selfe. He loueth the queene & the kyngdome of the",
  },
  {
    id: "b",
    title: 'The "Voyage" (1)',
    author: "Bess Hall",
    year: "1640",
    text: "king and his men. 'Tis true: we love the sea, and it is our Loue to morrow. A bee is good.",
  },
  { id: "c", title: "A Note", author: "Anne", year: "", text: "I my self will saue the ſame loue for the king" },
  {
    id: "d",
    title: "Another",
    author: "Hall",
    year: "1648",
    text: "They loued the good king, and we see the kings come",
  },
];

/** A folder for an index, with ways to ask it once it is made. `close` undoes everything. */
function workplace() {
  const folder = mkdtempSync(join(tmpdir(), "olim-engine-"));
  const remarks = [];
  let corpus: ReturnType<typeof openCorpus>;
  const place = {
    folder,
    db: join(folder, "index.db"),
    lang: tinyPack(folder),
    remarks,
    reporter: { notify: (remark) => remarks.push(remark), progress: () => {} },
    corpus: () => (corpus ??= openCorpus(place.db)),
    ask: (name, parameters, signal) =>
      place.corpus().read(async (snapshot) => {
        const answer = await ENDPOINTS[name].answer(
          snapshot,
          (key) => [parameters[key] ?? []].flat().map(String),
          "",
          signal,
        );
        if ("json" in answer) return answer.json;
        const output = new PassThrough();
        return (
          await Promise.all([text(output), writeTable(answer.table, answer.format, output).then(() => output.end())])
        )[0];
      }),
    change: (path, parameters) =>
      CHANGES[path].apply(place.corpus(), (key) => [parameters[key] ?? []].flat().map(String)),
    search: (q, parameters = {}) => place.ask("search", { q, limit: 10_000, ...parameters }),
    hits: async (q, parameters) => (await place.search(q, parameters)).hits.map(({ hit }) => hit),
    async close() {
      corpus?.close();
      await place.server?.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return place;
}

/** A place whose `index` writes files and indexes them. */
export function filesPlace() {
  const place = workplace();
  const texts = join(place.folder, "texts");
  const index = (files, options = {}) =>
    indexInto([writeFiles(texts, files)], { db: place.db, lang: place.lang, ...options }, place.reporter);
  return Object.assign(place, { texts, index });
}

export async function fromFiles(texts, engine) {
  const place = filesPlace();
  const rows = texts.map(({ id, title, author, year }) => `${id}.txt\t${title}\t${author}\t${year}\n`);
  writeFiles(place.folder, { "sheet.tsv": `file\ttitle\tauthor\tdate\n${rows.join("")}` });
  await place.index(Object.fromEntries(texts.map(({ id, text: body }) => [`${id}.txt`, body])), {
    meta: join(place.folder, "sheet.tsv"),
    engine,
  });
  return place;
}

/** A place with a stand-in `server`, to which `connect` connects it. */
export async function serverPlace(kind, texts, settings) {
  const place = workplace();
  const server = await { korp: korpStandIn, blacklab: blackLabStandIn }[kind](texts, settings);
  const connectTo = (options = {}, url = server.url) =>
    connect(kind, url, { db: place.db, lang: place.lang, corpus: "tiny", ...options }, place.reporter);
  return Object.assign(place, { server, connect: connectTo });
}

export async function connected(kind, texts, settings) {
  const place = await serverPlace(kind, texts, settings);
  await place.connect();
  return place;
}
