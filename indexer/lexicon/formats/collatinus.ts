/** The Latin lexicon of Collatinus: lemmas with their stems, and the inflection models that they name. */
import { dirname, join } from "node:path";
import { OlimError } from "../../errors.js";
import { ALONE, type Analysis, rewriteOf } from "../analysis.js";
import type { ResolvedSource } from "../spec.js";
import type { WordCollector } from "../word-collector.js";
import { type Model, parseModels } from "./collatinus-models.js";
import { COLLATINUS_FILES } from "./companions.js";
import { isWanted, linesOf, readText } from "./text.js";

type Replacement = [from: string, to: string];

/** Lines without comments or marks of quantity. A short y is typed with the Cyrillic letter. */
async function readLines(source: ResolvedSource, file: string): Promise<string[]> {
  const text = (await readText({ ...source, file })).normalize("NFD").replace(/\p{M}/gu, "");
  return linesOf(text.replaceAll("у", "y").replaceAll("У", "Y"))
    .map((line) => line.replace(/!.*/, "").trim())
    .filter(Boolean);
}

const pairOf = (line: string) => line.split(":") as Replacement;
/** Irregular forms name their lemma with u for v. */
const keyOf = (headword: string) => headword.replaceAll("v", "u");

function stemsOf(model: Model, number: number, spellings: string[], stated: string | undefined): string[] {
  if (stated) return stated.split(",");
  const rule = model.stems.get(number);
  return rule ? spellings.map((word) => word.slice(0, Math.max(0, word.length - rule.cut)) + rule.add) : [];
}

export async function readCollatinus(source: ResolvedSource, words: WordCollector): Promise<void> {
  const beside = (name: string) => readLines(source, join(dirname(source.file), name));
  const models = parseModels(await beside(COLLATINUS_FILES.models));
  const assimilations = (await beside(COLLATINUS_FILES.assimilations)).map(pairOf);
  const contractions = (await beside(COLLATINUS_FILES.contractions)).map(pairOf);
  const paradigms = new Map<string, number>();

  /** Adfero is also affero. */
  function withAssimilated(stem: string): string[] {
    const [from, to] = assimilations.find(([prefix]) => stem.startsWith(prefix)) ?? [];
    return from ? [stem, to + stem.slice(from.length)] : [stem];
  }

  /** Amavisti is also amasti. */
  function withContracted(form: string): string[] {
    const fitting = contractions.filter(([, full]) => full.includes("v") && form.endsWith(full));
    return [form, ...fitting.map(([short, full]) => form.slice(0, -full.length) + short)];
  }

  /** Stems that end alike and stand alike to their lemmas share a paradigm. */
  function addStem(stem: string, lemma: string, traits: number, model: Model, number: number): void {
    const shared = stem.length - rewriteOf(stem, lemma)[0];
    const head = stem.endsWith("v") ? Math.max(0, Math.min(shared, stem.length - 2)) : shared;
    const [tail, lemmaTail] = [stem.slice(head), lemma.slice(head)];
    const key = `${model.name} ${number} ${traits} ${tail} ${lemmaTail}`;
    if (!paradigms.has(key)) {
      const forms = (model.endings.get(number) ?? []).flatMap((ending) => withContracted(tail + ending));
      const endings = forms.map((form): [string, Analysis] => [form, [traits, rewriteOf(form, lemmaTail)]]);
      paradigms.set(key, words.paradigm(head > 0 ? endings : endings.filter(([form]) => form !== "")));
    }
    words.addParadigm(stem.slice(0, head), paradigms.get(key) as number);
  }

  const headwords = new Map<string, string>();
  for (const line of [...(await readLines(source, source.file)), ...(await beside(COLLATINUS_FILES.rareLemmas))]) {
    const [entry, modelName, ...statedStems] = line.toLowerCase().split("|", 4);
    const model = models.get(modelName);
    const headword = line.split(/[\d=|,]/, 1)[0];
    if (!model || !isWanted(headword, source)) continue;
    headwords.set(keyOf(headword), headword);
    const lemma = headword.toLowerCase();
    const traits = ALONE | words.nameFlagOf(headword);
    const spellings = entry.split("=")[1]?.replace(/\d/g, "").split(",") ?? [lemma];
    for (const number of model.endings.keys()) {
      for (const stem of stemsOf(model, number, spellings, statedStems[number - 1]).flatMap(withAssimilated))
        addStem(stem, lemma, traits, model, number);
    }
  }
  if (headwords.size === 0) {
    throw new OlimError("bad_pack", `${source.file} holds no lemmas of Collatinus. Name its lemmes.la.`);
  }

  for (const [form, lemma] of (await beside(COLLATINUS_FILES.irregulars)).map(pairOf)) {
    const headword = headwords.get(keyOf(lemma?.replace(/\d/g, "") ?? ""));
    if (headword) words.addWord(form.replace("*", ""), headword);
  }
}
