/** A stand-in for Korp's back end. Python files that are named are in its source at 8.2.5, under korp/. */
import { byWords, standIn, tally } from "./stand-in.js";
import { condition, tokenQuery } from "./token-query.js";

const CORPUS = "TINY";
const UNDEFINED = "__UNDEF__";

/** Errors come under status 200 (main_handler in utils.py). */
const failure = (type, value) => ({ ERROR: { type, value }, time: 0 });

const pick = (structs, names = "") =>
  Object.fromEntries(Object.entries(structs).filter(([name]) => names.split(",").includes(name)));

/**
 * `texts` may have `tokens`; else their `text` is cut up. The settings:
 * - `mostRows`: MAX_KWIC_ROWS.
 * - `drops`: picks lines to leave out, as Korp does those that it cannot parse (query_parse_lines in views/query.py).
 * - `mostGroups`, `mostWords`: cut a count or the word list short. These are injected faults, which Korp itself does
 *   not have.
 */
export async function korpStandIn(texts, settings = {}) {
  const fields = () => [...new Set(texts.flatMap(({ text: _, tokens: __, ...own }) => Object.keys(own)))];

  function corpus() {
    const names = fields();
    return texts.flatMap((text) => {
      // cwb-encode gives a text the empty string for an attribute that it lacks.
      const structs = Object.fromEntries(names.map((name) => [`text_${name}`, text[name] ?? ""]));
      const words = text.tokens ?? text.text.match(/[\p{L}'&]+|\S/gu);
      return words.map((word, at) => ({ word, opens: at === 0, closes: at === words.length - 1, structs }));
    });
  }

  /** Without `default_within`, a hit may run into the next text. */
  function hitsOf({ cqp, default_within: within }, tokens) {
    const [query, constraint = ""] = cqp.split(" :: ");
    const [spansIn, fits] = [tokenQuery(query, "cqp"), condition(constraint, "cqp")];
    const starts = within === "text" ? tokens.flatMap(({ opens }, at) => (opens ? [at] : [])) : [0];
    return starts
      .flatMap((first, at) =>
        spansIn(tokens.slice(first, starts[at + 1]).map(({ word }) => word)).map(({ start, end }) => ({
          start: first + start,
          end: first + end,
        })),
      )
      .filter(({ start }) => fits(tokens[start].structs));
  }

  /** Korp parses CQP's printed line, so it cuts a token at any white space (query_parse_lines in views/query.py). */
  function reparsed({ word, opens, closes }, showsText) {
    return word.match(/\S+/g).map((piece, at, pieces) => {
      const structs = {
        ...(opens && at === 0 && { open: [{ text: {} }] }),
        ...(closes && at === pieces.length - 1 && { close: ["text"] }),
      };
      return {
        word: piece === UNDEFINED ? null : piece,
        ...(showsText && Object.keys(structs).length > 0 && { structs }),
      };
    });
  }

  function query(parameters, tokens) {
    const { start: first = "0", end: last = "9", default_context: width = "10 words" } = parameters;
    const [start, end, context] = [first, last, width].map((value) => Number.parseInt(value, 10));
    if (end - start >= (settings.mostRows ?? Number.POSITIVE_INFINITY))
      return failure("ValueError", `At most ${settings.mostRows} KWIC rows can be returned per call.`);
    // Context that is counted in words runs on into the next text, and so do the keys for sorting.
    const between = (from, to) => tokens.slice(Math.max(0, from), to);
    const words = (from, to) => between(from, to).map(({ word }) => word);
    const key = {
      keyword: (hit) => words(hit.start, hit.end),
      left: (hit) => words(hit.start - 3, hit.start).reverse(),
      right: (hit) => words(hit.end, hit.end + 3),
      random: (hit) => [String(Math.sin(hit.start + Number(parameters.random_seed)))],
    }[parameters.sort];
    const hits = hitsOf(parameters, tokens).sort(byWords(key ?? (() => [])));
    const shown = (from, to) => between(from, to).flatMap((token) => reparsed(token, parameters.show === "text"));
    const kwic = hits.slice(start, end + 1).map((hit) => {
      const [left, own] = [shown(hit.start - context, hit.start), shown(hit.start, hit.end)];
      return {
        corpus: CORPUS,
        match: { position: hit.start, start: left.length, end: left.length + own.length },
        ...(parameters.show_struct && { structs: pick(tokens[hit.start].structs, parameters.show_struct) }),
        tokens: [...left, ...own, ...shown(hit.end, hit.end + context)],
      };
    });
    return {
      kwic: kwic.filter((row) => !settings.drops?.(row)),
      hits: hits.length,
      corpus_hits: { [CORPUS]: hits.length },
      corpus_order: [CORPUS],
    };
  }

  /** Here a token is cut at each plain space, and at nothing else (count in views/count.py). */
  function count(parameters, tokens) {
    const byWord = parameters.group_by || !parameters.group_by_struct;
    const values = hitsOf(parameters, tokens).map(({ start, end }) => ({
      ...(byWord && { word: tokens.slice(start, end).flatMap(({ word }) => word.split(" ")) }),
      ...pick(tokens[start].structs, parameters.group_by_struct),
    }));
    const rows = tally(values).map(([value, absolute]) => ({
      value,
      absolute,
      relative: (absolute / tokens.length) * 1e6,
    }));
    return {
      count: rows.length,
      combined: { rows: rows.slice(0, settings.mostGroups), sums: { absolute: values.length } },
    };
  }

  const ENDPOINTS = {
    "/query": query,
    "/count": count,
    "/corpus_info": (_, tokens) => ({
      corpora: {
        [CORPUS]: {
          attrs: { p: ["word", "lemma"], s: ["sentence", "text", ...fields().map((name) => `text_${name}`)], a: [] },
          info: { Size: String(tokens.length) },
        },
      },
      total_size: tokens.length,
    }),
    "/attr_values": (_, tokens) => ({
      combined: { word: Object.fromEntries(tally(tokens.map(({ word }) => word)).slice(0, settings.mostWords)) },
    }),
  };

  return standIn(({ path, parameters, authorization }) => {
    if (!ENDPOINTS[path]) return { status: 404, body: "<h1>Not Found</h1>" };
    // parse_corpora in utils.py
    const asked = parameters.corpus.toUpperCase();
    if (asked !== CORPUS) return { body: failure("CQPError", `Corpus \`\`${asked}'' is undefined`) };
    // Anyone may see a protected corpus's outline (views/info.py).
    if (path !== "/corpus_info" && authorization !== settings.authorization)
      return { body: failure("KorpAuthorizationError", `You do not have access to the following corpora: ${CORPUS}`) };
    try {
      return { body: ENDPOINTS[path](parameters, corpus()) };
    } catch (error) {
      return { body: failure("CQPError", error.message) };
    }
  });
}
