import type { Document } from "../../indexer/store/documents.js";
import { placeKey, placeName } from "../../indexer/text/place-name.js";
import { type Catalogue, fieldKey } from "./catalogue.js";
import { roleOf } from "./field-roles.js";

/** Named sets are filtered and counted as a field of this name, in which a text may have several values. */
export const SET_FIELD = "set";

/** A field as filters and charts see it: values that are the same thing share a key. */
export interface Facet {
  keyOf(value: string): string;
  /** The key of the empty value, if the document has none. */
  keysOf(document: Document): string[];
  /** Each key that some document has, with the commonest way of writing it. */
  values: Map<string, string>;
}

function valuesReader(catalogue: Catalogue, field: string): (document: Document) => string[] {
  if (fieldKey(field) !== SET_FIELD) {
    const read = catalogue.field(field);
    return (document) => [read(document)];
  }
  const hasColumn = catalogue.extraFields.some((name) => fieldKey(name) === SET_FIELD);
  const column = hasColumn ? catalogue.field(field) : () => "";
  return (document) => {
    const values = [column(document), ...document.sets].filter(Boolean);
    return values.length > 0 ? values : [""];
  };
}

function buildFacet(catalogue: Catalogue, field: string): Facet {
  const isPlace = roleOf(field) === "place";
  // Files' names alone differ by case.
  const keyOf = fieldKey(field) === "document" ? catalogue.currentName : isPlace ? placeKey : fieldKey;
  const read = valuesReader(catalogue, field);
  const keys = new Map<Document, string[]>();
  const written = new Map<string, Map<string, number>>();
  for (const document of catalogue.documents) {
    const own = new Map(read(document).map((value) => [keyOf(value), isPlace ? placeName(value) : value]));
    keys.set(document, [...own.keys()]);
    for (const [key, value] of own) {
      const counts = written.get(key) ?? new Map<string, number>();
      written.set(key, counts.set(value, (counts.get(value) ?? 0) + 1));
    }
  }
  const commonest = (counts: Map<string, number>): string => [...counts].sort((a, b) => b[1] - a[1])[0][0];
  return {
    keyOf,
    keysOf: (document) => keys.get(document) ?? [],
    values: new Map([...written].map(([key, counts]) => [key, commonest(counts)])),
  };
}

const facets = new WeakMap<Catalogue, Map<string, Facet>>();

export function facetOf(catalogue: Catalogue, field: string): Facet {
  const known = facets.get(catalogue) ?? new Map<string, Facet>();
  const facet = known.get(fieldKey(field)) ?? buildFacet(catalogue, field);
  facets.set(catalogue, known.set(fieldKey(field), facet));
  return facet;
}
