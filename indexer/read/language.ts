import { withoutAccents } from "../text/fold.js";

/** The languages in which a sheet may name a language. */
const NAMING_LANGUAGES = ["en", "fr", "fi", "et", "pl", "de"];
/** Earlier stages of a language, which its pack reads too. */
const EARLIER_STAGES: Record<string, string> = { enm: "en", frm: "fr", fro: "fr", gmh: "de" };
const NO_LANGUAGE = /^(und|mul|mis|zxx)$/;

let codesByName: Map<string, string> | undefined;

function keyOf(name: string): string {
  return withoutAccents(name.toLowerCase()).replace(/ ?\b(keel|kieli|jezyk)\b ?/, "");
}

function listNames(): Map<string, string> {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const names = new Map<string, string>();
  for (const language of NAMING_LANGUAGES) {
    const display = new Intl.DisplayNames(language, { type: "language", fallback: "none" });
    for (const code of codes) {
      const name = display.of(code);
      if (name) names.set(keyOf(name), new Intl.Locale(code).language);
    }
  }
  return names;
}

/** The short code for a language as a header or a sheet gives it: fr, FR-ca, fre, frm, French or français. */
export function languageCode(written: string): string | undefined {
  const name = written.trim();
  const tag = /^([a-z]{2,3})(?:[-_][\w-]*)?$/i.exec(name)?.[1].toLowerCase();
  if (tag) return NO_LANGUAGE.test(tag) ? undefined : (EARLIER_STAGES[tag] ?? new Intl.Locale(tag).language);
  if (!name) return undefined;
  codesByName ??= listNames();
  return codesByName.get(keyOf(name));
}
