import { OlimError } from "../../errors.js";
import type { ResolvedSource } from "../spec.js";
import type { WordCollector } from "../word-collector.js";
import { isWanted, readText } from "./text.js";

function addStrings(value: unknown, into: Set<string>): Set<string> {
  if (typeof value === "string") into.add(value);
  else if (typeof value === "object" && value) for (const inner of Object.values(value)) addStrings(inner, into);
  return into;
}

/** A JSON object whose keys are lemmas. Every string under a key, however deep, is a form of it. */
export async function readInflections(source: ResolvedSource, words: WordCollector): Promise<void> {
  const text = await readText(source);
  let table: unknown;
  try {
    table = JSON.parse(text);
  } catch {
    // Reported below, like any other JSON that is no such object.
  }
  if (typeof table !== "object" || !table || Array.isArray(table)) {
    const message = `${source.file} is not a JSON object of lemmas and their forms. Mend it, or name another format.`;
    throw new OlimError("bad_pack", message);
  }
  for (const [lemma, forms] of Object.entries(table)) {
    for (const form of addStrings(forms, new Set([lemma]))) if (isWanted(form, source)) words.addWord(form, lemma);
  }
}
