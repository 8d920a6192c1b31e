import {
  choice,
  integer,
  type ParameterTable,
  type ParameterValues,
  type Parsed,
  readParameters,
  withDefault,
  writeParameters,
} from "../query/parameters.js";
import { readSearch, SEARCH_PARAMETERS, type Search } from "../query/request.js";
import { FILTER_PARAMETERS, readFilters } from "../query/word-list-request.js";
import type { Download } from "../results/download.js";
import type { Json, SchemaName } from "../results/schemas.js";
import { type AnyTable, MEDIA_TYPES, TABLE_FORMATS, type TableFormat, writeTable } from "../results/write-table.js";
import type { SearchResult } from "../search/context.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";

/** JSON, or a table or another file to download. */
export type Answer<Body = object> =
  | { json: Body }
  | { table: AnyTable<unknown>; format: TableFormat; name: string; notices?: string[] }
  | { download: Download; name: string };

export function downloadOf(answer: Exclude<Answer, { json: object }>): Download {
  if ("download" in answer) return answer.download;
  const { table, format } = answer;
  return { type: MEDIA_TYPES[format], extension: format, write: (output) => writeTable(table, format, output) };
}

/** A GET of the API. The routes and the OpenAPI description are both made from these. */
export interface Endpoint {
  summary: string;
  parameters: ParameterTable;
  /** The schema of its JSON, if it answers with any. */
  response?: SchemaName;
  /** The parameters that it cannot do without. */
  required?: string[];
  answer(snapshot: Snapshot, values: ParameterValues, address: string, signal?: AbortSignal): Answer | Promise<Answer>;
}

interface ApiRequest {
  values: ParameterValues;
  /** Of the server, for links that leave it. */
  address: string;
  signal?: AbortSignal;
}

/** The compiler holds `answer` to the parameters and to the schema. */
interface Definition<Input, Table extends ParameterTable, Name extends SchemaName> {
  summary: string;
  parameters: Table;
  response?: Name;
  required?: (keyof Table & string)[];
  answer(input: Input, given: Parsed<Table>, request: ApiRequest): Answer<Json<Name>> | Promise<Answer<Json<Name>>>;
}

export function indexEndpoint<Table extends ParameterTable, Name extends SchemaName>(
  definition: Definition<Snapshot, Table, Name>,
): Endpoint {
  return {
    ...definition,
    answer: (snapshot, values, address, signal) =>
      definition.answer(snapshot, readParameters(definition.parameters, values), { values, address, signal }),
  };
}

export function searchEndpoint<Table extends ParameterTable, Name extends SchemaName>(
  definition: Definition<SearchResult, Table, Name>,
): Endpoint {
  return {
    ...definition,
    parameters: { ...SEARCH_PARAMETERS, ...definition.parameters },
    required: ["q"],
    async answer(snapshot, values, address, signal) {
      const given = readParameters(definition.parameters, values);
      return definition.answer(await runSearch(snapshot, readSearch(values), signal), given, {
        values,
        address,
        signal,
      });
    },
  };
}

interface ChosenTexts {
  snapshot: Snapshot;
  filters: Search;
  /** All the parameters, for a download to record. */
  request: URLSearchParams;
}

export function wordListEndpoint<Table extends ParameterTable, Name extends SchemaName>(
  definition: Definition<ChosenTexts, Table, Name>,
): Endpoint {
  const parameters: ParameterTable = { ...FILTER_PARAMETERS, ...definition.parameters };
  return {
    ...definition,
    parameters,
    answer(snapshot, values, address) {
      const request = writeParameters(parameters, readParameters(parameters, values));
      const given = readParameters(definition.parameters, values);
      return definition.answer({ snapshot, filters: readFilters(values), request }, given, { values, address });
    },
  };
}

export const MAX_LINES = 10_000;
export const format = choice("JSON, or a table to download", ["json", ...TABLE_FORMATS]);
export const limit = (minimum: number, maximum: number, fallback: number) =>
  withDefault(integer("how many", minimum, maximum), fallback);

export function withTotal<Body>({ hits, notices }: SearchResult, body: Body) {
  return { json: { total: hits.total, ...body, notices, partial: hits.partial !== undefined } };
}
