import { OlimError } from "../../../../indexer/errors.js";
import type { PatternRequest } from "../concordancer.js";
import { type Condition, conditionsFor } from "../conditions.js";
import { askBlackLab, type BlackLabCorpus, NAME, type Summary } from "./api.js";

type Selection = NonNullable<PatternRequest["among"]>;

/** BlackLab allows 100,000 clauses, but Tomcat by default takes a form of only 2 MB. */
const MAX_VALUES = 10_000;

const countValues = (conditions: Condition[]): number => conditions.reduce((sum, { values }) => sum + values.length, 0);

function clause({ attributes, filters }: BlackLabCorpus, { attribute, values }: Condition): string {
  const terms = values.map((value) =>
    filters[attribute] === "number" ? `[${value} TO ${value}]` : `"${value.replace(/["\\]/g, "\\$&")}"`,
  );
  return `${attributes[attribute].replace(/\W/g, "\\$&")}:(${terms.join(" OR ")})`;
}

/** A Lucene query for the chosen documents. It names them, or negates the rest if that takes fewer values. */
function toLucene(remote: BlackLabCorpus, { chosen, all }: Selection): string | undefined {
  const chosenSet = new Set(chosen);
  const candidates = [chosen, all.filter((values) => !chosenSet.has(values))].flatMap((documents, negated) => {
    // A missing value cannot be asked for.
    const usable = [...remote.attributes.keys()].filter(
      (at) => remote.filters[at] && documents.every((values) => values[at] !== ""),
    );
    const conditions = conditionsFor({ chosen: documents, all }, usable);
    return conditions && countValues(conditions) <= MAX_VALUES ? [{ conditions, negated }] : [];
  });
  const [best] = candidates.sort((a, b) => countValues(a.conditions) - countValues(b.conditions));
  const query = best?.conditions.map((condition) => clause(remote, condition)).join(" AND ");
  return best?.negated ? `*:* AND NOT (${query})` : query;
}

/** The server's analyser may make a filter match more than was meant, so its count of documents is checked first. */
export async function filterFor(remote: BlackLabCorpus, selection: Selection, signal?: AbortSignal): Promise<string> {
  const filter = toLucene(remote, selection);
  const countMatching = (): Promise<number | undefined> =>
    askBlackLab(
      remote,
      "docs",
      { parameters: { filter: filter as string, number: "0", waitfortotal: "true" }, signal },
      ({ summary }: { summary: Summary }) => summary.resultsStats?.documents ?? summary.numberOfDocs,
    );
  if (filter && (await countMatching()) === selection.chosen.length) return filter;
  throw new OlimError(
    "unsupported",
    `${NAME} cannot be told to search just these ${selection.chosen.length} texts. Choose them by another field.`,
  );
}
