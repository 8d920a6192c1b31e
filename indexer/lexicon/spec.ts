import { messageOf, OlimError } from "../errors.js";
import { ROLES } from "./analysis.js";

/** The contents of lexicon.json. docs/reference/lexicons.md is its reference. */
export interface LexiconSpec {
  words: SourceSpec[];
  leaveOut?: SourceSpec;
  lemmas?: SourceSpec;
  paradigms?: SourceSpec;
  frequencies?: SourceSpec;
  fallback?: { words: SourceSpec[]; lemmas?: SourceSpec; paradigms?: SourceSpec; notice?: string };
}

export interface SourceSpec {
  format: string;
  path?: string;
  package?: string;
  debian?: { package: string; file: string; variable: string };
  encoding?: string;
  repair?: Record<string, string>;
  skipLines?: RegExp;
  skip?: RegExp;
  skipFlags?: string[];
  derivations?: string[];
  stems?: boolean;
  adds?: boolean;
  names?: boolean;
  shortestPart?: number;
  notLemmas?: RegExp;
  asFirst?: RegExp;
  asLast?: RegExp;
  notFirst?: RegExp;
  notLast?: RegExp;
  boundForms?: Record<string, string>;
  stands?: (keyof typeof ROLES)[];
  lemmaFirst?: boolean;
}

/** A source whose file is on this machine. */
export interface ResolvedSource extends SourceSpec {
  file: string;
}

/** The formats that are automata already, and need no compiling. */
const isMorphology = (format: string): boolean => format === "vfst" || format === "morfologik";

const LOCATION_FIELDS = ["format", "path", "package", "debian"];
const TEXT_FIELDS = [...LOCATION_FIELDS, "encoding", "repair", "skipLines"];

/** The formats of each role, with the fields that each takes. */
const FORMATS: Record<string, Record<string, string[]>> = {
  words: {
    hunspell: [
      ...TEXT_FIELDS,
      "skip",
      "names",
      "skipFlags",
      "derivations",
      "stems",
      "adds",
      "notLemmas",
      "shortestPart",
      "asFirst",
      "asLast",
      "notFirst",
      "notLast",
      "boundForms",
    ],
    list: [...TEXT_FIELDS, "skip", "names", "stands", "stems"],
    table: [...TEXT_FIELDS, "skip", "names", "stands", "lemmaFirst", "adds"],
    inflections: [...TEXT_FIELDS, "skip", "names", "adds"],
    lefff: [...TEXT_FIELDS, "skip"],
    collatinus: [...TEXT_FIELDS, "skip"],
    wordnet: [...LOCATION_FIELDS, "skip"],
    cspell: LOCATION_FIELDS,
    vfst: LOCATION_FIELDS,
    morfologik: LOCATION_FIELDS,
  },
  leaveOut: { list: TEXT_FIELDS },
  lemmas: { endings: TEXT_FIELDS, wordnet: LOCATION_FIELDS },
  paradigms: { paradigms: TEXT_FIELDS },
  frequencies: { list: TEXT_FIELDS, json: TEXT_FIELDS, weights: LOCATION_FIELDS },
};

const PATTERNS = ["skipLines", "skip", "notLemmas", "asFirst", "asLast", "notFirst", "notLast"];

type Fields = Record<string, unknown>;
type Check = [isValid: (value: unknown) => boolean, wanted: string];

const isText = (value: unknown) => typeof value === "string" && value !== "";
const isObject = (value: unknown): value is Fields => typeof value === "object" && !!value && !Array.isArray(value);
const TEXT_VALUE: Check = [isText, "text in quotes"];
const BOOLEAN_VALUE: Check = [(value) => typeof value === "boolean", "true or false"];
const FLAGS: Check = [(value) => Array.isArray(value) && value.every(isText), 'a list of flags, such as ["A", "B"]'];
const REPLACEMENTS: Check = [
  (value) => isObject(value) && Object.entries(value).every(([from, to]) => from && typeof to === "string"),
  'a table of replacements, such as {"ð": "š"}',
];

const CHECKS: Record<string, Check> = {
  stems: BOOLEAN_VALUE,
  adds: BOOLEAN_VALUE,
  names: BOOLEAN_VALUE,
  shortestPart: [(value) => Number.isInteger(value) && (value as number) > 0, "a number of letters"],
  stands: [
    (value) => Array.isArray(value) && value.length > 0 && value.every((role) => Object.hasOwn(ROLES, role)),
    `a list out of ${JSON.stringify(Object.keys(ROLES))}`,
  ],
  lemmaFirst: BOOLEAN_VALUE,
  skipFlags: FLAGS,
  derivations: FLAGS,
  repair: REPLACEMENTS,
  boundForms: REPLACEMENTS,
  debian: [
    (value) => isObject(value) && [value.package, value.file, value.variable].every(isText),
    'an object with "package", "file" and "variable"',
  ],
};

/** Checks parsed JSON. `file` names it in errors. */
export function parseSpec(json: unknown, file: string): LexiconSpec {
  function fail(place: string, problem: string): never {
    throw new OlimError("bad_pack", `${file}: ${place} ${problem}.`);
  }

  function fieldsOf(value: unknown, place: string, known: string[]): Fields {
    if (!isObject(value)) fail(place, "must be an object in braces");
    const unknown = Object.keys(value).find((key) => !known.includes(key));
    if (unknown !== undefined) fail(place, `has no field ${JSON.stringify(unknown)}. Use ${known.join(", ")}`);
    return value;
  }

  function sourceOf(value: unknown, place: string, role: string): SourceSpec {
    const formats = FORMATS[role];
    if (!isObject(value))
      fail(place, `must be a source, such as {"format": "${Object.keys(formats)[0]}", "path": "…"}`);
    if (typeof value.format !== "string" || !Object.hasOwn(formats, value.format)) {
      fail(`${place}.format`, `must be one of ${Object.keys(formats).join(", ")}`);
    }
    for (const [key, field] of Object.entries(fieldsOf(value, place, formats[value.format]))) {
      const [isValid, wanted] = CHECKS[key] ?? TEXT_VALUE;
      if (!isValid(field)) fail(`${place}.${key}`, `must be ${wanted}`);
    }
    const hasDefaultPath = value.package && ["hunspell", "wordnet"].includes(value.format);
    if (!value.path && !value.debian && !hasDefaultPath) fail(place, 'needs a "path" to its file');
    const source = { ...value };
    for (const key of PATTERNS.filter((key) => key in value)) {
      try {
        source[key] = new RegExp(value[key] as string, "u");
      } catch (error) {
        fail(`${place}.${key}`, `must be a regular expression (${messageOf(error)})`);
      }
    }
    return source as unknown as SourceSpec;
  }

  function wordsOf(value: unknown, place: string): SourceSpec[] {
    if (!Array.isArray(value) || value.length === 0) {
      fail(place, 'must be a list of sources, such as [{"format": "list", "path": "words.txt"}]');
    }
    const sources = value.map((source, index) => sourceOf(source, `${place}[${index}]`, "words"));
    const whole = sources.find(({ format }) => isMorphology(format));
    if (whole && sources.length > 1) fail(place, `can hold no other source beside a ${whole.format} one`);
    return sources;
  }

  const optional = (value: unknown, role: string, place = role) =>
    value === undefined ? undefined : sourceOf(value, place, role);

  function fallbackOf(value: unknown): LexiconSpec["fallback"] {
    const { words, lemmas, paradigms, notice } = fieldsOf(value, "fallback", [
      "words",
      "lemmas",
      "paradigms",
      "notice",
    ]);
    if (notice !== undefined && !isText(notice)) fail("fallback.notice", "must be text in quotes");
    return {
      words: wordsOf(words, "fallback.words"),
      lemmas: optional(lemmas, "lemmas", "fallback.lemmas"),
      paradigms: optional(paradigms, "paradigms", "fallback.paradigms"),
      notice: notice as string | undefined,
    };
  }

  const spec = fieldsOf(json, "the lexicon", ["words", "leaveOut", "lemmas", "paradigms", "frequencies", "fallback"]);
  const words = wordsOf(spec.words, "words");
  for (const field of ["leaveOut", "paradigms"])
    if (spec[field] && isMorphology(words[0].format)) fail(field, `cannot be used with ${words[0].format}`);
  return {
    words,
    leaveOut: optional(spec.leaveOut, "leaveOut"),
    lemmas: optional(spec.lemmas, "lemmas"),
    paradigms: optional(spec.paradigms, "paradigms"),
    frequencies: optional(spec.frequencies, "frequencies"),
    fallback: spec.fallback === undefined ? undefined : fallbackOf(spec.fallback),
  };
}
