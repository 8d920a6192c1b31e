import { correctionsOf } from "../../indexer/store/corrections.js";
import { entriesOf, languageAt, languageOfForm, lemmasText, plainWords } from "../annotations/corrections.js";
import { publicCorrection } from "../annotations/corrections-file.js";
import { quoteAnchor } from "../annotations/quote.js";
import { hasDocuments } from "../query/meanings.js";
import { readAnchor, searchFor } from "../query/request.js";
import { flattened, linesOf } from "../results/lines.js";
import { reasonFor } from "../results/spellings.js";
import { openReader } from "../search/context-reader.js";
import type { Snapshot } from "../search/corpus.js";
import { runSearch } from "../search/pipeline.js";
import type { Anchor } from "../store/catalogue.js";
import type { Link, Page } from "./page.js";
import { addressOfSearch } from "./state.js";

const EXAMPLES = 6;
const MAX_LINKED_WORDS = 8;

/** For each form at an anchor, the page where its reading there can be corrected. */
export async function correctionLinks(snapshot: Snapshot, { document: name, at, width }: Anchor): Promise<Link[]> {
  const [{ catalogue }, capabilities] = [snapshot, snapshot.engine.capabilities];
  const document = catalogue.named(name);
  const [start, end] = [document.start + at, document.start + at + width];
  const reader = await openReader(snapshot, [{ start, end }], 0);
  const positions = Array.from({ length: Math.min(end - start, MAX_LINKED_WORDS) }, (_, step) => start + step);
  return positions.flatMap((position) =>
    [...reader.joinsAt(position), reader.wordAt(position)].map(({ form }) => {
      const anchor = { document: document.name, at: String(position - document.start), width: String(form.width) };
      const where = capabilities.occurrences ? anchor : { language: catalogue.languageOf(document).code };
      return { label: form.form, href: `/word?${new URLSearchParams({ form: form.form, ...where })}` };
    }),
  );
}

/** One form: its readings, to confirm, reject or add to, everywhere or at one place. */
export const wordPage: Page = async (snapshot, { values }) => {
  const { catalogue } = snapshot;
  const anchor = snapshot.engine.capabilities.occurrences ? readAnchor(values) : undefined;
  const form = plainWords(values("form")[0] ?? "");
  const document = anchor && catalogue.named(anchor.document);
  const language = languageOfForm(snapshot, form, anchor ? await languageAt(snapshot, anchor) : values("language")[0]);
  const entries = entriesOf(snapshot, form, language.code);
  const quotation = anchor && (await quoteAnchor(snapshot, anchor));
  const position = (document?.start ?? 0) + (anchor?.at ?? 0);
  const reader = anchor && (await openReader(snapshot, [{ start: position, end: position + 1 }], 0));
  const there =
    reader && [...reader.joinsAt(position), reader.wordAt(position)].find((entry) => entry.form.plain === form);

  const exact = searchFor(form.replaceAll("-", " "), {
    match: "exact",
    where: snapshot.languages.length > 1 && hasDocuments(snapshot, language) ? [`language=${language.code}`] : [],
  });
  const sort = snapshot.engine.capabilities.sorts.includes("random") ? "random" : "text";
  const examples = await linesOf(await runSearch(snapshot, { ...exact, sort }), 0, EXAMPLES);
  return {
    template: "word",
    title: form,
    form,
    lang: language.code,
    count: entries.reduce((sum, entry) => sum + entry.form.count, 0),
    place: there &&
      quotation && {
        ...anchor,
        title: document?.title,
        ...flattened({ ...quotation, hit: quotation.text }),
      },
    readings: (there && reader ? reader.inContext(there, position) : entries[0].readings).map((reading) => ({
      ...reading,
      lemma: lemmasText(reading.lemmas).replaceAll("|", ", "),
      why: reasonFor(reading),
    })),
    corrections: correctionsOf(snapshot.db)
      .filter((correction) => correction.form === form && correction.language === language.code)
      .map(publicCorrection)
      .reverse(),
    examples: examples.map((line) => ({
      ...line,
      ...flattened(line),
    })),
    allLines: addressOfSearch(exact),
  };
};
