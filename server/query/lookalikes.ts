/** Names and loanwords are in no lexicon, so the mapping cannot lead to them. They are compared with the query by sound. */
import { SoundDistance } from "../../indexer/spelling/names/sound-distance.js";
import { nameTablesOf } from "../../indexer/spelling/names/tables.js";
import { hasDictionary } from "../../indexer/spelling/pack.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { inverseKey } from "../../indexer/store/readings.js";
import { isUnconfirmed } from "../../indexer/text/reading.js";
import { bareLetters, keysNear, letterSet, lettersApart, soundKey } from "../../indexer/text/sound-key.js";
import { casingsOf, hasQualityBelow } from "../store/vocabulary.js";
import { entriesSpelt, hostWordKind, type LanguageIndex } from "./meanings.js";

export interface Lookalike {
  plain: string;
  /** The sound distance, scaled to a word of six letters. */
  distance: number;
  changes: string[];
}

/** A form that is searched for its sound. */
export interface SoundMatch {
  entry: MappingEntry;
  p: number;
  why: string;
}

const MIN_LETTERS = 3;
const MAX_LETTERS = 30;
const MAX_LENGTH_DIFFERENCE = 4;
const MAX_LETTERS_APART = 3;
const MAX_HIT_DISTANCE = 4;
const MAX_KNOWN_DISTANCE = 1.7;
const MAX_SHORT_DISTANCE = 1.2;
const MAX_GUESS_DISTANCE = 0.7;
/** The keys near a shorter one hold much of the vocabulary. */
const MIN_WIDE_KEY = 4;
/** Per million words. A commoner word's spellings are left to the rules, unless it is a name too. */
const MAX_RARE_FREQUENCY = 20;
const MIN_P = 0.1;
/** The same where recognised texts have the query word: as a name, or otherwise. */
const MIN_P_IF_RECOGNISED = { name: 0.3, word: 0.5 };
/** Texts of a lower mean quality are taken for recognised ones. */
const CLEAN_QUALITY = 0.98;
/** A short word, or a known name that only sounds like an older name, is at best a doubtful hit. */
const MAX_WEAK_P = 0.4;
const MAX_COUNTED = 20;

/** The log odds that a form is the query word. docs/reference/names.md says how they were set. */
const WEIGHTS = {
  bias: 1.2,
  distance: -0.85,
  behindNearest: -1,
  logFrequency: 0.5,
  formIsKnown: -1.3,
  queryIsName: 0.5,
  queryIsWord: -0.8,
};

export const lacksDictionary = ({ normaliser }: LanguageIndex): boolean =>
  normaliser !== undefined && !hasDictionary(normaliser.pack);

const byDistance = (a: Lookalike, b: Lookalike): number => a.distance - b.distance || (a.plain < b.plain ? -1 : 1);

/** Compares a word with the index's spellings that have these phonetic keys. */
function compare(index: LanguageIndex, word: string, keys: string[], maxDistance: number): Lookalike[] {
  const { normaliser, mapping, language } = index;
  const bare = bareLetters(word);
  if (hostWordKind(index, word) === "common") return [];
  if (!normaliser || bare.length < MIN_LETTERS || bare.length > MAX_LETTERS || /\d/.test(bare)) return [];
  const measure = new SoundDistance(nameTablesOf(normaliser.pack).sounds, bare);
  const [letters, slack] = [letterSet(bare), Math.min(MAX_LENGTH_DIFFERENCE, Math.ceil(bare.length / 2))];
  const found: Lookalike[] = [];
  for (const plain of mapping.sounds(language.id)(keys, Math.max(2, bare.length - slack), bare.length + slack)) {
    const other = bareLetters(plain);
    if (lettersApart(letters, letterSet(other)) > MAX_LETTERS_APART) continue;
    const scale = Math.sqrt((bare.length + other.length) / 12);
    const likeness = measure.to(other, maxDistance * scale);
    if (likeness) found.push({ plain, distance: likeness.cost / scale, changes: likeness.changes });
  }
  return found.sort(byDistance);
}

/** A `LanguageIndex` lasts for one search, whose hits and offers both need a word's lookalikes. */
const known = new WeakMap<LanguageIndex, Map<string, Lookalike[]>>();

/** The index's spellings that sound like a word, the nearest first. */
export function lookalikesOf(index: LanguageIndex, word: string): Lookalike[] {
  const byWord = known.get(index) ?? new Map<string, Lookalike[]>();
  known.set(index, byWord);
  if (!byWord.has(word))
    byWord.set(word, compare(index, word, keysNear(soundKey(word), false), maxDistanceFor(index, word)));
  return byWord.get(word) as Lookalike[];
}

/** The same, with those that have one quite different consonant. */
export function wideLookalikesOf(index: LanguageIndex, word: string): Lookalike[] {
  const key = soundKey(word);
  if (key.length < MIN_WIDE_KEY - Number(lacksDictionary(index)) || isCommonWord(index, word))
    return lookalikesOf(index, word);
  const narrow = new Set(keysNear(key, false));
  const others = keysNear(key, true).filter((other) => !narrow.has(other));
  return [...lookalikesOf(index, word), ...compare(index, word, others, maxDistanceFor(index, word))].sort(byDistance);
}

/** A common word sounds like many others, and its own spellings are mostly found by the rules. */
export function maxDistanceFor(index: LanguageIndex, word: string): number {
  if (lacksDictionary(index)) return 6;
  return isCommonWord(index, word) ? 3.4 : 4.6;
}

/** What the dictionary makes of a word. */
function wordKind({ normaliser }: LanguageIndex, word: string): "unknown" | "name" | "word" | "both" {
  const names = (normaliser?.proposer.vocabulary.entries(word) ?? []).map(({ name }) => name);
  return names.length === 0 ? "unknown" : names.every(Boolean) ? "name" : names.includes(true) ? "both" : "word";
}

function isCommonWord(index: LanguageIndex, word: string): boolean {
  return (
    wordKind(index, word) === "word" &&
    (index.normaliser?.proposer.vocabulary.frequency(word) ?? 0) > MAX_RARE_FREQUENCY
  );
}

/** What a form is taken for. A `capitalised word` is a common word that these texts write as a name: Cooke, Brigs. */
export function formKind(
  index: LanguageIndex,
  { form, readings: [best] }: MappingEntry,
): "unread" | "name" | "capitalised word" | "word" {
  if (!best || isUnconfirmed(best)) return "unread";
  const kind = wordKind(index, best.modern);
  if (kind === "unknown" && (best.origin === "corpus" || best.origin === "damage")) return "unread";
  return kind === "name" ? "name" : form.readAs === "name" ? "capitalised word" : "word";
}

/** The other forms of a name that the dictionary lacks, whose lemma was guessed from its ending. */
function inflectionsOf({ mapping, language }: LanguageIndex, lemma: string): MappingEntry[] {
  return [...new Set(mapping.formsWithKey(inverseKey(lemma)))]
    .map(mapping.entry)
    .filter(
      ({ form, readings: [best] }) =>
        form.language === language.id &&
        best?.lemmas.length === 1 &&
        best.lemmas[0].includes(lemma) &&
        form.plain !== lemma,
    );
}

function sharesLemma(entry: MappingEntry, other?: MappingEntry): boolean {
  const [lemmas, others] = [entry, other].map((one) => one?.readings[0]?.lemmas[0] ?? []);
  return entry.form.plain !== other?.form.plain && lemmas.some((lemma) => others.includes(lemma));
}

const recognised = new WeakMap<LanguageIndex["mapping"], boolean>();

function isRecognised({ db, mapping }: LanguageIndex): boolean {
  if (!recognised.has(mapping)) recognised.set(mapping, hasQualityBelow(db, CLEAN_QUALITY));
  return recognised.get(mapping) as boolean;
}

/** Francisca is no spelling of Francisco, nor Juana of Juan. */
function differInGender({ normaliser }: LanguageIndex, word: string, other: string): boolean {
  const endings = normaliser?.pack.settings.genders.match(/\S+/g)?.map((ending) => ending.replace("0", "")) ?? [];
  const [one, two] = [word, other].map(bareLetters);
  const stems = endings
    .filter((ending) => one.endsWith(ending))
    .map((ending) => one.slice(0, one.length - ending.length));
  return one !== two && stems.some((stem) => endings.some((ending) => stem + ending === two));
}

/** The indexer has weighed, in context, which forms are misreadings of a word that recognised texts have in any language. */
function minProbability(index: LanguageIndex, word: string): number {
  if (!isRecognised(index)) return MIN_P;
  const casings = casingsOf(index.db, word);
  if (casings.length === 0) return MIN_P;
  return MIN_P_IF_RECOGNISED[casings.every((casing) => casing === "name") ? "name" : "word"];
}

interface SoundOptions {
  byLemma: boolean;
  /** The user did not type the word, so there is no reason to expect it in the texts, in however remote a spelling. */
  isGuess: boolean;
}

/** The forms that are likely enough, by their sound, to be a name or a rare word. */
export function soundMatches(index: LanguageIndex, word: string, { byLemma, isGuess }: SoundOptions): SoundMatch[] {
  const vocabulary = index.normaliser?.proposer.vocabulary;
  const kind = wordKind(index, word);
  const [asTyped] = entriesSpelt(index, word);
  const isOldSpelling = kind === "unknown" && asTyped && formKind(index, asTyped) === "word";
  // With no dictionary, nothing tells a spelling that sounds alike from another word, so it is only offered.
  if (lacksDictionary(index) || hostWordKind(index, word)) return [];
  if (!vocabulary || isCommonWord(index, isOldSpelling ? asTyped.readings[0].modern : word)) return [];
  const lookalikes = lookalikesOf(index, word).filter(({ distance }) => distance <= MAX_HIT_DISTANCE);
  const lemmas = vocabulary.entries(word).map(({ lemma }) => lemma);
  // A name that the texts often have is also spelt in more ways.
  const nearest = lookalikes.filter(({ distance }) => distance <= lookalikes[0].distance + 0.7);
  const count = nearest
    .flatMap(({ plain }) => entriesSpelt(index, plain))
    .reduce((sum, { form }) => sum + form.count, 0);

  const minP = minProbability(index, word);

  return lookalikes.flatMap(({ plain, distance, changes }) =>
    entriesSpelt(index, plain).flatMap((entry) => {
      const own = formKind(index, entry);
      if (own === "word" || entry.form.width > 1 || index.mapping.corrected.includes(entry.form.id)) return [];
      // Venice is not Venus, though Clarke is Clark.
      const areBothKnown = kind !== "unknown" && entry.readings[0]?.origin === "modern";
      if (
        (areBothKnown && distance > MAX_KNOWN_DISTANCE) ||
        (isGuess && own !== "unread" && distance > MAX_GUESS_DISTANCE)
      )
        return [];
      const isOtherGender = differInGender(index, word, entry.readings[0]?.modern ?? plain);
      if (isOtherGender && own !== "unread") return [];
      // A short word sounds like too many others.
      const isShort = Math.min(word.length, plain.length) <= MIN_LETTERS;
      if (isShort && distance > MAX_SHORT_DISTANCE) return [];
      const isInflection = own !== "unread" && entry.readings[0].lemmas[0]?.some((lemma) => lemmas.includes(lemma));
      if (own === "capitalised word" && (kind === "word" || isInflection)) return [];
      // "Amorites" is no spelling of "Amorite", in texts that have both.
      if (!byLemma && (isInflection || sharesLemma(entry, asTyped)) && entry.readings[0].modern !== word) return [];
      const logOdds =
        WEIGHTS.bias +
        WEIGHTS.logFrequency * Math.log(Math.min(count, MAX_COUNTED)) +
        WEIGHTS.distance * distance +
        WEIGHTS.behindNearest * (distance - (isGuess ? 0 : lookalikes[0].distance)) +
        (own === "unread" ? 0 : WEIGHTS.formIsKnown) +
        { unknown: 0, name: WEIGHTS.queryIsName, both: WEIGHTS.queryIsName, word: WEIGHTS.queryIsWord }[kind];
      const isWeak = distance > 0 && (isShort || isOtherGender || (isGuess && own !== "unread"));
      const p = Math.min(1 / (1 + Math.exp(-logOdds)), isWeak ? MAX_WEAK_P : 1);
      if (p < minP) return [];
      const inflections = byLemma && own === "unread" ? inflectionsOf(index, plain) : [];
      return [entry, ...inflections].map((one) => ({ entry: one, p, why: changes.join(", ") }));
    }),
  );
}
