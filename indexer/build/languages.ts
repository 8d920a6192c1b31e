import { readFileSync } from "node:fs";
import { messageOf, OlimError } from "../errors.js";
import { loadNormaliser, type NormaliserChoice } from "../spelling/load.js";
import type { Normaliser } from "../spelling/normaliser.js";
import { builtInLanguages, type Notify, OTHER, packId } from "../spelling/pack.js";
import type { Db } from "../store/database.js";
import { type Dictionary, deleteDictionary } from "../store/dictionaries.js";
import { type Language, languagesOf, saveLanguage, textLanguagesOf } from "../store/languages.js";
import { normaliserOf } from "../tools/index-normaliser.js";
import { detectLanguage } from "./detect.js";
import { openDictionary, useDictionary } from "./learn-spelling.js";

/** The language that `--lang`, `--model` and `--lexicon` ask for, loaded before the index is touched. */
export interface RequestedLanguage {
  pack: string;
  normaliser: Normaliser;
  model?: Buffer;
  dictionary?: Dictionary;
}

export async function loadRequestedLanguage(
  choice: NormaliserChoice & { lexicon?: string },
  notify: Notify,
): Promise<RequestedLanguage | undefined> {
  if (choice.lexicon !== undefined) {
    if (choice.model || packId(choice.lang ?? OTHER) !== OTHER) {
      const cause = `--lexicon is for a language that has no pack and no model`;
      throw new OlimError(
        "bad_option",
        `${cause}. Give it with --lang ${OTHER}, or add the words to a pack of your own.`,
      );
    }
    const opened = await openDictionary(choice.lexicon, notify);
    return { pack: OTHER, ...opened };
  }
  if (choice.lang === undefined && !choice.model) return undefined;
  const pack = choice.lang === undefined ? undefined : packId(choice.lang);
  const normaliser = await loadNormaliser(choice, notify);
  const builtIn = builtInLanguages().find((code) => code === normaliser.pack.id);
  return { pack: pack ?? builtIn ?? "", normaliser, model: choice.model ? readFileSync(choice.model) : undefined };
}

interface UnnamedDocument {
  name: string;
  opening: string;
  /** The code that its sheet or its header gives. */
  stated?: string;
  /** The id of the language that it was indexed in before. */
  earlier?: number;
  lastResort: boolean;
  /** In a browser there is no option to give, so a text in no known language is indexed without a dictionary. */
  isUpload: boolean;
}

const isLanguage = (code: string): boolean =>
  /^[a-z]{2,3}$/.test(code) &&
  new Intl.DisplayNames("en", { type: "language", fallback: "none" }).of(code) !== undefined;

/** The languages of one run of the indexer, and the choice of one for each document. */
export class RunLanguages {
  /** How many documents were found to be in each language, by its name. */
  readonly detected = new Map<string, number>();
  /** The names of the documents that did not show their language, by that of the one that they were given. */
  readonly assumed = new Map<string, string[]>();
  private readonly db: Db;
  private readonly notify: Notify;
  private readonly requested?: RequestedLanguage;
  private readonly missing = new Set<string>();
  private readonly loaded = new Map<string, { language: Language; normaliser: Normaliser }>();

  constructor(db: Db, requested: RequestedLanguage | undefined, notify: Notify) {
    this.db = db;
    this.notify = notify;
    this.requested = requested;
    if (!requested?.model && !requested?.dictionary) return;
    const language = saveLanguage(db, requested.pack, requested.normaliser.pack.settings, requested.model);
    if (requested.dictionary) useDictionary(db, language, requested.dictionary);
    else {
      deleteDictionary(db, language.id);
      this.loaded.set(requested.pack, { language, normaliser: requested.normaliser });
    }
  }

  /** Has a pack loaded afresh when it is next opened, since the index now holds another model for it. */
  close(pack: string): void {
    this.loaded.delete(pack);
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

  /** The pack for a language's code: the index's own, if it has one, and otherwise ours. */
  packFor(code: string): string | undefined {
    const existing = languagesOf(this.db).filter((language) => language.code === code);
    const [own] = [...existing.filter(({ pack }) => pack === code), ...existing];
    return own?.pack ?? builtInLanguages().find((known) => known === code);
  }

  /** The same for a code that a text gives, which may be of a language that has no pack, or of none. */
  packForStated(code: string): string | undefined {
    return this.packFor(code) ?? (isLanguage(code) ? OTHER : undefined);
  }

  /** Opens a pack for some passages. If it cannot be had, they are read like the text around them. */
  async openGuest(pack: string): Promise<{ language: Language; normaliser: Normaliser } | undefined> {
    try {
      return await this.open(pack);
    } catch (error) {
      if (!(error instanceof OlimError)) throw error;
      this.notify(`Passages in another language are read like the rest: ${messageOf(error)}`);
      return undefined;
    }
  }

  /** The pack that the user names for a document, in the sheet or else on the command line. */
  namedPack(inSheet?: string): string | undefined {
    if (!inSheet || inSheet === this.requested?.normaliser.pack.settings.language) return this.requested?.pack;
    return this.packFor(inSheet) ?? this.requested?.pack;
  }

  /**
   * For a document with no named pack: the one that it had before, else the detected one, else the one for the language
   * that its sheet or header states. As a `lastResort`, it is taken to be in the language of all the others.
   */
  async detect({ name, opening, stated, earlier, lastResort, isUpload }: UnnamedDocument): Promise<Language> {
    const before = languagesOf(this.db).find(({ id }) => id === earlier);
    if (before) return (await this.open(before.pack)).language;
    const detected = detectLanguage(opening);
    const isOther = detected === OTHER;
    const ofStated = stated ? this.packForStated(stated) : undefined;
    // A header may state a language by default, so the text itself overrules it.
    const fits = (pack?: string): boolean => pack !== undefined && !(isOther && builtInLanguages().includes(pack));
    const pack = detected && !isOther ? this.packFor(detected) : fits(ofStated) ? ofStated : undefined;
    if (pack !== undefined) {
      const { language } = await this.open(pack);
      this.detected.set(language.name, (this.detected.get(language.name) ?? 0) + 1);
      return language;
    }
    const sole = this.soleLanguage();
    const assumed = fits(sole) ? sole : isUpload ? OTHER : undefined;
    if (!lastResort || assumed === undefined) {
      const cause = isOther ? "It is in none of the languages that Olim knows" : "Cannot tell its language";
      const advice = isOther
        ? `Give --lang ${OTHER} to search it without a dictionary`
        : `Give --lang (${builtInLanguages().join(", ")} or ${OTHER}), or a language column in the sheet`;
      throw new UnclearLanguage("unknown_language", `${cause}. ${advice}.`);
    }
    const { language } = await this.open(assumed);
    this.assumed.set(language.name, [...(this.assumed.get(language.name) ?? []), name]);
    return language;
  }

  /** The pack of the index's documents and of those being read, if they have exactly one. */
  private soleLanguage(): string | undefined {
    const packs = new Set([...textLanguagesOf(this.db).map(({ pack }) => pack), ...this.loaded.keys()]);
    return packs.size === 1 ? [...packs][0] : undefined;
  }

  /** A missing pack gives a warning here, not an error, since the run may not need that language. */
  async normaliserIfAvailable(language: Language): Promise<Normaliser | undefined> {
    try {
      return (await this.open(language.pack)).normaliser;
    } catch (error) {
      if (!(error instanceof OlimError)) throw error;
      if (!this.missing.has(language.pack))
        this.notify(`The ${language.name} readings stay as they are: ${messageOf(error)}`);
      this.missing.add(language.pack);
      return undefined;
    }
  }
}

export class UnclearLanguage extends OlimError {}
