import { z } from "zod";
import { VERSION } from "../../indexer/paths.js";
import { CHANGES } from "../annotations/changes.js";
import { type ParameterTable, publicName, text } from "../query/parameters.js";
import { SCHEMAS, type SchemaName } from "../results/schemas.js";
import { MEDIA_TYPES } from "../results/write-table.js";
import type { Endpoint } from "./endpoint.js";
import { ENDPOINTS } from "./endpoints.js";

type Schema = Record<string, unknown>;

const integer = { type: "integer" };
const uriOf = (name: string): string => `#/components/schemas/${name}`;
const named = (name: SchemaName): Schema => ({ $ref: uriOf(name) });

/** Writes a nullable value as a list of types, and drops the bounds that zod gives every integer. */
function simplify(schema: Schema): void {
  if (Array.isArray(schema.anyOf)) schema.type = schema.anyOf.map(({ type }) => type);
  for (const keyword of ["anyOf", "minimum", "maximum"]) delete schema[keyword];
}

function componentSchemas(): Schema {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  // As "input", objects stay open to the fields that later releases add.
  const { schemas } = z.toJSONSchema(registry, {
    uri: uriOf,
    io: "input",
    override: ({ jsonSchema }) => simplify(jsonSchema),
  });
  return Object.fromEntries(Object.entries(schemas).map(([name, { $id, $schema, ...schema }]) => [name, schema]));
}

const json = (schema: Schema): Schema => ({ "application/json": { schema } });
const failure = { default: { description: "An error", content: json(named("Error")) } };

function operation({ summary, parameters, response, required = [] }: Endpoint): Schema {
  const types: Record<string, string> = MEDIA_TYPES;
  const formats = parameters.format?.schema.enum?.filter((format) => format !== "json") ?? [];
  const files = formats.map((format) => [types[format]?.split(";")[0] ?? "*/*", {}]);
  return {
    summary,
    parameters: Object.entries(parameters).map(([key, parameter]) => ({
      name: publicName(key),
      in: "query",
      required: required.includes(key),
      description: parameter.description,
      schema: parameter.schema,
    })),
    responses: {
      200: { description: summary, content: { ...(response && json(named(response))), ...Object.fromEntries(files) } },
      ...failure,
    },
  };
}

const security = [{}, { token: [] }];

function posting(summary: string, parameters: ParameterTable, answer: SchemaName): Schema {
  const properties = Object.entries(parameters).map(([key, { schema, description }]) => [
    publicName(key),
    { ...schema, description },
  ]);
  return {
    summary,
    security,
    requestBody: { required: true, content: json({ type: "object", properties: Object.fromEntries(properties) }) },
    responses: { 200: { description: "Done", content: json(named(answer)) }, ...failure },
  };
}

function projectPaths(): Schema {
  const name = text("its name");
  const listed = { 200: { description: "This one among them", content: json(named("Projects")) }, ...failure };
  return {
    "/api/projects": { get: { summary: "The projects", security, parameters: [], responses: listed } },
    "/api/projects/create": { post: posting("Make a project", { name }, "Project") },
    "/api/projects/rename": { post: posting("Rename a project", { project: text("its id"), name }, "Project") },
  };
}

export function openApi(): Schema {
  const paths = Object.fromEntries(
    Object.entries(ENDPOINTS).map(([name, endpoint]) => [`/api/${name}`, { get: operation(endpoint) }]),
  );
  const changes = Object.entries(CHANGES).map(([path, { summary, parameters }]) => [
    `/api/${path}`,
    { post: posting(summary, parameters, "Changed") },
  ]);
  const post = {
    summary: "Correct a form, or one occurrence of it",
    security,
    requestBody: { required: true, content: json(named("NewCorrection")) },
    responses: {
      201: { description: "Made", content: json({ type: "object", required: ["id"], properties: { id: integer } }) },
      ...failure,
    },
  };
  const addName = {
    summary: "Add an older name",
    security,
    requestBody: { required: true, content: json(named("NewOlderName")) },
    responses: { 204: { description: "Added, or there already" }, ...failure },
  };
  const removal = (summary: string): Schema => ({
    summary,
    security,
    parameters: [{ name: "id", in: "path", required: true, schema: integer }],
    responses: { 204: { description: "Done" }, ...failure },
  });
  return {
    openapi: "3.1.0",
    info: { title: "Olim", version: VERSION },
    paths: {
      ...paths,
      ...Object.fromEntries(changes),
      ...projectPaths(),
      "/api/corrections": { ...paths["/api/corrections"], post },
      "/api/corrections/{id}": { delete: removal("Undo a correction") },
      "/api/names": { ...paths["/api/names"], post: addName },
      "/api/names/{id}": { delete: removal("Remove an older name") },
    },
    components: { schemas: componentSchemas(), securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  };
}
