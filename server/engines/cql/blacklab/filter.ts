import { OlimError } from "../../../../indexer/errors.js";
import type { PatternRequest } from "../concordancer.js";
import { type Condition, conditionsFor } from "../conditions.js";
import { askBlackLab, type BlackLabSite, NAME, type Summary } from "./api.js";

type Among = NonNullable<PatternRequest["among"]>;

/** Lucene refuses a query of more than 1,024 clauses. */
const MAX_VALUES = 1000;

const sizeOf = (conditions: Condition[]): number => conditions.reduce((sum, { values }) => sum + values.length, 0);

function clause({ attributes, filters }: BlackLabSite, { attribute, values }: Condition): string {
  const written = values.map((value) =>
    filters[attribute] === "number" ? `[${value} TO ${value}]` : `"${value.replace(/["\\]/g, "\\$&")}"`,
  );
  return `${attributes[attribute].replace(/\W/g, "\\$&")}:(${written.join(" OR ")})`;
}

/** The chosen documents in Lucene's syntax, or all but the others if that is the shorter way. */
function luceneFor(site: BlackLabSite, { chosen, all }: Among): string | undefined {
  const taken = new Set(chosen);
  const ways = [chosen, all.filter((values) => !taken.has(values))].flatMap((documents, negated) => {
    // A missing value cannot be asked for.
    const usable = [...site.attributes.keys()].filter(
      (at) => site.filters[at] && documents.every((values) => values[at] !== ""),
    );
    const conditions = conditionsFor({ chosen: documents, all }, usable);
    return conditions && sizeOf(conditions) <= MAX_VALUES ? [{ conditions, negated }] : [];
  });
  const [best] = ways.sort((a, b) => sizeOf(a.conditions) - sizeOf(b.conditions));
  const query = best?.conditions.map((condition) => clause(site, condition)).join(" AND ");
  return best?.negated ? `*:* AND NOT (${query})` : query;
}

/** A filter, which the server has shown to take as many documents as it should. */
export async function filterFor(site: BlackLabSite, among: Among, signal?: AbortSignal): Promise<string> {
  const filter = luceneFor(site, among);
  const taken = (): Promise<number | undefined> =>
    askBlackLab(
      site,
      "docs",
      { parameters: { filter: filter as string, number: "0", waitfortotal: "true" }, signal },
      ({ summary }: { summary: Summary }) => summary.resultsStats?.documents ?? summary.numberOfDocs,
    );
  if (filter && (await taken()) === among.chosen.length) return filter;
  throw new OlimError(
    "unsupported",
    `${NAME} cannot be told to search just these ${among.chosen.length} texts. Choose them by another field.`,
  );
}
