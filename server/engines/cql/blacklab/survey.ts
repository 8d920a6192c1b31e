import { OlimError } from "../../../../indexer/errors.js";
import { chosenFields, type Site, type Survey } from "../concordancer.js";
import {
  allPages,
  apiOf,
  askBlackLab,
  type BlackLabSite,
  type CorpusInfo,
  hasNext,
  type Summary,
  tokensIn,
} from "./api.js";

/** Version 4 has the metadata beside the lengths, and version 5 under `metadata`. */
type DocInfo = Record<string, unknown> & {
  metadata?: Record<string, unknown>;
  lengthInTokens?: number;
  tokenCounts?: { fieldName: string; tokens?: number; tokenCount?: number }[];
};

interface DocsAnswer {
  docs: { docPid: string; docInfo: DocInfo }[];
  summary: Summary;
}

/** Stands first among the attributes, for what BlackLab calls a document. */
const PID = "pid";

function lengthOf({ lengthInTokens, tokenCounts }: DocInfo, field: string): number {
  const own = tokenCounts?.find(({ fieldName }) => fieldName === field);
  return (own?.tokens ?? own?.tokenCount ?? (lengthInTokens as number)).valueOf();
}

/** A tokenised field is searched by its words, so a filter is exact only if each value is one word of its own. */
function filterFor(type: string, values: string[]): BlackLabSite["filters"][number] {
  const distinct = [...new Set(values)].filter(Boolean);
  if (type === "NUMERIC") return distinct.every((value) => /^\d+$/.test(value)) ? "number" : null;
  const isPlain =
    type === "UNTOKENIZED" ? (value: string) => !value.includes("; ") : (value: string) => /^[a-z\d]+$/i.test(value);
  return distinct.every(isPlain) && new Set(distinct.map((value) => value.toLowerCase())).size === distinct.length
    ? "text"
    : null;
}

function outline(info: CorpusInfo): {
  main: string;
  annotation: string;
  pidField?: string;
  tokens: number;
  types: Map<string, string>;
} {
  const main = info.mainAnnotatedField ?? Object.keys(info.annotatedFields)[0];
  const { mainAnnotation: annotation, annotations } = info.annotatedFields[main];
  if (annotations[annotation].sensitivity === "ONLY_INSENSITIVE") {
    throw new OlimError(
      "engine_failed",
      `The corpus has "${annotation}" only without its accents and capitals, so Olim cannot tell its spellings apart.`,
    );
  }
  const types = new Map(Object.entries(info.metadataFields).map(([name, { type }]) => [name, type]));
  return {
    main,
    annotation,
    pidField: info.pidField || info.fieldInfo?.pidField || undefined,
    tokens: tokensIn(info),
    types,
  };
}

export async function surveyBlackLab(
  asked: Pick<Site, "url" | "corpus">,
  askedFields?: string[],
): Promise<Survey<BlackLabSite>> {
  const place = { ...asked, api: await apiOf(asked.url) };
  const { main, annotation, pidField, tokens, types } = await askBlackLab(place, "", {}, outline);
  const others = chosenFields([...types.keys()], askedFields).filter((name) => name !== pidField && name !== PID);

  const parameters = { waitfortotal: "true", ...(pidField ? { sort: `field:${pidField}` } : {}) };
  const documents = await allPages(place, "docs", { parameters }, ({ docs, summary }: DocsAnswer) => ({
    items: docs.map(({ docPid, docInfo }) => ({
      values: [String(docPid), ...others.map((name) => [(docInfo.metadata ?? docInfo)[name] ?? []].flat().join("; "))],
      tokens: lengthOf(docInfo, main),
    })),
    more: hasNext(summary),
  }));
  // The list has no total, and ends only with an empty page.
  const words = await allPages(
    place,
    "termfreq",
    { parameters: { annotation, sensitive: "true" } },
    ({ termFreq }: { termFreq: Record<string, number> }) => {
      const items = Object.entries(termFreq);
      return { items, more: items.length > 0 };
    },
  );

  const filters = others.map((name, at) =>
    filterFor(
      types.get(name) as string,
      documents.map(({ values }) => values[at + 1]),
    ),
  );
  return {
    site: {
      ...place,
      annotation,
      pidField,
      attributes: [pidField ?? PID, ...others],
      filters: [pidField ? "text" : null, ...filters],
      tokens,
      punctuation: [],
    },
    fields: [PID, ...others],
    identifier: PID,
    documents,
    words: new Map(words),
    remarks: [],
  };
}
