import { readFileSync } from "node:fs";
import { messageOf, OlimError } from "../errors.js";
import { loadNormaliser, type NormaliserChoice } from "../spelling/load.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { builtInLanguages, type Notify, packId } from "../spelling/pack.js";
import type { Db } from "../store/database.js";
import { type Language, languagesOf, saveLanguage } from "../store/languages.js";
import { normaliserOf } from "../tools/index-normaliser.js";
import { detectLanguage } from "./detect.js";

/** The language that `--lang` and `--model` ask for, loaded before the index is touched. */
export interface RequestedLanguage {
  pack: string;
  normaliser: Normaliser;
  model?: Buffer;
}

export async function loadRequestedLanguage(
  choice: NormaliserChoice,
  notify: Notify,
): Promise<RequestedLanguage | undefined> {
  if (choice.lang === undefined && !choice.model) return undefined;
  const pack = choice.lang === undefined ? undefined : packId(choice.lang);
  const normaliser = await loadNormaliser(choice, notify);
  const builtIn = builtInLanguages().find((code) => code === normaliser.pack.id);
  return { pack: pack ?? builtIn ?? "", normaliser, model: choice.model ? readFileSync(choice.model) : undefined };
}

/** The languages of one run of the indexer, and the choice of one for each document. */
export class RunLanguages {
  /** How many documents were found to be in each language, by its name. */
  readonly detected = new Map<string, number>();
  private readonly db: Db;
  private readonly notify: Notify;
  private readonly requested?: RequestedLanguage;
  private readonly loaded = new Map<string, { language: Language; normaliser: Normaliser }>();

  constructor(db: Db, requested: RequestedLanguage | undefined, notify: Notify) {
    this.db = db;
    this.notify = notify;
    this.requested = requested;
    if (!requested?.model) return;
    this.loaded.set(requested.pack, {
      language: saveLanguage(db, requested.pack, requested.normaliser.pack.settings, requested.model),
      normaliser: requested.normaliser,
    });
  }

  async open(pack: string): Promise<{ language: Language; normaliser: Normaliser }> {
    let opened = this.loaded.get(pack);
    if (!opened) {
      const isNew = !languagesOf(this.db).some((language) => language.pack === pack);
      const normaliser =
        isNew && pack === this.requested?.pack
          ? this.requested.normaliser
          : await normaliserOf(this.db, { pack }, this.notify);
      opened = { language: saveLanguage(this.db, pack, normaliser.pack.settings), normaliser };
      this.loaded.set(pack, opened);
    }
    return opened;
  }

  /** The pack that the user names for a document, in the sheet or else on the command line. */
  namedPack(inSheet?: string): string | undefined {
    if (!inSheet || inSheet === this.requested?.normaliser.pack.settings.language) return this.requested?.pack;
    return builtInLanguages().includes(inSheet) ? inSheet : this.requested?.pack;
  }

  /** For a document with no named language: the one that it had before, else the detected one, else its header's. */
  async detect(opening: string, inHeader?: string, earlierLanguage?: number): Promise<Language> {
    const existing = languagesOf(this.db);
    const earlier = existing.find(({ id }) => id === earlierLanguage);
    if (earlier) return (await this.open(earlier.pack)).language;
    const code = detectLanguage(opening) ?? builtInLanguages().find((known) => known === inHeader);
    const pack = code ? (existing.find((language) => language.code === code)?.pack ?? code) : undefined;
    if (pack === undefined) {
      const codes = builtInLanguages().join(", ");
      throw new UnclearLanguage(
        "unknown_language",
        `Cannot tell its language. Give --lang (${codes}), or a language column in the sheet.`,
      );
    }
    return this.countDetected((await this.open(pack)).language);
  }

  /** The index's pack, if it has exactly one: the fallback for texts too short for detection. */
  soleLanguage(): string | undefined {
    const existing = languagesOf(this.db);
    return existing.length === 1 ? existing[0].pack : undefined;
  }

  countDetected(language: Language): Language {
    this.detected.set(language.name, (this.detected.get(language.name) ?? 0) + 1);
    return language;
  }

  /** A missing pack gives a warning here, not an error, since the run may not need that language. */
  async normaliserIfAvailable(language: Language): Promise<Normaliser | undefined> {
    try {
      return (await this.open(language.pack)).normaliser;
    } catch (error) {
      if (!(error instanceof OlimError)) throw error;
      this.notify(`The ${language.name} readings stay as they are: ${messageOf(error)}`);
      return undefined;
    }
  }
}

export class UnclearLanguage extends OlimError {}
