import { OlimError } from "../../../indexer/errors.js";
import { parseDate } from "../../../indexer/text/dates.js";
import type { Metadata } from "../../../indexer/text/document.js";
import type { Inventory, RemoteCorpus } from "../../engines/cql/concordancer.js";

export interface Described {
  name: string;
  metadata: Metadata;
}

/** The likeliest names first. */
const DATE_NAMES = [/^date$/i, /^year$/i, /^(date|year)_?from$/i, /year|date/i];

/** Korp writes 1590-01-31 as 15900131. */
const yearOf = (value: string): string => (/^\d{8}$/.test(value) ? value.slice(0, 4) : value);

/** Reads a document's date from a field, or from a pair such as "datefrom" and "dateto". */
function dateReader(fields: string[], field: string): (values: string[]) => string {
  const [from, to] = [field, field.replace(/from$/i, "to")].map((name) =>
    fields.findIndex((other) => other.toLowerCase() === name.toLowerCase()),
  );
  return (values) => [...new Set([values[from], values[to]].filter(Boolean).map(yearOf))].join("–");
}

/** The field that dates the most documents, unless the user has named one. */
export function dateField({ fields, documents }: Inventory<RemoteCorpus>, asked?: string): string | undefined {
  if (asked !== undefined) {
    const field = fields.find((name) => [name, `text_${name}`].includes(asked));
    if (field) return field;
    throw new OlimError("bad_option", `The corpus has no field "${asked}" for --date. It has: ${fields.join(", ")}.`);
  }
  const candidates = DATE_NAMES.flatMap((pattern) => fields.filter((name) => pattern.test(name))).map((field) => {
    const read = dateReader(fields, field);
    return { field, dated: documents.filter(({ values }) => parseDate(read(values))).length };
  });
  return candidates.filter(({ dated }) => dated > 0).sort((a, b) => b.dated - a.dated)[0]?.field;
}

export function describeAll(
  { remote, fields, identifier, documents }: Inventory<RemoteCorpus>,
  dateFrom?: string,
): Described[] {
  const dateOf = dateFrom === undefined ? () => "" : dateReader(fields, dateFrom);
  const taken = new Set<string>();
  const width = String(documents.length).length;
  return documents.map(({ values }, at) => {
    const named = (pattern: RegExp): string => values[fields.findIndex((field) => pattern.test(field))] ?? "";
    const baseName =
      values[fields.indexOf(identifier as string)] || `${remote.corpus} ${String(at + 1).padStart(width, "0")}`;
    let name = baseName;
    for (let copy = 2; taken.has(name); copy++) name = `${baseName} (${copy})`;
    taken.add(name);
    const others = fields
      .map((field, place) => [field, values[place]])
      .filter(([field]) => field !== identifier && !/^(title|author|date)$/i.test(field));
    const metadata = {
      title: named(/^title$/i) || name,
      author: named(/^authors?$/i),
      date: dateOf(values),
      fields: Object.fromEntries(others),
    };
    return { name, metadata };
  });
}
