import { OlimError } from "../../../../indexer/errors.js";
import { chosenFields, type Inventory, type RemoteCorpus } from "../concordancer.js";
import {
  allPages,
  apiOf,
  askBlackLab,
  type BlackLabCorpus,
  type CorpusInfo,
  type Endpoint,
  hasNext,
  mainFieldOf,
  PAGE,
  required,
  type Summary,
  tokensIn,
} from "./api.js";

/** API 4 has the metadata beside the lengths, and API 5 under `metadata`. */
type DocInfo = Record<string, unknown> & {
  metadata?: Record<string, unknown>;
  lengthInTokens?: number;
  tokenCounts?: { fieldName: string; tokens?: number; tokenCount?: number }[];
};

interface DocsAnswer {
  docs: { docPid: string; docInfo: DocInfo }[];
  summary: Summary;
}

interface TermsAnswer {
  termFreq: Record<string, number>;
}

/** Olim's name for the first attribute, which is BlackLab's persistent identifier of a document. */
const PID = "pid";

function lengthOf({ lengthInTokens, tokenCounts }: DocInfo, field: string): number {
  const counts = tokenCounts?.find(({ fieldName }) => fieldName === field);
  return required(counts?.tokens ?? counts?.tokenCount ?? lengthInTokens);
}

/** A tokenised field is searched by its words, so a filter is exact only if each value is one word of its own. */
function filterKind(type: string, values: string[]): BlackLabCorpus["filters"][number] {
  const distinct = [...new Set(values)].filter(Boolean);
  if (type === "NUMERIC") return distinct.every((value) => /^\d+$/.test(value)) ? "number" : null;
  const isPlain =
    type === "UNTOKENIZED" ? (value: string) => !value.includes("; ") : (value: string) => /^[a-z\d]+$/i.test(value);
  return distinct.every(isPlain) && new Set(distinct.map((value) => value.toLowerCase())).size === distinct.length
    ? "text"
    : null;
}

function readCorpusInfo(info: CorpusInfo): {
  main: string;
  annotation: string;
  pidField?: string;
  tokens: number;
  types: Map<string, string>;
} {
  const main = mainFieldOf(info);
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
    pidField: info.pidField || undefined,
    tokens: tokensIn(info),
    types,
  };
}

/** Every token with its count. The list has no total, and past its end it starts again from the top. */
async function wordList(endpoint: Endpoint, annotation: string, documents: number): Promise<Map<string, number>> {
  const words = new Map<string, number>();
  for (let listed = -1; words.size > listed; ) {
    listed = words.size;
    const parameters = { annotation, sensitive: "true", first: String(listed), number: String(PAGE) };
    const page = await askBlackLab(endpoint, "termfreq", { parameters }, ({ termFreq }: TermsAnswer) =>
      Object.entries(termFreq),
    );
    for (const [word, count] of page) words.set(word, count);
  }
  // BlackLab closes each document with an empty token. It is listed, but is not counted in the corpus's size.
  const empty = (words.get("") ?? 0) - documents;
  if (empty > 0) words.set("", empty);
  else words.delete("");
  return words;
}

export async function blackLabInventory(
  asked: Pick<RemoteCorpus, "url" | "corpus">,
  askedFields?: string[],
): Promise<Inventory<BlackLabCorpus>> {
  const endpoint = { ...asked, api: await apiOf(asked.url) };
  const { main, annotation, pidField, tokens, types } = await askBlackLab(endpoint, "", {}, readCorpusInfo);
  const others = chosenFields([...types.keys()], askedFields).filter((name) => name !== pidField && name !== PID);

  const parameters = { waitfortotal: "true", ...(pidField ? { sort: `field:${pidField}` } : {}) };
  const documents = await allPages(endpoint, "docs", { parameters }, ({ docs, summary }: DocsAnswer) => ({
    items: docs.map(({ docPid, docInfo }) => ({
      values: [String(docPid), ...others.map((name) => [(docInfo.metadata ?? docInfo)[name] ?? []].flat().join("; "))],
      tokens: lengthOf(docInfo, main),
    })),
    more: hasNext(summary),
  }));
  const words = await wordList(endpoint, annotation, documents.length);

  const filters = others.map((name, at) =>
    filterKind(
      types.get(name) as string,
      documents.map(({ values }) => values[at + 1]),
    ),
  );
  return {
    remote: {
      ...endpoint,
      annotation,
      pidField,
      hasEmptyTokens: words.has(""),
      attributes: [pidField ?? PID, ...others],
      filters: [pidField ? "text" : null, ...filters],
      tokens,
      punctuation: [],
    },
    fields: [PID, ...others],
    identifier: PID,
    documents,
    words,
    remarks: [],
  };
}
