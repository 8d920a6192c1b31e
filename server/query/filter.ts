import { OlimError } from "../../indexer/errors.js";
import type { Document } from "../../indexer/store/documents.js";
import { type Catalogue, fieldKey } from "../store/catalogue.js";
import { facetOf } from "../store/facets.js";
import { parseYears, type Search } from "./request.js";

type Test = (document: Document) => boolean;

/** Where a text stands on a timeline; null if it is undated. */
export function middleYear({ yearFrom, yearTo }: Document): number | null {
  return yearFrom === null || yearTo === null ? null : Math.floor((yearFrom + yearTo) / 2);
}

export function splitWhere(condition: string): { field: string; value: string } {
  const equals = condition.indexOf("=");
  if (equals < 1)
    throw new OlimError("bad_option", `"where" must be FIELD=VALUE, such as author=Racine, not "${condition}".`);
  return { field: condition.slice(0, equals), value: condition.slice(equals + 1) };
}

/** Values of one field are alternatives; different fields must all fit. A field in `allBut` must have none of its values. */
function fieldTests(catalogue: Catalogue, where: string[], allBut: string[], notices: string[]): Test[] {
  const conditions = where.map(splitWhere);
  return [...new Set(conditions.map(({ field }) => fieldKey(field)))].map((field) => {
    const { keyOf, keysOf, values } = facetOf(catalogue, field);
    const own = conditions.filter((condition) => fieldKey(condition.field) === field);
    for (const { value } of own) if (!values.has(keyOf(value))) notices.push(`No text has "${value}" as its ${field}.`);
    const named = new Set(own.map(({ value }) => keyOf(value)));
    const isNegated = allBut.some((name) => fieldKey(name) === field);
    return (document) => keysOf(document).some((key) => named.has(key)) !== isNegated;
  });
}

/** The documents that a search is confined to, or undefined if it is not confined. */
export function filterDocuments(catalogue: Catalogue, search: Search, notices: string[] = []): Document[] | undefined {
  const { from, to, years, undated, minQuality } = search;
  // A misspelt field would turn "all but" into "only".
  for (const field of search.allBut) facetOf(catalogue, field);
  const tests = [
    ...fieldTests(catalogue, search.where, search.allBut, notices),
    ...search.cell.flatMap((cell) => fieldTests(catalogue, [cell], [], notices)),
  ];
  if (from !== undefined || to !== undefined) {
    const left = catalogue.documents.filter(
      (document) => document.yearFrom === null && tests.every((test) => test(document)),
    ).length;
    if (left > 0) notices.push(`The date filter leaves out ${left} undated ${left === 1 ? "text" : "texts"}.`);
  }
  if (from !== undefined) tests.push(({ yearTo }) => yearTo !== null && yearTo >= from);
  if (to !== undefined) tests.push(({ yearFrom }) => yearFrom !== null && yearFrom <= to);
  if (minQuality !== undefined) {
    const unknown = catalogue.documents.filter(({ quality }) => quality === null).length;
    if (unknown > 0)
      notices.push(
        `The quality filter keeps ${unknown} ${unknown === 1 ? "text" : "texts"} whose quality has not been estimated.`,
      );
    tests.push(({ quality }) => quality === null || Math.round(100 * quality) >= minQuality);
  }
  if (undated) tests.push((document) => middleYear(document) === null);
  if (years !== undefined) {
    const range = parseYears(years);
    tests.push(
      (document) => (middleYear(document) ?? -Infinity) >= range.from && (middleYear(document) ?? Infinity) <= range.to,
    );
  }
  return tests.length === 0
    ? undefined
    : catalogue.documents.filter((document) => tests.every((test) => test(document)));
}
