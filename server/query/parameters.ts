/**
 * Parameters are declared once, in tables. A table gives the TypeScript type, the parsing of addresses, forms and
 * command lines, the command's help and the OpenAPI description.
 */
import { OlimError } from "../../indexer/errors.js";

export interface Parameter<Value = unknown> {
  description: string;
  /** What --help calls its value. A flag has none. */
  placeholder?: string;
  /** As JSON Schema. */
  schema: { type: string; enum?: readonly string[]; [keyword: string]: unknown };
  /** Its value if it is not given. */
  fallback: Value;
  parse(given: string[], refuse: (expected: string) => never): Value;
}

export type ParameterTable = Record<string, Parameter>;
export type Parsed<Table extends ParameterTable> = { [Key in keyof Table]: Table[Key]["fallback"] };

/** Gives the values of a parameter, by its public name. */
export type ParameterValues = (name: string) => string[];

/** An upper bound for offsets and positions. */
export const MAX_OFFSET = 2 ** 32;

export function text(description: string, placeholder?: string): Parameter<string | undefined> {
  return {
    description,
    placeholder,
    schema: { type: "string" },
    fallback: undefined,
    parse: ([value]) => value.trim(),
  };
}

/** May be given several times. */
export function list(description: string, placeholder: string): Parameter<string[]> {
  const schema = { type: "array", items: { type: "string" } };
  return { description, placeholder, schema, fallback: [], parse: (given) => given };
}

export function flag(description: string): Parameter<boolean> {
  return {
    description,
    schema: { type: "boolean" },
    fallback: false,
    parse: ([value], refuse) =>
      /^\s*(1|true|on)\s*$/.test(value) || (/^\s*(0|false|off)\s*$/.test(value) ? false : refuse("1 or 0")),
  };
}

/** The first choice is the default. */
export function choice<const Choice extends string>(
  description: string,
  choices: readonly Choice[],
  placeholder?: string,
): Parameter<Choice> {
  return {
    description,
    placeholder,
    schema: { type: "string", enum: choices, default: choices[0] },
    fallback: choices[0],
    parse: ([value], refuse) => choices.find((own) => own === value.trim()) ?? refuse(`one of ${choices.join(", ")}`),
  };
}

/** Has no default. */
export function optional<Value>(parameter: Parameter<Value>): Parameter<Value | undefined> {
  const { default: _, ...schema } = parameter.schema;
  return { ...parameter, schema, fallback: undefined };
}

export function integer(
  description: string,
  minimum: number,
  maximum: number,
  placeholder = "n",
): Parameter<number | undefined> {
  return {
    description,
    placeholder,
    schema: { type: "integer", minimum, maximum },
    fallback: undefined,
    parse([value], refuse) {
      const fits = /^\s*-?\d+\s*$/.test(value) && Number(value) >= minimum && Number(value) <= maximum;
      return fits ? Number(value) : refuse(`a whole number from ${minimum} to ${maximum}`);
    },
  };
}

export function withDefault<Value>(
  parameter: Parameter<Value | undefined>,
  fallback: NoInfer<Value>,
): Parameter<Value> {
  return { ...(parameter as Parameter<Value>), fallback, schema: { ...parameter.schema, default: fallback } };
}

export const OFFSET: Parameter<number> = withDefault(integer("how many to skip", 0, MAX_OFFSET), 0);

/** matchCase is --match-case and match-case=1. */
export function publicName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function readParameter(name: string, parameter: Parameter, values: ParameterValues): unknown {
  const given = [...new Set(values(name).filter((value) => value.trim() !== ""))];
  const refuse = (expected: string): never => {
    throw new OlimError("bad_option", `"${name}" must be ${expected}, not "${given.join(", ").slice(0, 60)}".`);
  };
  if (given.length === 0) return parameter.fallback;
  if (given.length > 1 && parameter.schema.type !== "array") refuse("given once");
  return parameter.parse(given, refuse);
}

export function readParameters<Table extends ParameterTable>(table: Table, values: ParameterValues): Parsed<Table> {
  return Object.fromEntries(
    Object.entries(table).map(([key, parameter]) => [key, readParameter(publicName(key), parameter, values)]),
  ) as Parsed<Table>;
}

/** The values that differ from their defaults, for an address. */
export function writeParameters<Table extends ParameterTable>(table: Table, values: Parsed<Table>): URLSearchParams {
  const parameters = new URLSearchParams();
  for (const [key, { fallback }] of Object.entries(table)) {
    if (values[key] === undefined || values[key] === fallback) continue;
    for (const item of [values[key]].flat()) parameters.append(publicName(key), item === true ? "1" : String(item));
  }
  return parameters;
}
