import { OlimError } from "../errors.js";
import type { Sheet } from "../read/sheet.js";
import type { Source } from "../read/source.js";
import type { Span } from "../span.js";
import { setWorkAside } from "../store/absent.js";
import type { Db } from "../store/database.js";
import {
  addDocument,
  type DocumentRow,
  describeDocument,
  documentName,
  documentsOfSource,
} from "../store/documents.js";
import { languagesOf } from "../store/languages.js";
import { mergeSheets } from "../store/sheet-values.js";
import type { TextWriter, WrittenText } from "../store/text-writer.js";
import type { Metadata, Omission } from "../text/document.js";
import { unclearDate } from "./apply-sheet.js";
import { peek } from "./detect.js";
import type { RunLanguages } from "./languages.js";
import type { LeftOut } from "./left-out.js";
import type { SheetChanges } from "./sheet-changes.js";
import { type SourceRow, saveSource, sourceAt, unusedName } from "./sources.js";

/** What one run of the indexer shares between its sources. */
export interface IndexRun {
  db: Db;
  /** Its files have no lasting path. */
  isUpload: boolean;
  writer: TextWriter;
  languages: RunLanguages;
  sheet?: Sheet;
  sheetChanges: SheetChanges;
  encoding?: string;
  /** If it is not given, each source is read as it was before. */
  keepAll?: boolean;
  leftOut: LeftOut;
  alphabet?: string;
  /** Documents to delete once the new text is written. */
  replaced: DocumentRow[];
  /** Text to erase, of files that proved unreadable. */
  abandoned: Span[];
  /** The names of the documents that this run has written. */
  written: string[];
  notInSheet: string[];
  notify(message: string): void;
  reportProgress(): void;
}

export type Outcome = "added" | "updated" | "unchanged";

interface ReadDocument extends WrittenText {
  member: string;
  language: number;
  metadata: Metadata;
}

const rowOf = (run: IndexRun, source: Source, member: string): Metadata | undefined =>
  run.sheet?.find(source.name, member || undefined, source.path);

/** What this run's sheet says of a document, over what earlier sheets said. */
function inSheet(run: IndexRun, source: Source, member: string, earlier?: DocumentRow): Metadata {
  return mergeSheets(JSON.parse(earlier?.fromSheet ?? "{}"), rowOf(run, source, member) ?? {});
}

function describe(
  run: IndexRun,
  source: Source,
  sourceName: string,
  { id, name, member, metadata }: { id: number; name: string; member: string; metadata: Metadata },
  earlier?: DocumentRow,
): void {
  const row = rowOf(run, source, member);
  if (row) run.sheetChanges.add(name, JSON.parse(earlier?.fromSheet ?? "{}"), row);
  else if (run.sheet) run.notInSheet.push(name);
  const unclear = describeDocument(run.db, id, sourceName, metadata, inSheet(run, source, member, earlier));
  if (unclear) run.notify(unclearDate(name, unclear));
}

async function readDocuments(
  run: IndexRun,
  source: Source,
  before: Map<string, DocumentRow>,
  { encoding, keepsAll }: Pick<SourceRow, "encoding" | "keepsAll">,
  lastResort: boolean,
): Promise<ReadDocument[]> {
  const warnings = new Set<string>();
  const omitted = new Map<Omission, number>();
  const options = {
    encoding: encoding || undefined,
    alphabet: run.alphabet,
    keepAll: keepsAll === 1,
    omit: (kind: Omission, words: number) => omitted.set(kind, (omitted.get(kind) ?? 0) + words),
    warn: (message: string) => warnings.add(message),
  };
  const documents: ReadDocument[] = [];
  const members = new Set<string>();
  for await (const document of source.documents(options)) {
    let member = document.member ?? "";
    for (let copy = 2; members.has(member); copy++) member = `${document.member ?? ""} (${copy})`;
    members.add(member);
    const earlier = before.get(member);
    const ofSheet = inSheet(run, source, member, earlier).language;
    const pack = run.languages.namedPack(ofSheet);
    const { opening, parts } = await peek(document.parts);
    const language =
      pack === undefined
        ? await run.languages.detect({
            name: documentName(source.name, member),
            opening,
            stated: ofSheet ?? document.metadata.language,
            earlier: earlier?.language,
            lastResort: lastResort || documents.length > 0,
            isUpload: run.isUpload,
          })
        : (await run.languages.open(pack)).language;
    const written = await run.writer.write(parts, language, run.reportProgress);
    documents.push({ ...written, language: language.id, member, metadata: document.metadata });
  }
  for (const warning of warnings) run.notify(`${source.name}: ${warning}`);
  run.leftOut.add(source.name, omitted);
  if (documents.every(({ words }) => words === 0)) throw new OlimError("bad_file", "It has no words.");
  return documents;
}

/**
 * Brings one source up to date. If it cannot be read, the index keeps what it had of it.
 * As a `lastResort`, a text that does not show its language is taken to be in that of the others.
 */
export async function readSource(run: IndexRun, source: Source, lastResort: boolean): Promise<Outcome> {
  const { db, writer } = run;
  const fingerprint = await source.fingerprint();
  const row = sourceAt(db, source.path);
  const before = new Map((row ? documentsOfSource(db, row.id) : []).map((document) => [document.member, document]));
  const encoding = run.encoding ?? (row?.fingerprint === fingerprint ? row.encoding : "");
  const saved = {
    id: row?.id,
    path: source.path,
    name: row?.name ?? unusedName(db, source, run.isUpload),
    fingerprint,
    encoding,
    reader: source.reader,
    keepsAll: Number(run.keepAll ?? row?.keepsAll ?? 0),
  };

  const packs = new Map(languagesOf(db).map(({ id, pack }) => [id, pack]));
  const sameLanguage = (document: DocumentRow): boolean =>
    [undefined, packs.get(document.language)].includes(
      run.languages.namedPack(inSheet(run, source, document.member, document).language),
    );
  const isReadAlike = (["fingerprint", "encoding", "reader", "keepsAll"] as const).every(
    (key) => row?.[key] === saved[key],
  );
  if (isReadAlike && [...before.values()].every(sameLanguage)) {
    for (const document of run.sheet ? before.values() : []) {
      describe(run, source, saved.name, { ...document, metadata: JSON.parse(document.fromFile) }, document);
    }
    return "unchanged";
  }

  const start = writer.position;
  const documents = await readDocuments(run, source, before, saved, lastResort).catch((error) => {
    if (db.inTransaction) run.abandoned.push(writer.abandon(start));
    throw error;
  });
  // Before the fingerprint changes, in case the file is another text and this one turns up elsewhere.
  setWorkAside(db, [...before.values()]);
  const id = saveSource(db, saved);
  if (!row && saved.name !== source.name.normalize("NFC"))
    run.notify(`Another text is called ${source.name}, so this one is ${saved.name}.`);
  for (const document of documents) {
    const name = documentName(saved.name, document.member);
    describe(
      run,
      source,
      saved.name,
      { ...document, name, id: addDocument(db, { ...document, source: id, name }) },
      before.get(document.member),
    );
    run.written.push(name);
  }
  for (const document of before.values()) run.replaced.push(document);
  return row ? "updated" : "added";
}
