import { existsSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf, OlimError, systemCode } from "../errors.js";
import { checkEncoding } from "../read/encoding.js";
import { listSources } from "../read/list.js";
import { openSheet } from "../read/sheet.js";
import type { Problem, Source } from "../read/source.js";
import type { NormaliserChoice } from "../spelling/load.js";
import { closeIndex, type Db, openIndex, storeError } from "../store/database.js";
import { type DocumentRow, documentsOfSource } from "../store/documents.js";
import { refuseIfConnected } from "../store/engine.js";
import { type Summary, summaryOf } from "../store/summary.js";
import { TextWriter } from "../store/text-writer.js";
import { finishIndex, type Spelt } from "./finish.js";
import { loadAsked, RunLanguages, UnclearLanguage } from "./languages.js";
import type { Reporter } from "./progress.js";
import { type Outcome, type Run, readSource } from "./read-source.js";
import { vanishedSources } from "./sources.js";

export interface IndexOptions extends NormaliserChoice {
  db: string;
  meta?: string;
  encoding?: string;
  folderAsDocument?: boolean;
  /** Removes the documents whose files have gone from the given folders. */
  prune?: boolean;
  /** For uploads, where a file has a name but no lasting path. */
  replaceNamesakes?: boolean;
  /** For tests, which cannot wait for a segment to fill. */
  segmentPositions?: number;
  /** After so many positions, the run commits what it has and lets another engine `take` the text. */
  batches?: { positions: number; take(db: Db): Promise<void> };
}

export interface IndexReport extends Record<Outcome, number> {
  summary: Summary;
  /** When, in milliseconds of the process, the text was in and the mapping made. */
  timings: Spelt & { readAt: number; speltAt: number };
  failed: Problem[];
  skipped: Problem[];
  /** Indexed before and no longer on disk. With `prune` they have been removed. */
  vanished: string[];
  notInSheet: string[];
  unmatchedRows: string[];
  /** Documents for each language that nobody named. */
  detected: Record<string, number>;
}

/** Faults of the index or of a pack would spoil every file, so they end the run. */
function endsTheRun(error: unknown): boolean {
  const code = systemCode(error);
  return (
    code.startsWith("SQLITE_") ||
    ["bad_pack", "bad_model", "bad_option", "missing_lexicon", "cannot_write"].includes(code)
  );
}

async function readSources(
  run: Run,
  sources: Source[],
  failed: Problem[],
  reporter: Reporter,
  afterEach: () => Promise<void>,
): Promise<Record<Outcome, number>> {
  const counts = { added: 0, updated: 0, unchanged: 0 };
  let wordsBefore = 0;
  const queue = sources.map((source) => ({ source, lastResort: false }));
  for (const [done, { source, lastResort }] of queue.entries()) {
    const firstPosition = run.writer.position;
    run.tick = () => {
      const words = wordsBefore + run.writer.position - firstPosition;
      reporter.progress({
        stage: "reading",
        done: Math.min(done, sources.length),
        total: sources.length,
        words,
        name: source.name,
      });
    };
    run.tick();
    try {
      counts[await readSource(run, source, lastResort)]++;
    } catch (error) {
      if (endsTheRun(error)) throw error;
      if (error instanceof UnclearLanguage && !lastResort) queue.push({ source, lastResort: true });
      else failed.push({ name: source.name, message: messageOf(error) });
    }
    wordsBefore += run.writer.position - firstPosition;
    await afterEach();
  }
  return counts;
}

function nothingToIndex(paths: string[], failed: Problem[], skipped: Problem[]): OlimError {
  const [first, ...others] = [...failed, ...skipped];
  if (!first) return new OlimError("not_found", `There are no files in ${paths.join(", ")}.`);
  const more = others.length > 0 ? ` (${others.length} more could not be indexed either.)` : "";
  return new OlimError("bad_file", `Nothing was indexed. ${first.name}: ${first.message}${more}`);
}

/** Adds new and changed files to an index, all in one transaction: until it ends, the index is as it was. */
export async function indexPaths(paths: string[], options: IndexOptions, reporter: Reporter): Promise<IndexReport> {
  const { notify } = reporter;
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const own = [options.meta, options.model, ...["", "-wal", "-shm", "-journal"].map((ending) => options.db + ending)];
  const exclude = own.flatMap((path) => (path ? resolve(path) : []));
  const { sources, failed, skipped } = await listSources(paths, {
    exclude,
    folderAsDocument: options.folderAsDocument,
  });
  const asked = await loadAsked(options, notify);
  const alphabet = asked?.normaliser.pack.settings.alphabet;
  const sheet = options.meta ? await openSheet(options.meta, { alphabet, warn: notify }) : undefined;

  const isNew = !existsSync(options.db);
  const db = openIndex(options.db, "create");
  let isVoid = false;
  try {
    db.exec("BEGIN IMMEDIATE");
    refuseIfConnected(db);
    isVoid = isNew && summaryOf(db).documents === 0;
    const writer = new TextWriter(db, options.segmentPositions);
    const newFrom = writer.position;
    const languages = new RunLanguages(db, asked, notify);
    const listed = new Set(sources.map(({ path }) => path));
    const run: Run = {
      db,
      writer,
      languages,
      sheet,
      encoding: options.encoding,
      alphabet,
      listed,
      replaceNamesakes: options.replaceNamesakes,
      replaced: [],
      abandoned: [],
      written: [],
      notInSheet: [],
      notify,
      tick: () => {},
    };

    let readAt = 0;
    const finish = (pruned: DocumentRow[], partway = false): Promise<Spelt> => {
      const { firstNewForm, touched } = run.writer;
      run.writer.finish();
      readAt = performance.now();
      const changes = { ...run, newFrom, firstNewForm, touched, removed: [...run.replaced, ...pruned], partway };
      return finishIndex(db, languages, changes, reporter);
    };
    const counts = await readSources(run, sources, failed, reporter, async () => {
      if (!options.batches || run.writer.position < options.batches.positions) return;
      await finish([], true);
      db.exec("COMMIT");
      await options.batches.take(db);
      db.exec("BEGIN IMMEDIATE");
      Object.assign(run, {
        writer: new TextWriter(db, options.segmentPositions),
        replaced: [],
        abandoned: [],
        written: [],
      });
    });
    const vanished = vanishedSources(
      db,
      paths.map((path) => resolve(path)),
      listed,
    );
    const pruned = options.prune ? vanished.flatMap(({ id }) => documentsOfSource(db, id)) : [];
    if (counts.added + counts.updated + counts.unchanged + pruned.length === 0)
      throw nothingToIndex(paths, failed, skipped);
    const spelt = await finish(pruned);
    const speltAt = performance.now();
    const summary = summaryOf(db);
    db.exec("COMMIT");
    isVoid = false;

    return {
      ...counts,
      summary,
      timings: { ...spelt, readAt, speltAt },
      failed,
      skipped,
      vanished: vanished.map(({ name }) => name),
      notInSheet: run.notInSheet,
      unmatchedRows: sheet?.unmatchedRows() ?? [],
      detected: Object.fromEntries(languages.detected),
    };
  } catch (error) {
    throw storeError(error, options.db);
  } finally {
    closeIndex(db);
    // A log that outlives this connection belongs to someone else who has the file open.
    if (isVoid && !existsSync(`${options.db}-wal`)) rmSync(options.db, { force: true });
  }
}
