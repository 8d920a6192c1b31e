import { OlimError } from "../../../../indexer/errors.js";
import { chosenFields, type Inventory, type RemoteCorpus } from "../concordancer.js";
import { askKorp, type CorpusInfo, type CountAnswer, type KorpCorpus, sharedAttributes, valuesIn } from "./api.js";

const STRUCTURE = "text";
const PREFIX = `${STRUCTURE}_`;

/** Korp has no list of texts. Tokens are counted by their texts' attributes, so texts that agree in all are one document. */
async function documentsOf(remote: KorpCorpus): Promise<Inventory<KorpCorpus>["documents"]> {
  if (remote.attributes.length === 0) return [{ values: [], tokens: remote.tokens }];
  const parameters = { cqp: "[]", group_by_struct: remote.attributes.join(",") };
  return askKorp(remote, "count", { parameters }, ({ combined }: CountAnswer) => {
    const tokens = new Map<string, number>();
    for (const { value, absolute } of combined.rows) {
      const key = JSON.stringify(valuesIn(remote.attributes, value));
      tokens.set(key, absolute + (tokens.get(key) ?? 0));
    }
    return [...tokens.keys()].sort().map((key) => ({ values: JSON.parse(key), tokens: tokens.get(key) as number }));
  });
}

export async function korpInventory(
  asked: Pick<RemoteCorpus, "url" | "corpus">,
  askedFields?: string[],
): Promise<Inventory<KorpCorpus>> {
  if (!/^[\w-]+(,[\w-]+)*$/.test(asked.corpus)) {
    throw new OlimError("bad_option", "--corpus must be the id of a Korp corpus, or several with commas between.");
  }
  const endpoint = { url: asked.url, corpus: asked.corpus.toUpperCase() };
  const { shared, all, tokens } = await askKorp(endpoint, "corpus_info", {}, (info: CorpusInfo) => ({
    shared: sharedAttributes(info),
    all: Object.values(info.corpora).flatMap(({ attrs }) => attrs.s),
    tokens: Number(info.total_size),
  }));
  if (!shared.includes(STRUCTURE)) {
    throw new OlimError(
      "engine_failed",
      `${endpoint.corpus} has no structure "${STRUCTURE}" to tell its texts apart. Choose another corpus.`,
    );
  }
  const fieldNames = (names: string[]): string[] =>
    [...new Set(names)].filter((name) => name.startsWith(PREFIX)).map((name) => name.slice(PREFIX.length));
  const fields = chosenFields(
    fieldNames(shared),
    askedFields?.map((name) => name.replace(new RegExp(`^${PREFIX}`), "")),
  );
  const unshared = fieldNames(all).filter((name) => !shared.includes(PREFIX + name));
  const remote = {
    ...endpoint,
    structure: STRUCTURE,
    attributes: fields.map((name) => PREFIX + name),
    tokens,
    punctuation: [],
  };

  const parameters = { attr: "word", count: "true", per_corpus: "false" };
  const words = await askKorp(
    remote,
    "attr_values",
    { parameters },
    (answer: { combined: { word: Record<string, number> } }) => new Map(Object.entries(answer.combined.word)),
  );
  return {
    remote,
    fields,
    identifier: fields.find((name) => /^_?id$/.test(name)),
    documents: await documentsOf(remote),
    words,
    remarks:
      unshared.length > 0
        ? [`These fields are left out, as some of the corpora lack them: ${unshared.join(", ")}.`]
        : [],
  };
}
