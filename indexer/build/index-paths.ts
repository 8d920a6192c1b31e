import { existsSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf, OlimError, systemCode } from "../errors.js";
import { checkEncoding } from "../read/encoding.js";
import { listSources } from "../read/list.js";
import { openSheet } from "../read/sheet.js";
import { type Problem, READER_VERSION, type Source } from "../read/source.js";
import type { NormaliserChoice } from "../spelling/load.js";
import { setWorkAside } from "../store/absent.js";
import { closeIndex, type Db, openIndex, storeError } from "../store/database.js";
import { type DocumentRow, documentsOfSource } from "../store/documents.js";
import { refuseIfConnected } from "../store/engine.js";
import { type Summary, summaryOf } from "../store/summary.js";
import { TextWriter } from "../store/text-writer.js";
import { datesAgainstSpelling, outlyingDates } from "./check-dates.js";
import { finishIndex, type MappingStats } from "./finish.js";
import { languageRemarks } from "./language-remarks.js";
import { loadRequestedLanguage, RunLanguages, UnclearLanguage } from "./languages.js";
import { LeftOut } from "./left-out.js";
import { matchSources, type Namesakes } from "./match-sources.js";
import type { Reporter } from "./progress.js";
import { type IndexRun, type Outcome, readSource } from "./read-source.js";
import { SheetChanges } from "./sheet-changes.js";
import {
  duplicateSources,
  fingerprintedOnce,
  type Move,
  moveSources,
  sourceAt,
  sourceRows,
  vanishedSources,
} from "./sources.js";
import { supersede } from "./superseded.js";
import { some } from "./wording.js";

export interface IndexOptions extends NormaliserChoice {
  db: string;
  /** A word list or a Hunspell dictionary, from which to learn a language that has no pack. */
  lexicon?: string;
  meta?: string;
  encoding?: string;
  folderAsDocument?: boolean;
  /** Indexes what is not the text as notes. If it is not given, each file is read as it was before. */
  keepAll?: boolean;
  /** Removes the documents whose files have gone from the given folders. */
  prune?: boolean;
  /** For uploads, which have no lasting path. */
  namesakes?: Namesakes;
  /** Overrides the size of a segment, for tests. */
  segmentPositions?: number;
  /** After so many positions, the run commits what it has and lets another engine `take` the text. */
  batches?: { positions: number; take(db: Db): Promise<void> };
}

export interface IndexReport extends Record<Outcome, number> {
  summary: Summary;
  /** `performance.now()` at the end of reading and at the end of mapping. */
  timings: MappingStats & { readAt: number; mappedAt: number };
  failed: Problem[];
  skipped: Problem[];
  /** Indexed before and no longer on disk. With `prune` they have been removed. */
  vanished: string[];
  moves: Move[];
  /** Removed, as other files have been moved onto theirs. */
  overwritten: string[];
  /** Sets of files with the same bytes, of which this run has added one. */
  duplicates: string[][];
  sheetChanges: string[];
  notInSheet: string[];
  unmatchedRows: string[];
  /** The number of documents detected to be in each language. */
  detected: Record<string, number>;
  /** The documents that did not show their language, by the one that they were given. */
  assumed: Record<string, string[]>;
}

/** Faults of the index or of a pack would spoil every file, so they end the run. */
function isFatal(error: unknown): boolean {
  const code = systemCode(error);
  return (
    code.startsWith("SQLITE_") ||
    ["bad_pack", "bad_model", "bad_option", "missing_lexicon", "cannot_write"].includes(code)
  );
}

async function readSources(
  run: IndexRun,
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
    run.reportProgress = () => {
      const words = wordsBefore + run.writer.position - firstPosition;
      reporter.progress({
        stage: "reading",
        done: Math.min(done, sources.length),
        total: sources.length,
        words,
        name: source.name,
      });
    };
    run.reportProgress();
    try {
      counts[await readSource(run, source, lastResort)]++;
    } catch (error) {
      if (isFatal(error)) throw error;
      if (error instanceof UnclearLanguage && !lastResort) queue.push({ source, lastResort: true });
      else failed.push({ name: source.name, message: messageOf(error) });
    }
    wordsBefore += run.writer.position - firstPosition;
    await afterEach();
  }
  return counts;
}

function readByEarlierRelease(db: Db): string[] {
  const paths = sourceRows(db).flatMap(({ path, reader }) =>
    Number.parseInt(reader, 10) >= READER_VERSION ? [] : [path],
  );
  return paths.length > 0
    ? [`An earlier release read ${some(paths, 3)}. Index them again to read them as this one does.`]
    : [];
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
  const ownFiles = [
    options.meta,
    options.model,
    ...(options.lexicon?.match(/\.(dic|aff)$/)
      ? [".dic", ".aff"].map((end) => options.lexicon?.slice(0, -4) + end)
      : [options.lexicon]),
    ...["", "-wal", "-shm", "-journal"].map((ending) => options.db + ending),
  ];
  const exclude = ownFiles.flatMap((path) => (path ? resolve(path) : []));
  const { failed, skipped, ...list } = await listSources(paths, {
    exclude,
    folderAsDocument: options.folderAsDocument,
    keepAll: options.keepAll,
  });
  const sources = list.sources.map(fingerprintedOnce);
  const roots = paths.map((path) => resolve(path));
  const requested = await loadRequestedLanguage(options, notify);
  const alphabet = requested?.normaliser.pack.settings.alphabet;
  const sheet = options.meta ? await openSheet(options.meta, { alphabet, warn: notify }) : undefined;

  const isNew = !existsSync(options.db);
  const db = openIndex(options.db, "create");
  let removeOnFailure = false;
  try {
    db.exec("BEGIN IMMEDIATE");
    refuseIfConnected(db);
    removeOnFailure = isNew && summaryOf(db).documents === 0;
    const writer = new TextWriter(db, options.segmentPositions);
    const newFrom = writer.position;
    const languages = new RunLanguages(db, requested, notify);
    const listed = new Set(sources.map(({ path }) => path));
    const { namesakes } = options;
    const onFile = ({ name }: Source): void =>
      reporter.progress({ stage: "comparing", done: 0, total: 0, words: 0, name });
    const earlier = await matchSources(db, sources, { roots, namesakes, onFile });
    const { moves, overwritten } = await moveSources(db, earlier, namesakes !== undefined);
    setWorkAside(db, overwritten);
    const run: IndexRun = {
      db,
      writer,
      languages,
      sheet,
      encoding: options.encoding,
      keepAll: options.keepAll,
      leftOut: new LeftOut(),
      alphabet,
      isUpload: namesakes !== undefined,
      sheetChanges: new SheetChanges(),
      replaced: [...overwritten],
      abandoned: [],
      written: [],
      notInSheet: [],
      notify,
      reportProgress: () => {},
    };

    let readAt = 0;
    const finish = (pruned: DocumentRow[], isPartial = false): Promise<MappingStats> => {
      const { firstNewForm, touched, stated } = run.writer;
      run.writer.finish();
      readAt = performance.now();
      const changes = {
        ...run,
        newFrom,
        firstNewForm,
        touched,
        stated,
        removed: [...run.replaced, ...pruned],
        isPartial,
      };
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
    const superseded = supersede(db, sources, options.keepAll);
    run.replaced = run.replaced.concat(superseded.documents);
    run.written = run.written.concat(superseded.heirs);
    const vanished = vanishedSources(db, roots, listed).filter(({ id }) => !superseded.rows.has(id));
    const pruned = options.prune ? vanished.flatMap(({ id }) => documentsOfSource(db, id)) : [];
    if (counts.added + counts.updated + counts.unchanged + pruned.length === 0)
      throw nothingToIndex(paths, failed, skipped);
    setWorkAside(db, pruned);
    const stats = await finish(pruned);
    const mappedAt = performance.now();
    const summary = summaryOf(db);
    const written = new Set(run.written);
    const isChecked = (name: string): boolean => sheet !== undefined || written.has(name);
    const remarks = [
      ...run.leftOut.describe(list.copies.filter(({ path }) => !sourceAt(db, path))),
      ...outlyingDates(db, isChecked),
      ...(await datesAgainstSpelling(db, languages, isChecked)),
      ...readByEarlierRelease(db),
      ...(counts.added + counts.updated > 0 ? languageRemarks(db, run.isUpload) : []),
    ];
    for (const remark of remarks) notify(remark);
    const added = new Set(sources.filter((own) => !earlier.has(own)).map(({ path }) => sourceAt(db, path)?.name));
    const duplicates = duplicateSources(db).filter((names) => names.some((name) => added.has(name)));
    db.exec("COMMIT");
    removeOnFailure = false;

    return {
      ...counts,
      summary,
      timings: { ...stats, readAt, mappedAt: mappedAt },
      failed,
      skipped,
      vanished: vanished.map(({ name }) => name),
      moves,
      overwritten: overwritten.map(({ name }) => name),
      duplicates,
      sheetChanges: sheet ? run.sheetChanges.describe() : [],
      notInSheet: run.notInSheet,
      unmatchedRows: sheet?.unmatchedRows() ?? [],
      detected: Object.fromEntries(languages.detected),
      assumed: Object.fromEntries(languages.assumed),
    };
  } catch (error) {
    throw storeError(error, options.db);
  } finally {
    closeIndex(db);
    // If the write-ahead log is still there, another process has the file open.
    if (removeOnFailure && !existsSync(`${options.db}-wal`)) rmSync(options.db, { force: true });
  }
}
