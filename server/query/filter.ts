import { OlimError } from "../../indexer/errors.js";
import type { Document } from "../../indexer/store/documents.js";
import { type Catalogue, fieldKey } from "../store/catalogue.js";
import { parseYears, type Search } from "./request.js";

type Test = (document: Document) => boolean;

/** Where a text stands on a timeline; null if it is undated. */
export function middleYear({ yearFrom, yearTo }: Document): number | null {
  return yearFrom === null || yearTo === null ? null : Math.floor((yearFrom + yearTo) / 2);
}

/** Two values of a field are the same if their keys are. Files' names alone differ by case. */
export function valueKey(field: string, value: string): string {
  return fieldKey(field) === "document" ? value : fieldKey(value);
}

export function splitWhere(condition: string): { field: string; value: string } {
  const equals = condition.indexOf("=");
  if (equals < 1)
    throw new OlimError("bad_option", `"where" must be FIELD=VALUE, such as author=Racine, not "${condition}".`);
  return { field: condition.slice(0, equals), value: condition.slice(equals + 1) };
}

/** Values of one field are alternatives; different fields must all fit. */
function fieldTests(catalogue: Catalogue, where: string[], notices: string[]): Test[] {
  const conditions = where.map(splitWhere).map(({ field, value }) => ({
    field,
    value: fieldKey(field) === "document" ? catalogue.currentName(value) : value,
  }));
  return [...new Set(conditions.map(({ field }) => fieldKey(field)))].map((field) => {
    const read = catalogue.field(field);
    const own = conditions.filter((condition) => fieldKey(condition.field) === field);
    const present = new Set(catalogue.documents.map((document) => valueKey(field, read(document))));
    for (const { value } of own)
      if (!present.has(valueKey(field, value))) notices.push(`No text has "${value}" as its ${field}.`);
    const wanted = new Set(own.map(({ value }) => valueKey(field, value)));
    return (document) => wanted.has(valueKey(field, read(document)));
  });
}

/** The documents that a search is confined to, or undefined if it is not confined. */
export function filterDocuments(catalogue: Catalogue, search: Search, notices: string[] = []): Document[] | undefined {
  const { from, to, years, undated, minQuality } = search;
  const tests = [search.where, ...search.cell.map((cell) => [cell])].flatMap((where) =>
    fieldTests(catalogue, where, notices),
  );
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
