import { ERROR_STATUS } from "../../indexer/errors.js";
import { VERSION } from "../../indexer/paths.js";
import { VERDICTS } from "../../indexer/store/corrections.js";
import { type Parameter, publicName } from "../query/request.js";
import { MEDIA_TYPES } from "../results/write-table.js";
import { ENDPOINTS, type Endpoint } from "./endpoints.js";

type Schema = Record<string, unknown>;

const [string, integer, number, boolean] = ["string", "integer", "number", "boolean"].map((type) => ({ type }));
const orNull = ({ type }: Schema): Schema => ({ type: [type, "null"] });
const list = (items: Schema): Schema => ({ type: "array", items });
const named = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
const all = (schema: Schema, names: string): Record<string, Schema> =>
  Object.fromEntries(names.split(" ").map((name) => [name, schema]));
const object = (required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema => ({
  type: "object",
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

const fields = { type: "object", additionalProperties: string };
const counted = { total: integer, notices: list(string), partial: boolean };
const group = {
  ...all(integer, "documents words hits"),
  perMillion: orNull(number),
  spellings: list(object({ spelling: string, hits: integer, perMillion: orNull(number) })),
};
const verdict = { type: "string", enum: VERDICTS };

const SCHEMAS: Record<string, Schema> = {
  Hit: object(
    {
      ...all(string, "left hit right modern lemma document title author date page link"),
      ...all(integer, "at width"),
      ...all(boolean, "doubtful inNote"),
      fields,
    },
    { star: integer, note: string },
  ),
  Spelling: object({
    ...all(string, "word form modern lemma language why"),
    count: integer,
    p: number,
    searched: boolean,
  }),
  Search: object(
    {
      ...counted,
      hits: list(named("Hit")),
      query: string,
      ...all(integer, "offset revision"),
    },
    { forms: list(named("Spelling")) },
  ),
  Timeline: object({
    ...counted,
    step: integer,
    periods: list(object({ ...all(integer, "from to"), ...group })),
    undated: object(group),
  }),
  Distribution: object({ ...counted, by: string, groups: list(object({ value: string, ...group })) }),
  Collocates: object({
    ...counted,
    collocates: list(object({ lemma: string, ...all(integer, "hits occurrences"), logDice: number })),
  }),
  Suggestions: object({ suggestions: list(object({ word: string, spellings: list(string) })) }),
  Info: object({
    ...all(integer, "documents undated words forms unreadWords unreadForms revision format"),
    ...all(orNull(integer), "firstYear lastYear"),
    ...all(string, "indexedAt version"),
    languages: list(object(all(string, "code name"))),
    fields: list(string),
  }),
  Documents: object({
    total: integer,
    documents: list(
      object({
        ...all(string, "document title author date language"),
        ...all(orNull(integer), "yearFrom yearTo"),
        words: integer,
        fields,
      }),
    ),
  }),
  Form: object({
    ...all(string, "form language"),
    count: integer,
    readings: list(object({ ...all(string, "modern origin why"), lemmas: list(string), p: number })),
  }),
  Review: object({ forms: list(named("Form")) }),
  NewCorrection: object(
    { ...all(string, "form modern"), verdict },
    { ...all(string, "lemma language document"), ...all(integer, "at width") },
  ),
  Corrections: object({
    corrections: list(
      object(
        { id: integer, ...all(string, "language form modern lemma madeAt"), verdict },
        { ...all(string, "document left text right"), ...all(integer, "at width"), lost: boolean },
      ),
    ),
  }),
  Error: object({ error: object({ code: { type: "string", examples: Object.keys(ERROR_STATUS) }, message: string }) }),
};

function schemaOf(parameter: Parameter): Schema {
  if (parameter.type === "number")
    return { ...integer, minimum: parameter.least, maximum: parameter.most, default: parameter.usual };
  if (parameter.type === "choice") return { ...string, enum: parameter.choices, default: parameter.choices[0] };
  return { text: string, list: list(string), switch: boolean }[parameter.type];
}

const json = (schema: Schema): Schema => ({ "application/json": { schema } });
const failure = { default: { description: "An error", content: json(named("Error")) } };

function operation({ summary, parameters, schema }: Endpoint): Schema {
  const files = parameters.format ? Object.values(MEDIA_TYPES).map((type) => [type.split(";")[0], {}]) : [];
  return {
    summary,
    parameters: Object.entries(parameters).map(([key, parameter]) => ({
      name: publicName(key),
      in: "query",
      required: key === "q" || key === "form",
      description: parameter.description,
      schema: schemaOf(parameter),
    })),
    responses: {
      200: { description: summary, content: { ...(schema && json(named(schema))), ...Object.fromEntries(files) } },
      ...failure,
    },
  };
}

export function openApi(): Schema {
  const paths = Object.fromEntries(
    Object.entries(ENDPOINTS).map(([name, endpoint]) => [`/api/${name}`, { get: operation(endpoint) }]),
  );
  const security = [{}, { token: [] }];
  const post = {
    summary: "Correct a form, or one occurrence of it",
    security,
    requestBody: { required: true, content: json(named("NewCorrection")) },
    responses: { 201: { description: "Made", content: json(object({ id: integer })) }, ...failure },
  };
  const remove = {
    summary: "Undo a correction",
    security,
    parameters: [{ name: "id", in: "path", required: true, schema: integer }],
    responses: { 204: { description: "Undone" }, ...failure },
  };
  return {
    openapi: "3.1.0",
    info: { title: "Olim", version: VERSION },
    paths: {
      ...paths,
      "/api/corrections": { ...paths["/api/corrections"], post },
      "/api/corrections/{id}": { delete: remove },
    },
    components: { schemas: SCHEMAS, securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  };
}
