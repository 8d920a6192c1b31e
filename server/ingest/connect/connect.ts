import { existsSync, rmSync } from "node:fs";
import { finishIndex } from "../../../indexer/build/finish.js";
import { loadRequestedLanguage, type RequestedLanguage, RunLanguages } from "../../../indexer/build/languages.js";
import type { Reporter } from "../../../indexer/build/progress.js";
import { formatNumber } from "../../../indexer/build/wording.js";
import { OlimError } from "../../../indexer/errors.js";
import type { NormaliserChoice } from "../../../indexer/spelling/load.js";
import { setWorkAside } from "../../../indexer/store/absent.js";
import { closeIndex, type Db, openIndex, sql, storeError } from "../../../indexer/store/database.js";
import { addDocument, describeDocument, documentsOf } from "../../../indexer/store/documents.js";
import { engineOf, LOCAL_POSITIONS, saveEngine } from "../../../indexer/store/engine.js";
import { type Summary, summaryOf } from "../../../indexer/store/summary.js";
import type { Inventory, RemoteCorpus } from "../../engines/cql/concordancer.js";
import { checkedUrl } from "../../engines/cql/http.js";
import { type ConcordancerKind, KINDS } from "../../engines/cql/kinds.js";
import { type Described, dateField, describeAll } from "./describe.js";
import { sortTokens, storeCompounds, storeJoins, storeWords } from "./vocabulary.js";

export interface ConnectOptions extends NormaliserChoice {
  db: string;
  corpus: string;
  /** The field that dates a document. */
  date?: string;
  /** The only fields to read. */
  fields?: string[];
}

/** All but the user's own work, which names spellings and not their rows. */
const REBUILT = ["tokens", "inverse", "lemmas", "readings", "forms", "fields", "documents", "sources"];

function refuseIfOwnTexts(db: Db): void {
  const kind = engineOf(db)?.kind;
  if (kind === "clickhouse" || (!kind && sql(db, "SELECT 1 FROM documents").get())) {
    throw new OlimError("bad_option", `${db.name} is an index of texts of your own. Give --db a new file.`);
  }
}

function storeDocuments(
  db: Db,
  language: number,
  { remote, documents }: Inventory<RemoteCorpus>,
  described: Described[],
): void {
  const source = Number(
    sql(db, "INSERT INTO sources (path, name, fingerprint, encoding) VALUES (?, ?, '', '')").run(
      remote.url,
      remote.corpus,
    ).lastInsertRowid,
  );
  for (const [at, { values, tokens }] of documents.entries()) {
    const { name } = described[at];
    // A document has no text here, and a position only so that the catalogue can order it.
    const stretch = { start: LOCAL_POSITIONS + at, end: LOCAL_POSITIONS + at + 1, words: tokens };
    const metadata = { ...described[at].metadata, dateSource: "the corpus's attributes" };
    const id = addDocument(db, { ...stretch, source, member: JSON.stringify(values), name, language, metadata });
    describeDocument(db, id, "", metadata, {});
  }
}

function shortfall({ remote, words }: Inventory<RemoteCorpus>): string | undefined {
  let listed = 0;
  for (const count of words.values()) listed += count;
  if (listed >= remote.tokens) return undefined;
  const share = `${formatNumber(listed)} of the corpus's ${formatNumber(remote.tokens)} tokens`;
  return `The server's word list covers only ${share}, so every result is partial: other spellings are not searched.`;
}

async function build(
  db: Db,
  kind: ConcordancerKind,
  inventory: Inventory<RemoteCorpus>,
  described: Described[],
  asked: RequestedLanguage,
  reporter: Reporter,
): Promise<void> {
  setWorkAside(db, documentsOf(db));
  for (const table of REBUILT) db.exec(`DELETE FROM ${table}`);
  const languages = new RunLanguages(db, asked, reporter.notify);
  const { language, normaliser } = await languages.open(asked.pack);
  const tokens = sortTokens(inventory.words.keys(), normaliser);
  const remote = { ...inventory.remote, punctuation: tokens.punctuation.filter(Boolean) };
  const vocabulary = { db, language: language.id, normaliser, tokens, counts: inventory.words };

  storeDocuments(db, language.id, inventory, described);
  const forms = storeWords(vocabulary);
  await finishIndex(
    db,
    languages,
    { newFrom: 0, firstNewForm: 0, touched: new Set(), abandoned: [], written: [], removed: [] },
    reporter,
  );
  storeCompounds(vocabulary);
  const hasAllJoins = await storeJoins(vocabulary, forms, KINDS[kind].open(remote));
  if (!hasAllJoins)
    reporter.notify(
      "The server stopped counting pairs of words at its limit, so rare spellings in two words may be missed.",
    );
  remote.partial = shortfall(inventory);
  if (remote.partial) reporter.notify(remote.partial);
  saveEngine(db, { kind, settings: remote });
}

/** Builds the mapping for a corpus on a server, in one transaction: until it ends, the index is as it was. */
export async function connect(
  kind: ConcordancerKind,
  url: string,
  options: ConnectOptions,
  reporter: Reporter,
): Promise<Summary> {
  const place = { url: checkedUrl(url), corpus: options.corpus };
  const asked = await loadRequestedLanguage(options, reporter.notify);
  if (!asked) throw new OlimError("bad_option", "Say what language the corpus is in, with --lang or --model.");
  const isNew = !existsSync(options.db);
  const db = openIndex(options.db, "create");
  let abandoned = isNew;
  try {
    db.exec("BEGIN IMMEDIATE");
    refuseIfOwnTexts(db);
    const inventory = await KINDS[kind].inventory(place, options.fields);
    if (inventory.documents.length === 0 || inventory.words.size === 0) {
      throw new OlimError(
        "engine_failed",
        `The server lists no words or no texts for ${options.corpus}. Check the corpus's name.`,
      );
    }
    const dated = dateField(inventory, options.date);
    for (const remark of inventory.remarks) reporter.notify(remark);
    reporter.notify(
      dated ? `Dates are from the field "${dated}".` : "No field seems to hold dates. Name one with --date.",
    );
    await build(db, kind, inventory, describeAll(inventory, dated), asked, reporter);
    const summary = summaryOf(db);
    db.exec("COMMIT");
    abandoned = false;
    return summary;
  } catch (error) {
    throw storeError(error, options.db);
  } finally {
    closeIndex(db);
    if (abandoned) rmSync(options.db, { force: true });
  }
}
