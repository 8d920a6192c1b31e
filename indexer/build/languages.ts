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
export interface AskedLanguage {
  pack: string;
  normaliser: Normaliser;
  model?: Buffer;
}

export async function loadAsked(choice: NormaliserChoice, notify: Notify): Promise<AskedLanguage | undefined> {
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
  private readonly asked?: AskedLanguage;
  private readonly loaded = new Map<string, { language: Language; normaliser: Normaliser }>();

  constructor(db: Db, asked: AskedLanguage | undefined, notify: Notify) {
    this.db = db;
    this.notify = notify;
    this.asked = asked;
    if (!asked?.model) return;
    this.loaded.set(asked.pack, {
      language: saveLanguage(db, asked.pack, asked.normaliser.pack.settings, asked.model),
      normaliser: asked.normaliser,
    });
  }

  async open(pack: string): Promise<{ language: Language; normaliser: Normaliser }> {
    let opened = this.loaded.get(pack);
    if (!opened) {
      const isNew = !languagesOf(this.db).some((language) => language.pack === pack);
      const normaliser =
        isNew && pack === this.asked?.pack ? this.asked.normaliser : await normaliserOf(this.db, { pack }, this.notify);
      opened = { language: saveLanguage(this.db, pack, normaliser.pack.settings), normaliser };
      this.loaded.set(pack, opened);
    }
    return opened;
  }

  /** The pack that the user names for a document, in the sheet or else on the command line. */
  named(inSheet?: string): string | undefined {
    if (!inSheet || inSheet === this.asked?.normaliser.pack.settings.language) return this.asked?.pack;
    return builtInLanguages().includes(inSheet) ? inSheet : this.asked?.pack;
  }

  /** For a document whose language nobody named: its header's, or what it had before, or what its words show. */
  async find(opening: string, inHeader?: string, before?: number): Promise<Language> {
    const existing = languagesOf(this.db);
    const earlier = existing.find(({ id }) => id === before);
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
    return this.count((await this.open(pack)).language);
  }

  /** The one language of everything else in the index, for texts too short to show their own. */
  only(): string | undefined {
    const existing = languagesOf(this.db);
    return existing.length === 1 ? existing[0].pack : undefined;
  }

  count(language: Language): Language {
    this.detected.set(language.name, (this.detected.get(language.name) ?? 0) + 1);
    return language;
  }

  /** The normaliser of a language that this run may not need, so that a pack which is gone only draws a remark. */
  async normaliserIfAtHand(language: Language): Promise<Normaliser | undefined> {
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
