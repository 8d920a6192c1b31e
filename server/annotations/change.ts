import { OlimError } from "../../indexer/errors.js";
import { type ParameterTable, type ParameterValues, type Parsed, readParameters } from "../query/parameters.js";
import type { Changed } from "../results/schemas.js";
import type { Corpus } from "../search/corpus.js";

/** A change to the user's work. Its form's route, its API route, its OpenAPI entry and its command are made from this. */
export interface Change {
  summary: string;
  parameters: ParameterTable;
  apply(corpus: Corpus, values: ParameterValues): Promise<Changed>;
}

export function change<Table extends ParameterTable>(definition: {
  summary: string;
  parameters: Table;
  apply(corpus: Corpus, given: Parsed<Table>, values: ParameterValues): Changed | Promise<Changed>;
}): Change {
  return {
    ...definition,
    apply: async (corpus, values) => definition.apply(corpus, readParameters(definition.parameters, values), values),
  };
}

const MAX_NAME_LENGTH = 80;

/** The name of a tag, set or project, on one line. */
export function checkedName(name: string | undefined, of: string): string {
  const tidied = (name ?? "")
    .normalize("NFC")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  if (!tidied) throw new OlimError("bad_option", `Give the ${of} a name.`);
  if (tidied.length > MAX_NAME_LENGTH)
    throw new OlimError("over_limit", `A ${of}'s name may have ${MAX_NAME_LENGTH} characters. Shorten it.`);
  return tidied;
}
