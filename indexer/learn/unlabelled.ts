import { OlimError } from "../errors.js";
import { decodeFile } from "../read/decode.js";
import { MAX_WORD_LENGTH } from "../spelling/edits.js";
import type { Notify } from "../spelling/pack.js";
import { DEFAULT_SETTINGS, type PackSettings } from "../spelling/settings.js";
import { formOf, plain } from "../text/fold.js";
import { wordsIn } from "../text/tokenise.js";

/** The forms of some old texts, with their counts. */
export async function countForms(paths: string[], settings: PackSettings | undefined, notify: Notify) {
  const counts = new Map<string, number>();
  for (const path of paths) {
    const words = wordsIn(
      await decodeFile(path, { warn: notify, alphabet: settings?.alphabet }),
      settings ?? DEFAULT_SETTINGS,
    );
    if (words.length === 0) throw new OlimError("bad_file", `${path} is empty. Give --text a file of old text.`);
    for (const form of words.map((word) => plain(formOf(word)))) {
      if (form.length <= MAX_WORD_LENGTH) counts.set(form, (counts.get(form) ?? 0) + 1);
    }
  }
  return counts;
}
