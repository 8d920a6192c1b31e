/** What is plausible but was not searched is put before the reader, so that no miss is silent. */
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { formOf, plain, withoutAccents } from "../../indexer/text/fold.js";
import { isUnconfirmed } from "../../indexer/text/reading.js";
import { abbreviationsOf } from "../query/abbreviations.js";
import { cliticFormsOf } from "../query/clitics.js";
import { compoundsName, compoundsOf } from "../query/compounds.js";
import { formKind, lacksDictionary, lookalikesOf, maxDistanceFor, wideLookalikesOf } from "../query/lookalikes.js";
import type { Match } from "../query/matches.js";
import { entriesSpelt, type LanguageIndex } from "../query/meanings.js";
import { misreadingsOf } from "../query/misreadings.js";
import { otherFormsOf } from "../query/other-forms.js";
import type { SearchResult } from "../search/context.js";
import { hasDamage } from "../search/quality.js";
import type { Offer } from "./schemas.js";

export interface RankedOffer extends Offer {
  language: string;
  /** What the form is taken for instead; empty if it has no reading. */
  readAs: string;
  /** The spellings that it stands for, the commonest first: several only for the compounds. */
  spellings: string[];
  /** The lower, the likelier. It is on the scale of a sound distance. */
  cost: number;
  /** It counts towards the notice beside the total. */
  isLikely: boolean;
}

const MAX_WORDS = 6;
const MAX_OFFERED = 8;
/** How many of a word's modern forms are compared, beside the word itself. */
const MAX_SEEDS = 1;
/** Added to the sound distance, as a form that has a reading of its own is less likely to be the query word. */
const KIND_COSTS = { unread: 0, name: 0.7, "capitalised word": 1, word: 1.6 };
const MAX_LIKELY_COST = 2.6;
/** Per million words. Nearly all occurrences of a commoner word are that word: "our" is seldom "oar". */
const MAX_LIKELY_FREQUENCY = 5;
const COMPOUNDS_COST = 2.5;
const OTHER_FORM_COST = 1;
const CLITIC_COST = 2;
const MISREADING_COST = 1.5;
/** How many of a word's commonest spellings may have been misread or abbreviated. */
const MAX_ALTERED = 3;
const MAX_ABBREVIATION_COST = 4;
/** Added for an abbreviation that the rules read as some other word, and for one that is a word itself. */
const ABBREVIATION_COSTS = { respelt: 0.5, word: 1.9 };

type Counter = (entry: MappingEntry) => number;

/** What a form is taken for at present, and the same for a reader. */
function standingOf(entry: MappingEntry): { readAs: string; standing: string } {
  const [best] = entry.readings;
  const readAs = !best || isUnconfirmed(best) ? "" : best.modern;
  const standing = !readAs
    ? "not in the dictionary"
    : readAs === entry.form.plain
      ? "a word of its own today"
      : `read as “${readAs}”`;
  return { readAs, standing };
}

function describe(
  index: LanguageIndex,
  entry: MappingEntry,
  changes: string[],
  otherSeed?: string,
): Pick<RankedOffer, "why" | "readAs"> {
  const { readAs, standing } = standingOf(entry);
  const likeness = otherSeed
    ? `sounds like “${otherSeed}”`
    : changes.length > 0
      ? "sounds alike"
      : "has the same letters";
  return {
    readAs,
    why: `${likeness}${changes.length > 0 ? ` (${changes.join(", ")})` : ""}${lacksDictionary(index) ? "" : `; ${standing}`}`,
  };
}

function isEverydayWord(index: LanguageIndex, entry: MappingEntry): boolean {
  const frequency = index.normaliser?.proposer.vocabulary.frequency(entry.readings[0]?.modern ?? "") ?? 0;
  return formKind(index, entry) === "word" && frequency > MAX_LIKELY_FREQUENCY;
}

function spellingOffers(index: LanguageIndex, word: string, matches: Match[], countOf: Counter): RankedOffer[] {
  const typed = plain(formOf(word.replace(/^=/, "")));
  const searched = new Set(matches.map(({ form }) => form.plain));
  const moderns = matches
    .toSorted((a, b) => b.form.count - a.form.count)
    .flatMap(({ fitting }) => fitting[0]?.modern ?? []);
  const olderSeeds = new Set(matches.flatMap(({ olderName, fitting }) => (olderName && fitting[0]?.modern) || []));
  olderSeeds.delete(typed);
  const lemmas = index.normaliser?.proposer.vocabulary.entries(typed).map(({ lemma }) => lemma) ?? [];
  const maxCost = maxDistanceFor(index, typed);
  const offers = new Map<string, RankedOffer>();
  for (const seed of [...new Set([typed, ...moderns])].slice(0, 1 + MAX_SEEDS)) {
    for (const { plain: form, distance, changes } of (seed === typed ? wideLookalikesOf : lookalikesOf)(index, seed)) {
      const better = [...offers.values()].filter(({ cost }) => cost < distance);
      if (better.length >= MAX_OFFERED || distance > maxCost) break;
      const entries = searched.has(form)
        ? []
        : entriesSpelt(index, form).filter((entry) => entry.form.width === 1 && countOf(entry) > 0);
      const [entry] = entries.sort((a, b) => b.form.count - a.form.count);
      // A word that only sounds like an older name is two guesses away: "help" is no Aleppo, though that was Halep.
      if (entry && olderSeeds.has(seed) && !["unread", "name"].includes(formKind(index, entry))) continue;
      // The reader has chosen not to search the word's other forms.
      const isOtherForm =
        entry?.readings[0]?.modern !== typed && entry?.readings[0]?.lemmas[0]?.some((lemma) => lemmas.includes(lemma));
      const cost = entry
        ? distance + KIND_COSTS[formKind(index, entry)] + (isOtherForm ? KIND_COSTS.word : 0)
        : Infinity;
      if (cost > Math.min(maxCost, offers.get(form)?.cost ?? Infinity)) continue;
      const count = entries.reduce((sum, item) => sum + countOf(item), 0);
      offers.set(form, {
        word,
        form,
        count,
        ...describe(index, entry, changes, seed === typed ? undefined : seed),
        language: index.language.code,
        spellings: [form],
        cost,
        isLikely: cost < MAX_LIKELY_COST && !isEverydayWord(index, entry),
      });
    }
  }
  return [...offers.values()];
}

function commonestSpellings(word: string, matches: Match[]): string[] {
  const commonest = matches.toSorted((a, b) => b.form.count - a.form.count).map(({ form }) => form.plain);
  return [...new Set([plain(formOf(word.replace(/^=/, ""))), ...[...new Set(commonest)].slice(0, MAX_ALTERED)])];
}

function abbreviationOffers(index: LanguageIndex, word: string, matches: Match[], countOf: Counter): RankedOffer[] {
  if (!index.normaliser?.pack.settings.abbreviations) return [];
  const searched = new Set(matches.map(({ form }) => form.plain));
  const spellings = [...new Set(commonestSpellings(word, matches).map(withoutAccents))];
  return abbreviationsOf(index, spellings).flatMap(({ plain: form, cost: ofLetters }) => {
    const entries = searched.has(form) ? [] : entriesSpelt(index, form).filter((entry) => entry.form.width === 1);
    const count = entries.reduce((sum, entry) => sum + countOf(entry), 0);
    if (count === 0) return [];
    const { readAs, standing } = standingOf(entries[0]);
    // Two letters from a word's start are far more often the little word that they are read as.
    const isStub = readAs !== "" && form.length <= 2 && spellings.some((spelling) => spelling.startsWith(form));
    const isWord = isStub || withoutAccents(readAs) === withoutAccents(form);
    const cost = ofLetters + (isWord ? ABBREVIATION_COSTS.word : readAs ? ABBREVIATION_COSTS.respelt : 0);
    if (cost > MAX_ABBREVIATION_COST) return [];
    const why = `may be the word abbreviated; ${standing}`;
    const isLikely = !readAs && cost < MAX_LIKELY_COST;
    return { word, form, count, why, language: index.language.code, readAs, spellings: [form], cost, isLikely };
  });
}

function cliticOffers(index: LanguageIndex, word: string, matches: Match[], countOf: Counter): RankedOffer[] {
  const searched = new Set(matches.map(({ form }) => form.plain));
  return cliticFormsOf(index, plain(formOf(word))).flatMap((entry) => {
    const { plain: form } = entry.form;
    const count = searched.has(form) ? 0 : entriesSpelt(index, form).reduce((sum, own) => sum + countOf(own), 0);
    if (count === 0) return [];
    const { readAs, standing } = standingOf(entry);
    const why = `the word with something joined to its end; ${standing}`;
    return {
      word,
      form,
      count,
      why,
      language: index.language.code,
      readAs,
      spellings: [form],
      cost: CLITIC_COST,
      isLikely: true,
    };
  });
}

function otherFormOffers(index: LanguageIndex, word: string, matches: Match[], countOf: Counter): RankedOffer[] {
  const searched = new Set(matches.map(({ form }) => form.plain));
  return otherFormsOf(index, plain(formOf(word))).flatMap(({ entry, distance }) => {
    const { plain: form } = entry.form;
    const count = searched.has(form) ? 0 : entriesSpelt(index, form).reduce((sum, own) => sum + countOf(own), 0);
    if (count === 0) return [];
    const { readAs, standing } = standingOf(entry);
    const [why, cost] = [
      `another form of the word, whose ending may be an old one; ${standing}`,
      OTHER_FORM_COST + distance / 2,
    ];
    return { word, form, count, why, language: index.language.code, readAs, spellings: [form], cost, isLikely: false };
  });
}

function misreadingOffers(index: LanguageIndex, word: string, matches: Match[], countOf: Counter): RankedOffer[] {
  const searched = new Set(matches.map(({ form }) => form.plain));
  return misreadingsOf(index, commonestSpellings(word, matches)).flatMap(({ plain: form, change }) => {
    const entries = searched.has(form) ? [] : entriesSpelt(index, form).filter((entry) => entry.form.width === 1);
    const count = entries.reduce((sum, entry) => sum + countOf(entry), 0);
    if (count === 0 || entries.some((entry) => formKind(index, entry) !== "unread")) return [];
    return {
      word,
      form,
      count,
      why: `may be misread (${change}); not in the dictionary`,
      language: index.language.code,
      readAs: "",
      spellings: [form],
      cost: MISREADING_COST,
      isLikely: true,
    };
  });
}

function compoundOffers(index: LanguageIndex, word: string, matches: Match[], countOf: Counter): RankedOffer[] {
  const typed = plain(formOf(word));
  const searched = new Set(matches.map(({ form }) => form.id));
  const counts = new Map<string, number>();
  for (const entry of compoundsOf(index, typed)) {
    const count = searched.has(entry.form.id) ? 0 : countOf(entry);
    if (count > 0) counts.set(entry.form.plain, (counts.get(entry.form.plain) ?? 0) + count);
  }
  if (counts.size === 0) return [];
  const spellings = [...counts].sort((a, b) => b[1] - a[1]).map(([form]) => form);
  const why = `compounds that hold the word: ${spellings.slice(0, 5).join(", ")}${spellings.length > 5 ? ` and ${spellings.length - 5} more` : ""}`;
  const count = [...counts.values()].reduce((sum, item) => sum + item, 0);
  return [
    {
      word,
      form: compoundsName(typed),
      count,
      why,
      language: index.language.code,
      readAs: "",
      spellings,
      cost: COMPOUNDS_COST,
      isLikely: true,
    },
  ];
}

/** For each plain word of the query, the best first. */
export function offersOf({ snapshot, expansion, documents, search }: SearchResult): RankedOffer[] {
  const inDocuments = documents && snapshot.engine.formCounter?.(documents);
  const countOf: Counter = ({ form }) => inDocuments?.(form.id) ?? form.count;
  if (search.listed) return [];
  const words = expansion.words.filter((word) => !/[*?/ -]/.test(word)).slice(0, MAX_WORDS);
  const isRecognised = hasDamage(documents ?? snapshot.catalogue.documents);
  return words.flatMap((word) => {
    const matches = expansion.matches.filter((match) => match.word === word);
    const all = (make: typeof spellingOffers): RankedOffer[] =>
      expansion.indexes.flatMap((index) => make(index, word, matches, countOf));
    const byCost = (a: RankedOffer, b: RankedOffer): number => a.cost - b.cost || b.count - a.count;
    const compounds = search.match === "lemma" && !word.startsWith("=") ? all(compoundOffers) : [];
    const spellings = [
      ...all(spellingOffers),
      ...all(abbreviationOffers),
      ...(search.match === "form" && !word.startsWith("=") ? [...all(otherFormOffers), ...all(cliticOffers)] : []),
      ...(isRecognised ? all(misreadingOffers) : []),
    ]
      .sort(byCost)
      .filter(
        ({ form, language }, at, offers) =>
          at === offers.findIndex((other) => other.form === form && other.language === language),
      );
    return [...spellings.slice(0, MAX_OFFERED), ...compounds].sort(byCost);
  });
}

export function publicOffer({ word, form, count, why }: RankedOffer): Offer {
  return { word, form, count, why };
}

/** A warning, if the likely offers for some word are half as many as what was searched for it. */
export function offerNotices(
  { expansion, documents, search, snapshot }: SearchResult,
  offers: RankedOffer[],
): string[] {
  if (search.match === "exact") return [];
  const inDocuments = documents && snapshot.engine.formCounter?.(documents);
  return expansion.words.flatMap((word) => {
    const likely = offers.filter((offer) => offer.word === word && offer.isLikely).sort((a, b) => b.count - a.count);
    const offered = likely.reduce((sum, { count }) => sum + count, 0);
    if (offered === 0 || word.startsWith("=")) return [];
    const forms = new Set(expansion.matches.filter((match) => match.word === word).map(({ form }) => form));
    const searched = [...forms].reduce((sum, { id, count }) => sum + (inDocuments?.(id) ?? count), 0);
    if (2 * offered < searched) return [];
    const examples = likely
      .slice(0, 3)
      .map(({ spellings }) => spellings[0])
      .join(", ");
    return [
      `Words that may be “${word}” or hold it, such as ${examples}, occur ${offered.toLocaleString("en")} more ${offered === 1 ? "time" : "times"}. They are offered, but not counted.`,
    ];
  });
}
