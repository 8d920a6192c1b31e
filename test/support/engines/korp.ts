import { byWords, standIn, tally } from "./stand-in.js";
import { condition, tokenQuery } from "./token-query.js";

const fail = (type, value) => ({ ERROR: { type, value }, time: 0 });

/**
 * Korp's back end, with its traps: errors under status 200, hits and context that run into the next text unless
 * told otherwise, and tokens cut at their spaces. `texts` may have `tokens`; else their `text` is cut up.
 */
export async function korpStandIn(texts, settings = {}) {
  const structsOf = ({ text: _, tokens: __, ...fields }) =>
    Object.fromEntries(Object.entries(fields).map(([name, value]) => [`text_${name}`, value]));
  const corpus = () =>
    texts.flatMap((text) =>
      (text.tokens ?? text.text.match(/[\p{L}'&]+|\S/gu)).map((word, at) => ({
        word,
        opens: at === 0,
        structs: structsOf(text),
      })),
    );
  const attributes = () => [...new Set(texts.flatMap((text) => Object.keys(structsOf(text))))];
  const picked = (structs, names = "") =>
    Object.fromEntries(
      names
        .split(",")
        .filter(Boolean)
        .map((name) => [name, structs[name] ?? ""]),
    );

  function hitsOf({ cqp, default_within: within }, tokens) {
    const [query, constraint = ""] = cqp.split(" :: ");
    const fits = condition(constraint, "cqp");
    const starts = within === "text" ? tokens.flatMap(({ opens }, at) => (opens ? [at] : [])) : [0];
    return starts
      .flatMap((first, at) =>
        tokenQuery(
          query,
          "cqp",
        )(tokens.slice(first, starts[at + 1]).map(({ word }) => word)).map(({ start, end }) => ({
          start: first + start,
          end: first + end,
        })),
      )
      .filter(({ start }) => fits(tokens[start].structs));
  }

  function query(parameters, tokens) {
    const [start, end, context] = [parameters.start, parameters.end, parameters.default_context].map((value) =>
      Number.parseInt(value, 10),
    );
    if (end - start >= (settings.mostRows ?? Number.POSITIVE_INFINITY))
      return fail("ValueError", `At most ${settings.mostRows} KWIC rows can be returned per call.`);
    const words = (from, to) => tokens.slice(Math.max(0, from), to).map(({ word }) => word);
    const key = {
      keyword: (hit) => words(hit.start, hit.end),
      left: (hit) => words(hit.start - 3, hit.start).reverse(),
      right: (hit) => words(hit.end, hit.end + 3),
      random: (hit) => [String(Math.sin(hit.start + Number(parameters.random_seed)))],
    }[parameters.sort];
    const hits = hitsOf(parameters, tokens).sort(byWords(key ?? (() => [])));
    const shown = (from, to) =>
      tokens.slice(Math.max(0, from), to).flatMap(({ word, opens }) =>
        word.split(" ").map((piece, at) => ({
          word: piece,
          ...(opens && at === 0 && parameters.show === "text" ? { structs: { open: [{ text: {} }] } } : {}),
        })),
      );
    const kwic = hits.slice(start, end + 1).map((hit) => {
      const [left, own, right] = [
        shown(hit.start - context, hit.start),
        shown(hit.start, hit.end),
        shown(hit.end, hit.end + context),
      ];
      return {
        corpus: "TINY",
        match: { position: hit.start, start: left.length, end: left.length + own.length },
        structs: picked(tokens[hit.start].structs, parameters.show_struct),
        tokens: [...left, ...own, ...right],
      };
    });
    return {
      kwic: kwic.filter((row) => !settings.drops?.(row)),
      hits: hits.length,
      corpus_hits: { TINY: hits.length },
      corpus_order: ["TINY"],
    };
  }

  function count(parameters, tokens) {
    const values = hitsOf(parameters, tokens).map(({ start, end }) => ({
      ...(parameters.group_by ? { word: tokens.slice(start, end).flatMap(({ word }) => word.split(" ")) } : {}),
      ...picked(tokens[start].structs, parameters.group_by_struct),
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
        TINY: {
          attrs: { p: ["word", "lemma"], s: ["sentence", "text", ...attributes()], a: [] },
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
    if (!ENDPOINTS[path]) return { status: 404, body: "Not Found" };
    if (parameters.corpus !== "TINY")
      return { body: fail("CQPError", `Corpus \`\`${parameters.corpus}'' is undefined`) };
    if (authorization !== settings.authorization)
      return { body: fail("KorpAuthorizationError", "You do not have access to the following corpora: TINY") };
    try {
      return { body: ENDPOINTS[path](parameters, corpus()) };
    } catch (error) {
      return { body: fail("CQPError", error.message) };
    }
  });
}
