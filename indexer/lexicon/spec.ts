import { messageOf, OlimError } from "../errors.js";

/** The contents of lexicon.json. docs/lexicons.md is its reference. */
export interface LexiconSpec {
  words: Source[];
  leaveOut?: Source;
  lemmas?: Source;
  frequencies?: Source;
  fallback?: { words: Source[]; lemmas?: Source; notice?: string };
}

export interface Source {
  format: string;
  path?: string;
  package?: string;
  debian?: { package: string; file: string; variable: string };
  encoding?: string;
  repair?: Record<string, string>;
  skip?: RegExp;
  skipFlags?: string[];
  stems?: boolean;
  lemmaFirst?: boolean;
}

const PLACE = ["format", "path", "package", "debian"];
const TEXT = [...PLACE, "encoding", "repair"];

/** The formats of each role, with the fields that each takes. */
const FORMATS: Record<string, Record<string, string[]>> = {
  words: {
    hunspell: [...TEXT, "skip", "skipFlags", "stems"],
    list: [...TEXT, "skip"],
    table: [...TEXT, "skip", "lemmaFirst"],
    lefff: [...TEXT, "skip"],
  },
  leaveOut: { list: TEXT },
  lemmas: { endings: TEXT, wordnet: PLACE },
  frequencies: { list: TEXT, json: TEXT },
};

type Fields = Record<string, unknown>;
type Check = [isValid: (value: unknown) => boolean, wanted: string];

const isText = (value: unknown) => typeof value === "string" && value !== "";
const isObject = (value: unknown): value is Fields => typeof value === "object" && !!value && !Array.isArray(value);
const TEXT_VALUE: Check = [isText, "text in quotes"];
const SWITCH: Check = [(value) => typeof value === "boolean", "true or false"];

const CHECKS: Record<string, Check> = {
  stems: SWITCH,
  lemmaFirst: SWITCH,
  skipFlags: [(value) => Array.isArray(value) && value.every(isText), 'a list of flags, such as ["A", "B"]'],
  repair: [
    (value) => isObject(value) && Object.entries(value).every(([from, to]) => from && typeof to === "string"),
    'a table of replacements, such as {"ð": "š"}',
  ],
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

  function sourceOf(value: unknown, place: string, role: string): Source {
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
    const hasUsualPath = value.package && ["hunspell", "wordnet"].includes(value.format);
    if (!value.path && !value.debian && !hasUsualPath) fail(place, 'needs a "path" to its file');
    try {
      return { ...value, skip: value.skip && new RegExp(value.skip as string, "u") } as Source;
    } catch (error) {
      fail(`${place}.skip`, `must be a regular expression (${messageOf(error)})`);
    }
  }

  function wordsOf(value: unknown, place: string): Source[] {
    if (!Array.isArray(value) || value.length === 0) {
      fail(place, 'must be a list of sources, such as [{"format": "list", "path": "words.txt"}]');
    }
    return value.map((source, index) => sourceOf(source, `${place}[${index}]`, "words"));
  }

  const optional = (value: unknown, role: string, place = role) =>
    value === undefined ? undefined : sourceOf(value, place, role);

  function fallbackOf(value: unknown): LexiconSpec["fallback"] {
    const { words, lemmas, notice } = fieldsOf(value, "fallback", ["words", "lemmas", "notice"]);
    if (notice !== undefined && !isText(notice)) fail("fallback.notice", "must be text in quotes");
    return {
      words: wordsOf(words, "fallback.words"),
      lemmas: optional(lemmas, "lemmas", "fallback.lemmas"),
      notice: notice as string | undefined,
    };
  }

  const spec = fieldsOf(json, "the lexicon", ["words", "leaveOut", "lemmas", "frequencies", "fallback"]);
  return {
    words: wordsOf(spec.words, "words"),
    leaveOut: optional(spec.leaveOut, "leaveOut"),
    lemmas: optional(spec.lemmas, "lemmas"),
    frequencies: optional(spec.frequencies, "frequencies"),
    fallback: spec.fallback === undefined ? undefined : fallbackOf(spec.fallback),
  };
}
