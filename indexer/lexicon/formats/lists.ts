import { OlimError } from "../../errors.js";
import { ROLES } from "../analysis.js";
import type { ResolvedSource } from "../spec.js";
import type { WordCollector } from "../word-collector.js";
import { dataLines, isWanted, readText } from "./text.js";

export type WordCount = [word: string, count: number | undefined];

export function rolesOf({ stands = ["alone"] }: ResolvedSource): number {
  return stands.reduce((all, role) => all | ROLES[role], 0);
}

/** A word a line, with an optional count after a space or a tab. */
export async function readList(source: ResolvedSource): Promise<WordCount[]> {
  return [...dataLines(await readText(source))].map(([line]) => {
    const [, word, count] = /^(.*\S)\s+(\d+(?:\.\d+)?)$/.exec(line) ?? [line, line];
    return [word, count === undefined ? undefined : Number(count)];
  });
}

/** A JSON array, either of words from the commonest down or of objects with a word and a count. */
export async function readJsonList(source: ResolvedSource): Promise<WordCount[]> {
  const text = await readText(source);
  const problem = `${source.file} is not a JSON list of words or of {"word", "count"}. Mend it, or name another format.`;
  let items: unknown;
  try {
    items = JSON.parse(text);
  } catch {
    throw new OlimError("bad_pack", problem);
  }
  if (!Array.isArray(items)) throw new OlimError("bad_pack", problem);
  return items.map((item) => {
    if (typeof item === "string") return [item, undefined];
    if (typeof item?.word === "string" && item.count >= 0) return [item.word, Number(item.count)];
    throw new OlimError("bad_pack", problem);
  });
}

/** A form and its lemma on each line, with a tab between. Several lemmas have | between them. */
export async function readTable(source: ResolvedSource, words: WordCollector): Promise<void> {
  for (const [line, number] of dataLines(await readText(source))) {
    const [first, second] = line.split("\t").map((field) => field.trim());
    if (!second) {
      throw new OlimError("bad_pack", `${source.file}:${number}: put a tab between the form and its lemma.`);
    }
    const [form, lemmas] = source.lemmaFirst ? [second, first] : [first, second];
    if (isWanted(form, source))
      for (const lemma of lemmas.split("|")) words.addWord(form, lemma.trim(), rolesOf(source));
  }
}
