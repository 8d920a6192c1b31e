import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { messageOf, OlimError } from "../errors.js";
import { type Lexicon, NO_STATE } from "../lexicon/lexicon.js";
import { openLexicon } from "../lexicon/open-lexicon.js";
import { PACKAGE_ROOT } from "../paths.js";
import { decodeFile } from "../read/decode.js";
import { parseRules } from "./rules/parse.js";
import { emptyRuleSet, type RuleSet } from "./rules/types.js";
import { DEFAULT_SETTINGS, type PackSettings, readSettings } from "./settings.js";

export interface Pack {
  /** What `--lang` takes for it: a code, or the absolute path of a user's folder. */
  id: string;
  /** Its own folder last, after those of the packs that it extends. */
  folders: string[];
  settings: PackSettings;
  rules: RuleSet;
  lexicon: Lexicon;
  /** Changes when anything in the pack does. */
  fingerprint: string;
}

export type Notify = (message: string) => void;

const DATA = join(PACKAGE_ROOT, "data");
const isPack = (folder: string): boolean => existsSync(join(folder, "pack.json"));

/** The pack for any language that has none of its own. */
export const OTHER = "other";

const NO_DICTIONARY: Lexicon = {
  fingerprint: "",
  start: 0,
  step: () => NO_STATE,
  accepts: () => false,
  entries: () => [],
  guessLemmas: () => [],
  frequency: () => 0,
};

export const hasDictionary = ({ lexicon }: Pack): boolean => lexicon !== NO_DICTIONARY;

/** Whether there is a pack whose rules a model can build on. That for other languages, with any dictionary, has none. */
export const hasRules = (pack?: Pack): boolean =>
  pack !== undefined && (pack.folders[0] !== join(DATA, OTHER) || pack.rules.rules.length > 0);

export const isBuiltIn = (id: string): boolean => id === OTHER || builtInLanguages().includes(id);

/** The codes of the packs that are each for one language. */
export function builtInLanguages(): string[] {
  return readdirSync(DATA)
    .filter((code) => code !== OTHER && isPack(join(DATA, code)))
    .sort();
}

/** Makes a code or a folder into a pack's id. */
export function packId(language: string, from = "."): string {
  if (isBuiltIn(language.toLowerCase())) return language.toLowerCase();
  if (isPack(resolve(from, language))) return resolve(from, language);
  const codes = builtInLanguages().join(", ");
  throw new OlimError(
    "unknown_language",
    `There is no language "${language}". Use one of ${codes}, "${OTHER}" for any other, or the path of a folder that holds a pack.json.`,
  );
}

export interface PackOutline {
  folders: string[];
  settings: PackSettings;
}

/** A pack's settings alone, which are quick to read. */
export async function outlinePack(id: string, notify: Notify, extendedBy: string[] = []): Promise<PackOutline> {
  const folder = resolve(DATA, id);
  const file = join(folder, "pack.json");
  if (extendedBy.includes(folder)) throw new OlimError("bad_pack", `${file}: the pack extends itself.`);
  let written: { extends?: unknown };
  try {
    written = JSON.parse(await decodeFile(file, { warn: notify })) ?? {};
  } catch (error) {
    throw new OlimError("bad_pack", `${file} is not valid JSON: ${messageOf(error)}`);
  }
  const { extends: parent, ...own } = written;
  const base = parent
    ? await outlinePack(packId(String(parent), folder), notify, [...extendedBy, folder])
    : { folders: [], settings: { ...DEFAULT_SETTINGS, name: basename(folder) } };
  const settings = readSettings(own, base.settings, file);
  const unknown = settings.passages.match(/\S+/g)?.find((code) => !builtInLanguages().includes(code));
  if (unknown) {
    const codes = builtInLanguages().join(", ");
    throw new OlimError(
      "bad_pack",
      `${file}: "passages" names "${unknown}". Use any of ${codes}, with spaces between.`,
    );
  }
  return { folders: [...base.folders, folder], settings };
}

export async function loadPack(language: string, notify: Notify = () => {}): Promise<Pack> {
  const id = packId(language);
  const { folders, settings } = await outlinePack(id, notify);
  const rules = emptyRuleSet();
  const hash = createHash("sha1").update(JSON.stringify(settings));
  for (const folder of folders) {
    const names = readdirSync(folder).filter((name) => /^[^.].*\.rules$/.test(name));
    for (const file of names.sort().map((name) => join(folder, name))) {
      const text = await decodeFile(file, { warn: notify, alphabet: settings.alphabet });
      parseRules(text, file, rules);
      hash.update(text);
    }
    if (existsSync(join(folder, "shapes.txt"))) hash.update(readFileSync(join(folder, "shapes.txt")));
  }
  const lexiconFolder = folders.findLast((folder) => existsSync(join(folder, "lexicon.json")));
  if (!lexiconFolder && folders[0] !== join(DATA, OTHER)) {
    throw new OlimError("bad_pack", `${folders.at(-1)} needs a lexicon.json, or an "extends" in its pack.json.`);
  }
  const lexicon = lexiconFolder ? await openLexicon(lexiconFolder, { notify }) : NO_DICTIONARY;
  return { id, folders, settings, rules, lexicon, fingerprint: hash.update(lexicon.fingerprint).digest("hex") };
}
