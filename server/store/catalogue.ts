import { OlimError } from "../../indexer/errors.js";
import { firstAtLeast } from "../../indexer/sorted.js";
import type { Span } from "../../indexer/span.js";
import type { Db } from "../../indexer/store/database.js";
import { type Document, documentsOf } from "../../indexer/store/documents.js";
import type { Language } from "../../indexer/store/languages.js";
import { formerNames } from "../../indexer/store/renames.js";

/** An index's documents and what is known of them. */
export interface Catalogue {
  /** In the order of their positions. */
  documents: Document[];
  /** In text order: by name, with M2 before M10. */
  inTextOrder: Document[];
  /** The fields that come from sheets and headers. */
  extraFields: string[];
  documentAt(position: number): Document;
  /** Also by a name that it had before its file was renamed. */
  named(name: string): Document;
  /** The name that a document has now, or the same name if none has had it. */
  currentName(name: string): string;
  anchorOf(span: Span): Anchor;
  spanOf(anchor: Anchor): Span;
  languageOf(document: Document): Language;
  /** Reads a field, named in any case, from a document. */
  field(name: string): (document: Document) => string;
}

/** A span as links and forms name it: by its document's name, so that it outlives other changes to the index. */
export interface Anchor {
  document: string;
  /** Words from the document's start. */
  at: number;
  width: number;
}

export const NATURAL_ORDER: Intl.Collator = new Intl.Collator("en", { numeric: true });

/** Field names and values are the same whatever their case, normal form and outer spaces. */
export function fieldKey(text: string): string {
  return text.trim().normalize("NFC").toLowerCase();
}

export function catalogueOf(db: Db, languages: Language[]): Catalogue {
  const documents = documentsOf(db);
  const ends = documents.map(({ end }) => end);
  const byName = new Map(documents.map((document) => [document.name, document]));
  const languageOf = (document: Document): Language => languages.find(({ id }) => id === document.language) as Language;

  const builtIn = new Map<string, (document: Document) => string>([
    ["document", ({ name }) => name],
    ["title", ({ title }) => title],
    ["author", ({ author }) => author],
    ["date", ({ date }) => date],
    ["language", (document) => languageOf(document).code],
  ]);
  const written = [...new Set(documents.flatMap(({ fields }) => Object.keys(fields)))];
  const extraFields = [...new Map(written.map((name) => [fieldKey(name), name]))]
    .filter(([key]) => !builtIn.has(key))
    .map(([, name]) => name);

  const field = (name: string): ((document: Document) => string) => {
    const known = builtIn.get(fieldKey(name));
    if (known) return known;
    const names = written.filter((other) => fieldKey(other) === fieldKey(name));
    if (names.length > 0) return ({ fields }) => names.map((key) => fields[key]).find(Boolean) ?? "";
    const all = [...builtIn.keys(), ...extraFields].join(", ");
    throw new OlimError("bad_option", `The texts have no field "${name}". They have: ${all}.`);
  };

  const renamed = formerNames(db);
  const currentName = (name: string): string => {
    const spellings = [name, name.normalize("NFC"), name.normalize("NFD")];
    return (
      [...spellings, ...spellings.map((spelling) => renamed.get(spelling) ?? spelling)].find((spelling) =>
        byName.has(spelling),
      ) ?? name
    );
  };

  const named = (name: string): Document => {
    const document = byName.get(currentName(name));
    if (!document)
      throw new OlimError("not_found", `There is no document "${name}". It may have been removed or renamed.`);
    return document;
  };

  const documentAt = (position: number): Document => documents[firstAtLeast(ends, position + 1)];

  return {
    documents,
    inTextOrder: documents.toSorted((a, b) => NATURAL_ORDER.compare(a.name, b.name) || a.start - b.start),
    extraFields,
    documentAt,
    anchorOf({ start, end }) {
      const document = documentAt(start);
      return { document: document.name, at: start - document.start, width: end - start };
    },
    spanOf({ document, at, width }) {
      const start = named(document).start + at;
      return { start, end: start + width };
    },
    named,
    currentName,
    languageOf,
    field,
  };
}

/** The sample's sheets say this of every piece, so that it shows in exports too. */
export function isSample({ fields }: Document): boolean {
  return fields.provenance === "made for demonstration; not a source";
}
