/** A stand-in for BlackLab Server. Java files that are named are in its source at 4.0.0. */
import { byWords, standIn, tally } from "./stand-in.js";
import { tokenQuery } from "./token-query.js";

/** BLSConfigParameters.java */
const MAX_CONTEXT = 200;
/** BlackLabIndexAbstract.java raises Lucene's limit to this. */
const MAX_CLAUSES = 100_000;

const failure = (status, code, message) => ({ status, body: { error: { code, message, info: {} } } });

/** A filter as Lucene reads it on tokenised fields: a quoted value fits any field that has its words in a row. */
function compileFilter(filter = "*:*") {
  const words = (text) => ` ${(text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join(" ")} `;
  const [, negated, inside] = /^(\*:\* AND NOT \()?(.*?)$/.exec(filter);
  const clauses = [...inside.matchAll(/(\w+):\(((?:"(?:[^"\\]|\\.)*"| OR )+)\)/g)].map(([, name, values]) => ({
    name,
    phrases: values.split(" OR ").map(words),
  }));
  if ((clauses.length === 0 && filter !== "*:*") || clauses.some(({ phrases }) => phrases.length > MAX_CLAUSES))
    return undefined;
  return (fields) =>
    Boolean(negated) !==
    clauses.every(({ name, phrases }) => {
      const value = words(fields[name] ?? "");
      return phrases.some((phrase) => value.includes(phrase));
    });
}

/** Every document ends with an empty closing token, which no query matches (BlackLabIndexAbstract.java). */
function indexed({ id, text, tokens, ...others }, number) {
  const found = tokens?.map((word) => [word, " ", word]) ?? [...text.matchAll(/([^\p{L}'&]*)([\p{L}'&]+)/gu)];
  return {
    number,
    fields: Object.fromEntries(Object.entries({ pid: id, ...others }).filter(([, value]) => value)),
    length: found.length,
    punct: [...found.map((match) => match[1]), ""],
    word: [...found.map((match) => match[2]), ""],
  };
}

/**
 * `texts` may have `tokens`; else their `text` is cut up, and its punctuation is no token. The settings:
 * - `api`: the version that it speaks unless asked for another. With 3 it is an old release, which has no other.
 * - `defaultApi`: the same, as set on a release that has them all.
 * - `pageSize`, `mostHits`: its limits on a page, and on the hits that it retrieves and counts.
 * - `noPid`: no field identifies a document, so Lucene's number does.
 * - `parallelTokens`: the size of a second annotated field.
 * - `mostWords`: cuts the word list short. This is an injected fault, which BlackLab itself does not have.
 */
export async function blackLabStandIn(texts, settings = {}) {
  const pidOf = ({ fields, number }) => (settings.noPid ? String(number) : fields.pid);
  const byPid = settings.noPid ? (a, b) => a.number - b.number : byWords((document) => [pidOf(document)]);

  function page(items, { first = 0, number = 50 }) {
    const end = Number(first) + Math.min(Number(number), settings.pageSize ?? 7);
    return { items: items.slice(Number(first), end), hasNext: end < items.length };
  }

  const summary = (v5, { hits = 0, documents, hasNext, stopped = false }) =>
    v5
      ? {
          resultWindow: { hasNext },
          resultsStats: { status: "finished", hits, documents, ...(stopped && { stoppedBecauseTooMany: true }) },
        }
      : {
          windowHasNext: hasNext,
          numberOfDocs: documents,
          stillCounting: false,
          ...(hits > 0 && { numberOfHits: hits, stoppedCountingHits: stopped, stoppedRetrievingHits: stopped }),
        };

  function info({ v5, documents }) {
    const size = (tokens) => (v5 ? { count: { tokens } } : { tokenCount: tokens });
    const field = (tokens) => ({
      ...size(tokens),
      mainAnnotation: "word",
      annotations: { word: { sensitivity: "SENSITIVE_AND_INSENSITIVE" } },
    });
    const { parallelTokens = 0 } = settings;
    const tokens = documents.reduce((sum, { length }) => sum + length, 0);
    const names = [...new Set(documents.flatMap(({ fields }) => Object.keys(fields)))];
    const pidField = settings.noPid ? "" : "pid";
    return {
      // The corpus's size is the sum over all its annotated fields (IndexMetadataIntegrated.java).
      ...size(tokens + parallelTokens),
      annotatedFields: { contents: field(tokens), ...(parallelTokens > 0 && { translation: field(parallelTokens) }) },
      mainAnnotatedField: "contents",
      metadataFields: Object.fromEntries(names.map((name) => [name, { type: "TOKENIZED" }])),
      pidField,
      ...(!v5 && { fieldInfo: { pidField } }),
    };
  }

  function docs({ v5, parameters, documents }) {
    const { items, hasNext } = page(parameters.sort ? documents.toSorted(byPid) : documents, parameters);
    const docInfo = ({ fields, length }) => {
      const metadata = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, [value]]));
      return v5
        ? { metadata, tokenCounts: [{ fieldName: "contents", tokens: length }] }
        : { ...metadata, tokenCounts: [{ fieldName: "contents", tokenCount: length }], lengthInTokens: length };
    };
    return {
      docs: items.map((document) => ({ docPid: pidOf(document), docInfo: docInfo(document) })),
      summary: summary(v5, { documents: documents.length, hasNext }),
    };
  }

  /** Lists Lucene's terms, so it counts the closing tokens too (LuceneUtil.java). */
  function termfreq({ parameters: { sensitive, first = 0, number }, documents }) {
    const words = documents.flatMap(({ word }) => word);
    const terms = tally(sensitive === "true" ? words : words.map((word) => word.toLowerCase())).slice(
      0,
      settings.mostWords,
    );
    // Past the end it starts again (getTermFrequencies in WebserviceOperations.java).
    return { termFreq: Object.fromEntries(page(terms, { first: first < terms.length ? first : 0, number }).items) };
  }

  const part = ({ punct, word }, from, to) => ({
    punct: punct.slice(Math.max(0, from), to),
    word: word.slice(Math.max(0, from), to),
  });

  function groups(hits, { group, sort }) {
    const [, byDocument] = group.split(",");
    // Hits are grouped by all their tokens, but a group's value leaves out the empty (PropertyValueContextWords.java).
    const counted = tally(
      hits.map(({ document, start, end }) => [part(document, start, end).word, byDocument && pidOf(document)]),
    );
    if (sort === "identity") counted.sort(byWords(([key]) => key.flat()));
    return counted.map(([[words, pid], size]) => ({
      size,
      properties: [
        { name: "hit:contents%word:s", value: words.filter(Boolean).join(" ") },
        ...(byDocument ? [{ name: byDocument, value: pid }] : []),
      ],
    }));
  }

  function lines(hits, { sort }) {
    const key = {
      hit: ({ document, start, end }) => part(document, start, end).word,
      before: ({ document, start }) => part(document, start - 5, start).word.reverse(),
      after: ({ document, end }) => part(document, end, end + 5).word,
    }[sort.split(":")[0]];
    return hits.toSorted((a, b) => byPid(a.document, b.document)).sort(byWords(key ?? (() => [])));
  }

  function hits({ v5, parameters, documents }) {
    const spansIn = tokenQuery(parameters.patt, "bcql");
    const all = documents.flatMap((document) =>
      spansIn(document.word.slice(0, -1)).map((span) => ({ ...span, document })),
    );
    const found = all.slice(0, settings.mostHits);
    // A lone [] is grouped by a short cut, which stops at the limit without saying so (HitGroupsTokenFrequencies.java).
    const stopped = found.length < all.length && !(parameters.group && parameters.patt === "[]");
    const { items, hasNext } = page((parameters.group ? groups : lines)(found, parameters), parameters);
    const counts = { hits: found.length, documents: new Set(found.map(({ document }) => document)).size };
    const answer = { summary: summary(v5, { ...counts, hasNext, stopped }) };
    if (parameters.group) return { ...answer, hitGroups: items };
    // ResultHits.java
    if (parameters.first > found.length) throw new RangeError("Non-existent hit number specified.");
    const context = Math.min(Number(parameters.context), MAX_CONTEXT);
    const shown = items.map(({ document, start, end }) => ({
      docPid: pidOf(document),
      start,
      end,
      match: part(document, start, end),
      ...(context > 0 && {
        [v5 ? "before" : "left"]: part(document, start - context, start),
        [v5 ? "after" : "right"]: part(document, end, end + context),
      }),
    }));
    return { ...answer, hits: shown };
  }

  const OPERATIONS = { "": info, docs, termfreq, hits };

  return standIn(({ path, parameters, authorization }) => {
    if (parameters.outputformat !== "json") return { body: "<blacklabResponse/>" };
    const api = settings.api === 3 ? 3 : Number(parameters.api ?? settings.defaultApi ?? settings.api ?? 5);
    if (path === "/") return { body: api === 3 ? { indices: {} } : { apiVersion: `${api}.0`, corpora: {} } };
    // The path decides the answer's shape, and API 5 has only the paths under /corpora (RequestHandler.java).
    const [, v5, corpus, operation = ""] = /^(\/corpora)?\/([^/]*)\/?(.*)$/.exec(path);
    if (api === 5 && !v5) return failure(500, "INTERNAL_ERROR", "Old API not supported with current settings.");
    if (corpus !== "tiny") return failure(404, "CANNOT_OPEN_INDEX", `Could not open index '${corpus}'.`);
    if (authorization !== settings.authorization) return failure(401, "NOT_AUTHORIZED", "Unauthorized operation.");
    if (!OPERATIONS[operation]) return failure(400, "UNKNOWN_OPERATION", "Unknown operation. Check your URL.");
    const fits = compileFilter(parameters.filter);
    if (!fits) return failure(400, "FILTER_SYNTAX_ERROR", "Error parsing LuceneQL filter query");
    try {
      const documents = texts.map(indexed).filter(({ fields }) => fits(fields));
      return { body: OPERATIONS[operation]({ v5, parameters, documents }) };
    } catch (error) {
      if (error instanceof RangeError) return failure(400, "HIT_NUMBER_OUT_OF_RANGE", error.message);
      return failure(400, "PATT_SYNTAX_ERROR", `Syntax error in CorpusQL pattern: ${error.message}`);
    }
  });
}
