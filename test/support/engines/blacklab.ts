import { byWords, standIn, tally } from "./stand-in.js";
import { tokenQuery } from "./token-query.js";

const fail = (status, code, message = code) => ({ status, body: { error: { code, message } } });

/** A filter as Lucene reads it: a quoted value fits any field that has its words in a row. */
function filterOf(filter = "*:*") {
  const words = (text) =>
    ` ${text
      .toLowerCase()
      .match(/[\p{L}\d]+/gu)
      ?.join(" ")} `;
  const [, negated, inside] = /^(\*:\* AND NOT \()?(.*?)$/.exec(filter);
  const clauses = [...inside.matchAll(/(\w+):\(((?:"(?:[^"\\]|\\.)*"| OR )+)\)/g)];
  if (clauses.length === 0 && filter !== "*:*") throw new SyntaxError("FILTER_SYNTAX_ERROR");
  return (fields) =>
    Boolean(negated) !==
    clauses.every(([, name, values]) =>
      values.split(" OR ").some((value) => words(fields[name] ?? "").includes(words(value))),
    );
}

/** BlackLab Server in either version of its API. Punctuation is no token, and a page has at most `pageSize` items. */
export async function blackLabStandIn(texts, settings = {}) {
  const v5 = settings.api !== 4;
  const corpus = () =>
    texts.map(({ id, text, tokens, ...others }) => {
      const found = tokens?.map((word) => [word, " ", word]) ?? [...text.matchAll(/([^\p{L}'&]*)([\p{L}'&]+)/gu)];
      const fields = Object.fromEntries(Object.entries({ pid: id, ...others }).filter(([, value]) => value));
      return { fields, punct: found.map((match) => match[1]), word: found.map((match) => match[2]) };
    });
  const page = (items, { first = 0, number = 50 }) => {
    const end = Number(first) + Math.min(Number(number), settings.pageSize ?? 7);
    return { items: items.slice(Number(first), end), hasNext: end < items.length };
  };
  const summary = ({ hits = 0, documents = 0, hasNext, stopped = false }) =>
    v5
      ? {
          resultWindow: { hasNext },
          resultsStats: { status: "finished", hits, documents, ...(stopped ? { stoppedBecauseTooMany: true } : {}) },
        }
      : {
          windowHasNext: hasNext,
          numberOfHits: hits,
          numberOfDocs: documents,
          stillCounting: false,
          stoppedRetrievingHits: stopped,
        };

  function info(_, documents) {
    const tokens = documents.reduce((sum, { word }) => sum + word.length, 0);
    const names = [...new Set(documents.flatMap(({ fields }) => Object.keys(fields)))];
    return {
      annotatedFields: {
        contents: { mainAnnotation: "word", annotations: { word: { sensitivity: "SENSITIVE_AND_INSENSITIVE" } } },
      },
      mainAnnotatedField: "contents",
      metadataFields: Object.fromEntries(names.map((name) => [name, { type: "TOKENIZED" }])),
      ...(v5 ? { pidField: "pid", count: { tokens } } : { fieldInfo: { pidField: "pid" }, tokenCount: tokens }),
    };
  }

  function docs(parameters, documents) {
    const { items, hasNext } = page(documents, parameters);
    const docInfo = ({ fields, word }) => {
      const metadata = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, [value]]));
      return v5
        ? { metadata, tokenCounts: [{ fieldName: "contents", tokens: word.length }] }
        : { ...metadata, lengthInTokens: word.length };
    };
    return {
      docs: items.map((document) => ({ docPid: document.fields.pid, docInfo: docInfo(document) })),
      summary: summary({ documents: documents.length, hasNext }),
    };
  }

  function termfreq(parameters, documents) {
    const words = documents
      .flatMap(({ word }) => word)
      .map((word) => (parameters.sensitive === "true" ? word : word.toLowerCase()));
    return { termFreq: Object.fromEntries(page(tally(words).slice(0, settings.mostWords), parameters).items) };
  }

  function hits(parameters, documents) {
    const all = documents.flatMap((document) =>
      tokenQuery(parameters.patt, "bcql")(document.word).map((hit) => ({ ...hit, document })),
    );
    const found = all.slice(0, settings.mostHits);
    const counts = { hits: found.length, stopped: found.length < all.length };
    const part = ({ punct, word }, from, to) => ({
      punct: punct.slice(Math.max(0, from), to),
      word: word.slice(Math.max(0, from), to),
    });
    if (parameters.group) {
      const propertiesOf = ({ document, start, end }) => [
        { name: "hit:contents%word:s", value: part(document, start, end).word.join(" ") },
        ...(parameters.group === "hit:word:s,field:pid" ? [{ name: "field:pid", value: document.fields.pid }] : []),
      ];
      const { items, hasNext } = page(tally(found.map(propertiesOf)), parameters);
      return {
        hitGroups: items.map(([properties, size]) => ({ properties, size })),
        summary: summary({ ...counts, hasNext }),
      };
    }
    const key = {
      hit: ({ document, start, end }) => part(document, start, end).word,
      before: ({ document, start }) => part(document, start - 5, start).word.reverse(),
      after: ({ document, end }) => part(document, end, end + 5).word,
      field: () => [],
    }[parameters.sort.split(":")[0]];
    const { items, hasNext } = page(found.sort(byWords(key)), parameters);
    const context = Number(parameters.context);
    const shown = items.map(({ document, start, end }) => ({
      docPid: document.fields.pid,
      start,
      end,
      [v5 ? "before" : "left"]: part(document, start - context, start),
      match: part(document, start, end),
      [v5 ? "after" : "right"]: part(document, end, end + context),
    }));
    return { hits: shown, summary: summary({ ...counts, hasNext }) };
  }

  const root = v5 ? "/corpora/tiny" : "/tiny";
  const ENDPOINTS = { [root]: info, [`${root}/docs`]: docs, [`${root}/termfreq`]: termfreq, [`${root}/hits`]: hits };
  return standIn(({ path, parameters, authorization }) => {
    if (parameters.outputformat !== "json") return { body: "<blacklabResponse/>" };
    if (path === "/")
      return { body: settings.api === 3 ? { indices: {} } : { apiVersion: v5 ? "5.0" : "4.0", corpora: {} } };
    if (authorization !== settings.authorization) return fail(401, "NOT_AUTHORIZED", "Unauthorized operation.");
    if (!ENDPOINTS[path]) return fail(404, "CANNOT_OPEN_INDEX", "Could not open index.");
    try {
      const fits = filterOf(parameters.filter);
      return {
        body: ENDPOINTS[path](
          parameters,
          corpus().filter(({ fields }) => fits(fields)),
        ),
      };
    } catch (error) {
      return fail(400, error.message);
    }
  });
}
