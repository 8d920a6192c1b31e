import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { detectLanguage, peek } from "../../indexer/build/detect.js";
import { messageOf, OlimError } from "../../indexer/errors.js";
import { listSources } from "../../indexer/read/list.js";
import { IMAGE } from "../../indexer/read/signatures.js";
import type { Problem, Source } from "../../indexer/read/source.js";

/** What an upload holds, for the user to confirm. */
export interface UploadSummary {
  /** Absent if only a sheet came. */
  folder?: string;
  sheet?: string;
  names: string[];
  problems: Problem[];
  /** How many images came. They are kept, since a text may point to them. */
  images: number;
  /** What `detectLanguage` makes of some of its texts, each answer once. */
  languages: (string | undefined)[];
  opening: string;
}

const SAMPLED_FILES = 12;
const SHEET_NAME = /\.(csv|tsv|xlsx?|ods)$/i;

async function openingOf(source: Source): Promise<string> {
  for await (const document of source.documents({ warn: () => {} })) return (await peek(document.parts)).opening;
  return "";
}

/** The one sheet among some files that were not texts, if there is just one. */
export function sheetAmong(skipped: Problem[], folder: string): string | undefined {
  const sheets = skipped
    .map(({ name }) => join(folder, name))
    .filter((path) => SHEET_NAME.test(path) && existsSync(path));
  return sheets.length === 1 ? sheets[0] : undefined;
}

export async function inspectUpload(upload: string): Promise<UploadSummary> {
  if (!existsSync(upload)) throw new OlimError("not_found", "There is no such upload. Add the files again.");
  const [texts, sheets] = [join(upload, "texts"), join(upload, "sheet")];
  const given = existsSync(sheets) ? join(sheets, readdirSync(sheets)[0]) : undefined;
  if (!existsSync(texts)) return { sheet: given, names: [], problems: [], images: 0, languages: [], opening: "" };

  const { sources, failed, skipped } = await listSources([texts]);
  const sheet = given ?? sheetAmong(skipped, texts);
  const others = skipped.filter(({ message }) => message !== IMAGE.message);
  const problems = [...failed, ...others.filter(({ name }) => join(texts, name) !== sheet)];
  const openings: string[] = [];
  const stride = Math.ceil(sources.length / SAMPLED_FILES);
  for (const source of sources.filter((_, at) => at % stride === 0)) {
    try {
      openings.push(await openingOf(source));
    } catch (error) {
      problems.push({ name: source.name, message: messageOf(error) });
    }
  }
  return {
    folder: sources.length > 0 ? texts : undefined,
    sheet,
    names: sources.map(({ name }) => name),
    problems,
    images: skipped.length - others.length,
    languages: [...new Set(openings.map(detectLanguage))],
    opening: openings[0]?.trim().slice(0, 400) ?? "",
  };
}
