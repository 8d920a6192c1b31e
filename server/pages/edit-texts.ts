import { pluralise } from "../../indexer/build/wording.js";
import { OlimError } from "../../indexer/errors.js";
import { type ParameterValues, readParameters, writeParameters } from "../query/parameters.js";
import { chosenTexts, setsOf, TEXT_CHOICE_PARAMETERS } from "../results/chosen-texts.js";
import { fieldKey } from "../store/catalogue.js";
import { type FieldRole, roleOf } from "../store/field-roles.js";
import { hiddenFields, type Page } from "./page.js";

const NAMED = 8;
/** As many characters as a box of one line shows. */
const SHORT_VALUE = 36;
/** Offered even if no text has them yet, since a citation needs them. */
const CITED: FieldRole[] = ["place", "printer", "catalogue", "shelfmark"];

/** A box of one line cannot hold line ends, and must not seem changed for that. */
const asInBox = (value: string): string => value.replace(/\s+/g, " ").trim();

/** The form has `field`, `was` and `now` for each box. Only the boxes that were changed become edits. */
export function editedValues(form: ParameterValues): ParameterValues {
  const [was, now] = [form("was"), form("now")].map((values) => values.map(asInBox));
  const edits = form("field").flatMap((field, at) => (now[at] === was[at] ? [] : `${field}=${now[at] ?? ""}`));
  return (name) => (name === "value" ? edits : form(name));
}

export const editTextsPage: Page = (snapshot, { values }) => {
  const { catalogue } = snapshot;
  const { documents, notices } = chosenTexts(snapshot, values);
  if (documents.length === 0) throw new OlimError("not_found", ["No text is chosen.", ...notices].join(" "));
  const fields = ["title", "author", "date", ...catalogue.extraFields].map((name) => {
    const distinct = [...new Set(documents.map(catalogue.field(name)))];
    return {
      name,
      isLong: name === "title" || (distinct.length === 1 && distinct[0].length > SHORT_VALUE),
      value: distinct.length === 1 ? asInBox(distinct[0]) : "",
      differs: distinct.length > 1,
    };
  });
  const missing = CITED.filter((role) => !catalogue.extraFields.some((name) => roleOf(name) === role));
  const sets = setsOf(catalogue);
  return {
    template: "edit-texts",
    title: documents.length === 1 ? "Edit a text" : `Edit ${pluralise(documents.length, "text")}`,
    named: documents.slice(0, NAMED),
    others: Math.max(0, documents.length - NAMED),
    isOne: documents.length === 1,
    fields: [...fields, ...missing.map((name) => ({ name, value: "" }))],
    differs: fields.some(({ differs }) => differs),
    isEdited: documents.some(({ isEdited }) => isEdited),
    sets,
    inSets: sets.filter(({ name }) =>
      documents.some((own) => own.sets.some((set) => fieldKey(set) === fieldKey(name))),
    ),
    choice: [
      ...hiddenFields(writeParameters(TEXT_CHOICE_PARAMETERS, readParameters(TEXT_CHOICE_PARAMETERS, values))),
      { name: "all", value: "1" },
      { name: "back", value: values("back")[0] ?? "/texts" },
    ],
  };
};
