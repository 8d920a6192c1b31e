import { basename } from "node:path";
import { describeProgress } from "../../indexer/build/report.js";
import { some } from "../../indexer/build/wording.js";
import { builtInLanguages, isBuiltIn, OTHER, outlinePack } from "../../indexer/spelling/pack.js";
import { dictionaryState } from "../../indexer/store/dictionaries.js";
import type { UploadSummary } from "../ingest/inspect-upload.js";
import type { Job } from "../ingest/jobs.js";
import type { Snapshot } from "../search/corpus.js";
import { isSample } from "../store/catalogue.js";
import { inPlainWords } from "./plain-words.js";

const LISTED_NAMES = 12;

/** Our packs, the user's own that the index already uses, and last the one for any other language. */
export async function languageChoices({ languages }: Snapshot): Promise<{ pack: string; name: string }[]> {
  const choiceOf = async (pack: string) => ({ pack, name: (await outlinePack(pack, () => {})).settings.name });
  const ours = await Promise.all(builtInLanguages().map(choiceOf));
  const own = languages.filter(({ pack }) => pack !== "" && !isBuiltIn(pack));
  return [...ours.sort((a, b) => a.name.localeCompare(b.name, "en")), ...own, await choiceOf(OTHER)];
}

export async function confirmPage(snapshot: Snapshot, upload: UploadSummary): Promise<object> {
  const { documents } = snapshot.catalogue;
  const existing = new Set(documents.map(({ name }) => name.split("#")[0].normalize("NFC")));
  const found = upload.languages.filter((pack) => pack !== undefined);
  const detected = found.length === 1 ? found[0] : undefined;
  const choices = await languageChoices(snapshot);
  const names = choices
    .filter(({ pack }) => found.includes(pack))
    .map(({ pack, name }) => (pack === OTHER ? "a language that Olim does not know" : name));
  return {
    title: "Check the upload",
    ...upload,
    problems: upload.problems.map(({ name, message }) => ({ name, message: inPlainWords(message) })),
    count: upload.names.length,
    names: upload.names.slice(0, LISTED_NAMES),
    unlisted: Math.max(0, upload.names.length - LISTED_NAMES),
    sheet: upload.sheet && basename(upload.sheet),
    canIndex: upload.folder ?? upload.sheet,
    namesakes: some(upload.names.filter((name) => existing.has(name.normalize("NFC")))),
    offersSampleRemoval: upload.folder && documents.some(isSample),
    severalLanguages: found.length > 1 && new Intl.ListFormat("en-GB").format(names),
    undetected: found.length === 0,
    dictionary: dictionaryState(snapshot.db, OTHER)?.name,
    isOther: detected === OTHER,
    choices: choices.map((choice) => ({ ...choice, selected: choice.pack === detected })),
  };
}

export function progressPage(job: Job): object {
  const { running, progress, error } = job;
  const remarks = job.remarks.map(inPlainWords);
  return {
    ...job,
    remarks,
    error: error && inPlainWords(error),
    title: running ? "Indexing" : error ? "That did not work" : "Done",
    doing: progress ? describeProgress(progress) : (remarks.at(-1) ?? "Starting"),
  };
}
