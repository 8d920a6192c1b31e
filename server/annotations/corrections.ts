import { OlimError } from "../../indexer/errors.js";
import { BARRIER } from "../../indexer/store/codec.js";
import {
  type Correction,
  deleteCorrection,
  saveCorrection,
  VERDICTS,
  type Verdict,
} from "../../indexer/store/corrections.js";
import { formsSpelt } from "../../indexer/store/forms.js";
import type { Language } from "../../indexer/store/languages.js";
import type { MappingEntry } from "../../indexer/store/mapping.js";
import { placeId, type Quotation } from "../../indexer/store/places.js";
import { formOf, modernKey, plain } from "../../indexer/text/fold.js";
import { modernWords, type Reading } from "../../indexer/text/reading.js";
import { wordsIn } from "../../indexer/text/tokenise.js";
import { requireCapability } from "../engines/capabilities.js";
import { hasDocuments } from "../query/meanings.js";
import { type Corpus, readThenWrite, type Snapshot } from "../search/corpus.js";
import type { Anchor } from "../store/catalogue.js";
import { quoteAnchor } from "./quote.js";

/** A correction as a user gives it. */
export interface CorrectionRequest {
  form: string;
  verdict: string;
  modern: string;
  /** One for each modern word, with spaces between; alternatives with |. Looked up if absent. */
  lemma?: string;
  /** May be left out if one language has the form. */
  language?: string;
  anchor?: Anchor;
}

export type NewCorrection = Omit<Correction, "id" | "madeAt" | "place">;

const MAX_WORD_LENGTH = 200;

function refuse(message: string): never {
  throw new OlimError("bad_option", message);
}

export const plainWords = (text: string): string => plain(formOf(text.trim())).replace(/\s+/g, " ");

/** The rows of a form in the languages with this code, or in any; the commonest first. */
export function entriesOf({ db, languages, mapping }: Snapshot, form: string, code?: string): MappingEntry[] {
  return languages
    .filter((language) => code === undefined || language.code === code)
    .flatMap(({ id }) => formsSpelt(db, id, plainWords(form)))
    .sort((a, b) => b.count - a.count)
    .map(({ id }) => mapping.entry(id));
}

export function languageOfForm(snapshot: Snapshot, form: string, code?: string): Language {
  const ids = new Set(entriesOf(snapshot, form, code).map((entry) => entry.form.language));
  const all = snapshot.languages.filter(({ id }) => ids.has(id));
  // A language that only passages are in has to be asked for.
  const ofTexts = all.filter((language) => hasDocuments(snapshot, language));
  const withForm = ofTexts.length > 0 ? ofTexts : all;
  if (withForm.length === 0)
    throw new OlimError("not_found", `The texts have no spelling "${form}". Give it as it is printed.`);
  const codes = [...new Set(withForm.map((language) => language.code))];
  if (codes.length > 1) refuse(`"${form}" is in several languages (${codes.join(", ")}). Say which.`);
  return withForm[0];
}

/** The code of the language of the word at an anchor, which in a foreign passage is not its document's. */
export async function languageAt(snapshot: Snapshot, { document, at }: Anchor): Promise<string> {
  const named = snapshot.catalogue.named(document);
  const start = Math.min(named.start + at, named.end - 1);
  const form = (await snapshot.engine.text([{ start, end: start + 1 }], 0)).formAt(start);
  const id = form === BARRIER ? named.language : snapshot.mapping.entry(form).form.language;
  return (snapshot.languages.find((language) => language.id === id) as Language).code;
}

export function lemmasText(lemmas: Reading["lemmas"]): string {
  return lemmas.map((choices) => choices.join("|")).join(" ");
}

/** Checks a correction and finds its lemmas. The form need not be in the index, as it may come later. */
export async function checkCorrection(
  snapshot: Snapshot,
  asked: CorrectionRequest & { language: string },
): Promise<NewCorrection> {
  const [form, modern, lemma] = [asked.form, asked.modern, asked.lemma ?? ""].map(plainWords);
  if (!VERDICTS.includes(asked.verdict as Verdict))
    refuse(`The verdict must be one of ${VERDICTS.join(", ")}, not "${asked.verdict}".`);
  if (!form || !/[\p{L}\p{N}&]/u.test(modern)) refuse("A correction needs both the old spelling and a modern word.");
  if (Math.max(form.length, modern.length, lemma.length) > MAX_WORD_LENGTH)
    refuse(`A word in a correction may have ${MAX_WORD_LENGTH} letters.`);

  const language = snapshot.languages.find(({ code }) => code === asked.language);
  const normaliser = language && (await snapshot.normaliser(language));
  const words = modernWords(modern, language ?? { elision: false });
  const existing = entriesOf(snapshot, form, asked.language)
    .flatMap(({ readings }) => readings)
    .find((reading) => reading.modern === modern);
  const lookUp = (word: string): string[] =>
    !normaliser || normaliser instanceof OlimError ? [word] : normaliser.proposer.vocabulary.lemmas(word);
  const given = lemma.split(" ").map((choices) => choices.split("|").filter(Boolean));
  const lemmas = lemma
    ? words.map((_, at) => (given.length === words.length ? given[at] : [lemma]))
    : (existing?.lemmas ?? words.map(lookUp));
  return { language: asked.language, form, verdict: asked.verdict as Verdict, modern, lemmas };
}

async function quoteForm(snapshot: Snapshot, anchor: Anchor, form: string): Promise<Quotation> {
  const quotation = await quoteAnchor(snapshot, anchor);
  const language = snapshot.catalogue.languageOf(snapshot.catalogue.named(anchor.document));
  const [there, meant] = [quotation.text, form].map((text) => plainWords(wordsIn(text, language).join(" ")));
  if (there !== meant)
    refuse(`That place has "${quotation.text}", not "${form}". The text may have changed; search again.`);
  return quotation;
}

/** Makes a correction, which takes effect at once. Returns its id. */
export function correct(corpus: Corpus, asked: CorrectionRequest): Promise<number> {
  const prepare = async (snapshot: Snapshot) => {
    if (asked.anchor) requireCapability(snapshot.engine, "occurrences");
    const code = asked.anchor ? await languageAt(snapshot, asked.anchor) : asked.language;
    const checked = await checkCorrection(snapshot, {
      ...asked,
      language: languageOfForm(snapshot, asked.form, code).code,
    });
    const readings = [...entriesOf(snapshot, checked.form, checked.language), ...snapshot.mapping.occurrences].flatMap(
      (entry) => entry.readings,
    );
    if (
      checked.verdict === "reject" &&
      !readings.some(({ modern }) => modernKey(modern) === modernKey(checked.modern))
    ) {
      refuse(`"${checked.form}" is not read as "${checked.modern}", so there is nothing to reject.`);
    }
    return { checked, quotation: asked.anchor && (await quoteForm(snapshot, asked.anchor, checked.form)) };
  };
  return readThenWrite(
    corpus,
    prepare,
    ({ db }, { checked, quotation }) => saveCorrection(db, checked, quotation && placeId(db, quotation)),
    { changesResults: true },
  );
}

export function undo(corpus: Corpus, id: number): void {
  const remove = ({ db }: Snapshot): void => {
    if (!deleteCorrection(db, id))
      throw new OlimError("not_found", `There is no correction ${id}. It may be undone already.`);
  };
  corpus.write(remove, { changesResults: true });
}
