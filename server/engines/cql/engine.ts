import { OlimError } from "../../../indexer/errors.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import type { Document } from "../../../indexer/store/documents.js";
import { hasNear, phrasesOf } from "../../query/plan.js";
import { lacking } from "../capabilities.js";
import type { Engine, EngineSource } from "../engine.js";
import { type AttributeValues, type Concordancer, outOfDate, type RemoteCorpus } from "./concordancer.js";
import { hitSetOf } from "./hit-set.js";
import { patternOf, type TokensOfTerm } from "./pattern.js";
import { type Trace, tracer } from "./trace.js";

function storedTokens(db: Db): TokensOfTerm {
  const select = sql<string>(db, "SELECT token FROM tokens WHERE form = ?").pluck();
  return ({ form, printed }) =>
    select
      .all(form)
      .map((token) => token.split("\t"))
      .filter(([first]) => printed?.(first) ?? true);
}

/** Korp or BlackLab, which are asked in a dialect of the corpus query language. */
export function concordancerEngine(
  { db, catalogue }: EngineSource,
  remote: RemoteCorpus,
  server: Concordancer,
): Engine {
  const members = new Map(sql<[number, string]>(db, "SELECT id, member FROM documents").raw().all());
  const valuesOf = new Map<Document, AttributeValues>(
    catalogue.documents.map((document) => [document, JSON.parse(members.get(document.id) as string)]),
  );
  const byKey = new Map([...valuesOf].map(([document, values]) => [server.keyOf(values), document]));
  const documentOf = (key: string): Document => {
    const document = byKey.get(key);
    if (!document) throw outOfDate(server, remote);
    return document;
  };
  const [tokensOf, punctuation] = [storedTokens(db), new Set(remote.punctuation)];

  return {
    name: server.name,
    capabilities: {
      text: false,
      near: false,
      sample: false,
      collocates: false,
      occurrences: false,
      changeTexts: false,
      inProcess: false,
      sorts: server.sorts,
    },
    text: () => Promise.reject(lacking(server.name, "text")),
    async search(plan, { documents, signal }) {
      if (hasNear(plan)) throw lacking(server.name, "near");
      if ((await server.size(signal)) !== remote.tokens) throw outOfDate(server, remote);
      const tracers = phrasesOf(plan).map((phrase) => tracer(phrase, tokensOf, punctuation));
      const trace = (text: string): Trace => {
        const match = tracers.reduce<Trace | undefined>((traced, next) => traced ?? next(text), undefined);
        if (match) return match;
        const cause = `${server.name} found "${text.slice(0, 80)}", which was not asked for`;
        throw new OlimError("engine_failed", `${cause}. Run "olim connect" again.`);
      };
      const connection = { remote, server, documentOf, trace };
      const pattern = patternOf(plan, tokensOf);
      if (!pattern || documents?.length === 0) return hitSetOf(connection, undefined, { rows: [], truncated: false });

      const chosen = documents?.map((document) => valuesOf.get(document) as AttributeValues);
      const among = chosen && chosen.length < valuesOf.size ? { chosen, all: [...valuesOf.values()] } : undefined;
      const request = { pattern, among, signal };
      return hitSetOf(connection, request, await server.count(request, false));
    },
  };
}
