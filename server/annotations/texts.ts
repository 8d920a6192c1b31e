/** Editing what is known of texts, and keeping named sets of them. */
import { pluralise } from "../../indexer/build/wording.js";
import { OlimError } from "../../indexer/errors.js";
import { changeUserMetadata, type Document } from "../../indexer/store/documents.js";
import { CLEAR, mergeSheets, type UserMetadata } from "../../indexer/store/sheet-values.js";
import { parseDate } from "../../indexer/text/dates.js";
import type { Metadata } from "../../indexer/text/document.js";
import { flag, list, type ParameterValues, readParameters, text } from "../query/parameters.js";
import { chosenTexts, setsOf, TEXT_CHOICE_PARAMETERS } from "../results/chosen-texts.js";
import type { Corpus, Snapshot } from "../search/corpus.js";
import { type Catalogue, fieldKey } from "../store/catalogue.js";
import { SET_FIELD } from "../store/facets.js";
import { rewriteSavedSearches } from "../store/saved-searches.js";
import { type Change, change, checkedName } from "./change.js";

const MAX_VALUE_LENGTH = 5000;
const CHOICE = { ...TEXT_CHOICE_PARAMETERS, all: flag("every text, when no other option chooses some") };
const set = text("the set", "name");
const FIXED_FIELDS = new Map([
  ["document", "A text is named after its file. Edit its title instead."],
  ["language", "A text's language decides how it is read. Add the text again, and choose its language then."],
]);

function textsToChange(snapshot: Snapshot, values: ParameterValues): Document[] {
  const { documents, isAll, notices } = chosenTexts(snapshot, values);
  if (isAll && !readParameters(CHOICE, values).all)
    throw new OlimError("bad_option", 'Choose the texts by name or by a filter, or say "all".');
  if (documents.length === 0) throw new OlimError("not_found", ["No text is chosen.", ...notices].join(" "));
  return documents;
}

function changeEach({ db }: Snapshot, documents: Document[], edit: (stored: UserMetadata) => UserMetadata): number {
  return documents.filter(({ id }) => changeUserMetadata(db, id, edit)).length;
}

function writing<Result>(corpus: Corpus, work: (snapshot: Snapshot) => Result): Result {
  return corpus.write(work, { changesResults: true });
}

function editOf({ extraFields }: Catalogue, assignment: string): Metadata {
  const equals = assignment.indexOf("=");
  if (equals < 0)
    throw new OlimError(
      "bad_option",
      `"value" must be FIELD=VALUE, such as author=Racine, not "${assignment.slice(0, 60)}".`,
    );
  const [name, value] = [checkedName(assignment.slice(0, equals), "field"), assignment.slice(equals + 1).trim()];
  const key = fieldKey(name);
  if (FIXED_FIELDS.has(key)) throw new OlimError("bad_option", FIXED_FIELDS.get(key) as string);
  if (value.length > MAX_VALUE_LENGTH)
    throw new OlimError("over_limit", `A value may have ${MAX_VALUE_LENGTH} characters. Shorten the ${name}.`);
  if (key === "date" && /\d/.test(value) && !parseDate(value))
    throw new OlimError(
      "bad_option",
      `"${value}" is not a date that Olim understands. Write it like 1642, 1642-03-01, c. 1640 or 1640-1649.`,
    );
  if (["title", "author", "date"].includes(key)) return { [key]: value };
  return { fields: { [extraFields.find((own) => fieldKey(own) === key) ?? name]: value } };
}

function existingSet(catalogue: Catalogue, name: string): string | undefined {
  return setsOf(catalogue).find((own) => fieldKey(own.name) === fieldKey(name))?.name;
}

function setNamed(catalogue: Catalogue, given: string | undefined): string {
  const name = existingSet(catalogue, checkedName(given, "set"));
  if (!name) throw new OlimError("not_found", `There is no set "${given}". The sets are listed under Texts.`);
  return name;
}

const membersOf = ({ documents }: Catalogue, name: string): Document[] =>
  documents.filter(({ sets }) => sets.some((own) => fieldKey(own) === fieldKey(name)));

/** Puts a text in the set `to`, and takes it out of the set `from`. */
const moving =
  ({ from = "", to }: { from?: string; to?: string }) =>
  ({ sets = [], ...others }: UserMetadata): UserMetadata => ({
    ...others,
    sets: [...sets.filter((own) => fieldKey(own) !== fieldKey(from)), ...(to ? [to] : [])],
  });

export const TEXT_CHANGES: Record<string, Change> = {
  "texts/edit": change({
    summary: "Give texts a title, author, date or any other field",
    parameters: {
      value: list(`a field's new value, or nothing or ${CLEAR} to empty it; repeat it for more`, "field=value"),
      ...CHOICE,
    },
    apply: (corpus, { value }, values) =>
      writing(corpus, (snapshot) => {
        const edits = value.map((assignment) => editOf(snapshot.catalogue, assignment)).reduce(mergeSheets, {});
        const documents = textsToChange(snapshot, values);
        const changed =
          value.length > 0 ? changeEach(snapshot, documents, (stored) => mergeSheets(stored, { edits })) : 0;
        return { changed, message: `Edited ${pluralise(changed, "text")}.` };
      }),
  }),

  "texts/undo-edits": change({
    summary: "Give texts back the values of their files and sheets",
    parameters: CHOICE,
    apply: (corpus, _given, values) =>
      writing(corpus, (snapshot) => {
        const changed = changeEach(snapshot, textsToChange(snapshot, values), ({ edits: _, ...others }) => others);
        return { changed, message: `Undid the edits of ${pluralise(changed, "text")}.` };
      }),
  }),

  "sets/add": change({
    summary: "Put texts in a set, which is made if it is new",
    parameters: { set, ...CHOICE },
    apply: (corpus, given, values) =>
      writing(corpus, (snapshot) => {
        const typed = checkedName(given.set, "set");
        const to = existingSet(snapshot.catalogue, typed) ?? typed;
        const changed = changeEach(snapshot, textsToChange(snapshot, values), moving({ to }));
        return { changed, message: `Put ${pluralise(changed, "text")} in the set "${to}".` };
      }),
  }),

  "sets/remove": change({
    summary: "Take texts out of a set, which ends with its last text",
    parameters: { set, ...CHOICE },
    apply: (corpus, given, values) =>
      writing(corpus, (snapshot) => {
        const from = setNamed(snapshot.catalogue, given.set);
        const changed = changeEach(snapshot, textsToChange(snapshot, values), moving({ from }));
        return { changed, message: `Took ${pluralise(changed, "text")} out of the set "${from}".` };
      }),
  }),

  "sets/rename": change({
    summary: "Rename a set, or merge it into another",
    parameters: { set, to: text("its new name", "name") },
    apply: (corpus, given) =>
      writing(corpus, (snapshot) => {
        const { catalogue } = snapshot;
        const [from, typed] = [setNamed(catalogue, given.set), checkedName(given.to, "set")];
        const to = fieldKey(typed) === fieldKey(from) ? typed : (existingSet(catalogue, typed) ?? typed);
        const changed = changeEach(snapshot, membersOf(catalogue, from), moving({ from, to }));
        const rename = (value: string): string =>
          fieldKey(value) === fieldKey(`${SET_FIELD}=${from}`) ? `${SET_FIELD}=${to}` : value;
        rewriteSavedSearches(snapshot, ["where", "cell"], rename);
        return { changed, message: `The set "${from}" is now "${to}".` };
      }),
  }),
};
