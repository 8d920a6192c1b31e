import { hasUntaughtTexts } from "../../indexer/build/language-remarks.js";
import { OTHER, outlinePack } from "../../indexer/spelling/pack.js";
import type { Language } from "../../indexer/store/languages.js";
import { sampleLanguages } from "../ingest/sample.js";
import { hasDocuments } from "../query/meanings.js";
import type { Snapshot } from "../search/corpus.js";

const listOf = (languages: Language[]): string =>
  new Intl.ListFormat("en-GB").format(languages.map(({ pack, name }) => (pack === OTHER ? name.toLowerCase() : name)));

/** The languages of the texts and of their foreign passages, as a sentence names them. */
export function languagesInWords(snapshot: Snapshot): { languages: string; guests: string; isUntaught: boolean } {
  const ofTexts = snapshot.languages.filter((language) => hasDocuments(snapshot, language));
  return {
    languages: listOf(ofTexts),
    guests: listOf(snapshot.languages.filter((language) => !ofTexts.includes(language))),
    isUntaught: hasUntaughtTexts(snapshot.db),
  };
}

/** The languages that have a sample and no text in the index. */
export async function furtherSamples(snapshot: Snapshot): Promise<{ pack: string; name: string }[]> {
  const present = snapshot.languages.filter((language) => hasDocuments(snapshot, language)).map(({ pack }) => pack);
  const choices = await Promise.all(
    sampleLanguages()
      .filter((pack) => !present.includes(pack))
      .map(async (pack) => ({ pack, name: (await outlinePack(pack, () => {})).settings.name })),
  );
  return choices.sort((a, b) => a.name.localeCompare(b.name, "en"));
}
