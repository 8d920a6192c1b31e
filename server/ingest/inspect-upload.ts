import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { detectLanguage, peek } from "../../indexer/build/detect.js";
import { messageOf, OlimError } from "../../indexer/errors.js";
import { listSources } from "../../indexer/read/list.js";
import { openSheet } from "../../indexer/read/sheet.js";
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

/** The one sheet among some files that were not texts, if there is just one. A table that names no files is none. */
export async function sheetAmong(skipped: Problem[], folder: string): Promise<string | undefined> {
  const sheets: string[] = [];
  for (const path of skipped.map(({ name }) => join(folder, name))) {
    if (!SHEET_NAME.test(path) || !existsSync(path)) continue;
    try {
      await openSheet(path, { warn: () => {} });
      sheets.push(path);
    } catch (error) {
      if (!(error instanceof OlimError)) throw error;
    }
    if (sheets.length > 1) return undefined;
  }
  return sheets[0];
}

export async function inspectUpload(upload: string): Promise<UploadSummary> {
  if (!existsSync(upload)) throw new OlimError("not_found", "There is no such upload. Add the files again.");
  const [texts, sheets] = [join(upload, "texts"), join(upload, "sheet")];
  const given = existsSync(sheets) ? join(sheets, readdirSync(sheets)[0]) : undefined;
  if (!existsSync(texts)) return { sheet: given, names: [], problems: [], images: 0, languages: [], opening: "" };

  const { sources, failed, skipped } = await listSources([texts]);
  const sheet = given ?? (await sheetAmong(skipped, texts));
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
