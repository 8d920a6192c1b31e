import { basename } from "node:path";
import { describeProgress } from "../../indexer/build/report.js";
import { some } from "../../indexer/build/wording.js";
import { builtInLanguages, outlinePack } from "../../indexer/spelling/pack.js";
import type { UploadSummary } from "../ingest/inspect-upload.js";
import type { Job } from "../ingest/jobs.js";
import type { Snapshot } from "../search/corpus.js";
import { isSample } from "../store/catalogue.js";

const LISTED_NAMES = 12;

/** Our packs, and the user's own that the index already uses. */
export async function languageChoices({ languages }: Snapshot): Promise<{ pack: string; name: string }[]> {
  const ours = await Promise.all(
    builtInLanguages().map(async (pack) => ({ pack, name: (await outlinePack(pack, () => {})).settings.name })),
  );
  return [...ours, ...languages.filter(({ pack }) => pack !== "" && !builtInLanguages().includes(pack))];
}

export async function confirmPage(snapshot: Snapshot, upload: UploadSummary): Promise<object> {
  const { documents } = snapshot.catalogue;
  const existing = new Set(documents.map(({ name }) => name.split("#")[0].normalize("NFC")));
  const detected = upload.languages.length === 1 ? upload.languages[0] : undefined;
  return {
    title: "Check the upload",
    ...upload,
    count: upload.names.length,
    names: upload.names.slice(0, LISTED_NAMES),
    unlisted: Math.max(0, upload.names.length - LISTED_NAMES),
    sheet: upload.sheet && basename(upload.sheet),
    canIndex: upload.folder ?? upload.sheet,
    namesakes: some(upload.names.filter((name) => existing.has(name.normalize("NFC")))),
    offersSampleRemoval: upload.folder && documents.some(isSample),
    severalLanguages: upload.languages.length > 1,
    undetected: upload.languages.length === 0,
    choices: (await languageChoices(snapshot)).map((choice) => ({ ...choice, selected: choice.pack === detected })),
  };
}

export function progressPage(job: Job): object {
  const { running, progress, error } = job;
  return {
    ...job,
    title: running ? "Indexing" : error ? "That did not work" : "Done",
    doing: progress ? describeProgress(progress) : "Starting",
  };
}
