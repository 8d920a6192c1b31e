import { readFileSync } from "node:fs";
import { messageOf, OlimError } from "../errors.js";
import { loadSpeller, type SpellerChoice } from "../spelling/load.js";
import { builtInLanguages, type Notify, packId } from "../spelling/pack.js";
import type { Speller } from "../spelling/speller.js";
import { type Language, languagesOf, saveLanguage, spellerOf } from "../store/languages.js";
import type { Db } from "../store/open.js";
import { detectLanguage } from "./detect.js";

/** The language that `--lang` and `--model` ask for, loaded before the index is touched. */
export interface AskedLanguage {
  pack: string;
  speller: Speller;
  model?: Buffer;
}

export async function loadAsked(choice: SpellerChoice, notify: Notify): Promise<AskedLanguage | undefined> {
  if (choice.lang === undefined && !choice.model) return undefined;
  const pack = choice.lang === undefined ? undefined : packId(choice.lang);
  const speller = await loadSpeller(choice, notify);
  const builtIn = builtInLanguages().find((code) => code === speller.pack.id);
  return { pack: pack ?? builtIn ?? "", speller, model: choice.model ? readFileSync(choice.model) : undefined };
}

/** The languages of one run of the indexer, and the choice of one for each document. */
export class RunLanguages {
  /** How many documents were found to be in each language, by its name. */
  readonly detected = new Map<string, number>();
  private readonly db: Db;
  private readonly notify: Notify;
  private readonly asked?: AskedLanguage;
  private readonly loaded = new Map<string, { language: Language; speller: Speller }>();

  constructor(db: Db, asked: AskedLanguage | undefined, notify: Notify) {
    this.db = db;
    this.notify = notify;
    this.asked = asked;
    if (!asked?.model) return;
    this.loaded.set(asked.pack, {
      language: saveLanguage(db, asked.pack, asked.speller, asked.model),
      speller: asked.speller,
    });
  }

  async open(pack: string): Promise<{ language: Language; speller: Speller }> {
    let opened = this.loaded.get(pack);
    if (!opened) {
      const isNew = !languagesOf(this.db).some((language) => language.pack === pack);
      const speller =
        isNew && pack === this.asked?.pack ? this.asked.speller : await spellerOf(this.db, { pack }, this.notify);
      opened = { language: saveLanguage(this.db, pack, speller), speller };
      this.loaded.set(pack, opened);
    }
    return opened;
  }

  /** The pack that the user names for a document, in the sheet or else on the command line. */
  named(inSheet?: string): string | undefined {
    if (!inSheet || inSheet === this.asked?.speller.pack.settings.language) return this.asked?.pack;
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

  /** The speller of a language that this run may not need, so that a pack which is gone only draws a remark. */
  async spellerIfAtHand(language: Language): Promise<Speller | undefined> {
    try {
      return (await this.open(language.pack)).speller;
    } catch (error) {
      if (!(error instanceof OlimError)) throw error;
      this.notify(`The ${language.name} readings stay as they are: ${messageOf(error)}`);
      return undefined;
    }
  }
}

export class UnclearLanguage extends OlimError {}
