/** The Latin lexicon of Collatinus: lemmas with their stems, and the inflection models that they name. */
import { dirname, join } from "node:path";
import { OlimError } from "../../errors.js";
import { ALONE, type Analysis, rewriteOf } from "../analysis.js";
import type { ResolvedSource } from "../spec.js";
import type { WordCollector } from "../word-collector.js";
import { type Model, parseModels } from "./collatinus-models.js";
import { COLLATINUS_FILES } from "./companions.js";
import type { WordCount } from "./lists.js";
import { isWanted, linesOf, readText, withRepairs } from "./text.js";

type Replacement = [from: string, to: string];

interface LemmaEntry {
  headword: string;
  spellings: string[];
  model: Model;
  statedStems: string[];
  count: number;
}

const PERFECT_STEM = 1;

const MEDIEVAL_MERGERS: [RegExp, string][] = [
  [/[ao]e(?=.)/g, "e"],
  [/ph/g, "f"],
  [/h/g, ""],
  [/y/g, "i"],
  [/k|qu(?=u)/g, "c"],
  [/v/g, "u"],
  [/ti(?=[aeiou])/g, "ci"],
  [/d(?=$|q)/g, "t"],
  [/mp(?=[nst])/g, "m"],
  [/m(?=[^aeiou])/g, "n"],
  [/xs/g, "x"],
  [/([^aiou])\1/g, "$1"],
];

/** Lines without comments or marks of quantity. A short y is typed with the Cyrillic letter. Repairs come last. */
async function readLines(source: ResolvedSource, file: string): Promise<string[]> {
  const marked = await readText({ ...source, file, repair: {} });
  const text = marked.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("у", "y").replaceAll("У", "Y");
  return linesOf(withRepairs(text, source.repair))
    .map((line) => line.replace(/!.*/, "").trim())
    .filter(Boolean);
}

const pairOf = (line: string) => line.split(":") as Replacement;
/** Irregular forms name their lemma with u for v. */
const keyOf = (headword: string) => headword.replaceAll("v", "u");

/** A line is "headword=spellings|model|first stem|second stem|grammar|count". A digit tells homonyms apart. */
function entryOf(line: string, models: Map<string, Model>): LemmaEntry | undefined {
  const [written, modelName, first, second, , count] = line.toLowerCase().split("|");
  const model = models.get(modelName);
  const headword = line.split(/[\d=|,]/, 1)[0];
  const all = (written.split("=").at(-1) as string).replace(/\d/g, "").split(",");
  const spellings = all.filter((spelling, at) => at === 0 || skeletonOf(spelling) !== skeletonOf(all[0]));
  return model && { headword, spellings, model, statedStems: [first, second], count: Number(count) || 0 };
}

function skeletonOf(word: string): string {
  return MEDIEVAL_MERGERS.reduce((rest, [letters, merged]) => rest.replace(letters, merged), word);
}

/**
 * The rare lemmas include medieval spellings of others: eclesia, negocium, haeres. As words of their own they would
 * hide the usual spelling from a search.
 */
function withoutRespellings(rare: LemmaEntry[], common: LemmaEntry[]): LemmaEntry[] {
  const headwords = new Set(common.map(({ headword }) => headword));
  const skeletons = new Set([...headwords].map(skeletonOf));
  return rare.filter(({ headword }) => headwords.has(headword) || !skeletons.has(skeletonOf(headword)));
}

function stemsOf(model: Model, number: number, spellings: string[], stated: string | undefined): string[] {
  if (stated) return stated.split(",");
  const rule = model.stems.get(number);
  return rule ? spellings.map((word) => word.slice(0, Math.max(0, word.length - rule.cut)) + rule.add) : [];
}

/** Adds every form, and returns how often each lemma was counted in classical texts. */
export async function readCollatinus(source: ResolvedSource, words: WordCollector): Promise<WordCount[]> {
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

  /** Amavisti is also amasti, and audiisse audisse. */
  function withContracted(form: string): string[] {
    const fitting = contractions.filter(([, full]) => full.includes("v") && form.endsWith(full));
    const contracted = fitting.map(([short, full]) => form.slice(0, -full.length) + short);
    return [form, ...contracted, ...(/iis[st]/.test(form) ? [form.replace("iis", "is")] : [])];
  }

  /** Stems that end alike and stand alike to their lemmas share a paradigm. */
  function addStem(stem: string, lemma: string, traits: number, model: Model, number: number): void {
    const shared = stem.length - rewriteOf(stem, lemma)[0];
    const contracting = number === PERFECT_STEM ? (/.v$|i$/.exec(stem)?.[0].length ?? 0) : 0;
    const head = Math.min(shared, stem.length - contracting);
    const [tail, lemmaTail] = [stem.slice(head), lemma.slice(head)];
    const key = `${model.name} ${number} ${traits} ${tail} ${lemmaTail}`;
    if (!paradigms.has(key)) {
      const forms = (model.endings.get(number) ?? []).flatMap((ending) => withContracted(tail + ending));
      const endings = forms.map((form): [string, Analysis] => [form, [traits, rewriteOf(form, lemmaTail)]]);
      paradigms.set(key, words.paradigm(head > 0 ? endings : endings.filter(([form]) => form !== "")));
    }
    words.addParadigm(stem.slice(0, head), paradigms.get(key) as number);
  }

  const entriesIn = (lines: string[]) =>
    lines.flatMap((line) => entryOf(line, models) ?? []).filter(({ headword }) => isWanted(headword, source));
  const common = entriesIn(await readLines(source, source.file));
  const rare = withoutRespellings(entriesIn(await beside(COLLATINUS_FILES.rareLemmas)), common);

  const headwords = new Map<string, string>();
  for (const { headword, spellings, model, statedStems } of [...common, ...rare]) {
    headwords.set(keyOf(headword), headword);
    const traits = ALONE | words.nameFlagOf(headword);
    for (const number of model.endings.keys()) {
      for (const stem of stemsOf(model, number, spellings, statedStems[number - 1]).flatMap(withAssimilated))
        addStem(stem, headword.toLowerCase(), traits, model, number);
    }
  }
  if (headwords.size === 0) {
    throw new OlimError("bad_pack", `${source.file} holds no lemmas of Collatinus. Name its lemmes.la.`);
  }

  for (const [form, lemma] of (await beside(COLLATINUS_FILES.irregulars)).map(pairOf)) {
    const headword = headwords.get(keyOf(lemma?.replace(/\d/g, "") ?? ""));
    if (headword) words.addWord(form.replace("*", ""), headword);
  }
  return common.map(({ headword, count }) => [headword, count]);
}
