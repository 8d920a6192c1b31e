/** A slow and plain reading of the part of CQP and BCQL that Olim writes. It throws on anything else. */

const STRING = String.raw`"((?:[^"\\]|\\.)*)"`;
const LONGEST_HIT = 12;

const LANGUAGES = {
  cqp(source) {
    if (/\\"/.test(source)) throw new SyntaxError("CQP Syntax Error: unexpected STRING");
    if (Buffer.byteLength(source) >= 4096) throw new SyntaxError("input buffer overflow");
    return new RegExp(`^(?:${source.replace(/^\(\?i\)/, "")})$`, source.startsWith("(?i)") ? "iu" : "u");
  },
  bcql(source) {
    if (/[#@&<~]/.test(source.replace(/\\./g, ""))) throw new SyntaxError("PATT_SYNTAX_ERROR");
    if (source.length > 2000) throw new SyntaxError("REGEXP_TOO_LARGE");
    return new RegExp(`^(?:${source.replace(/^\(\?-i\)/, "")})$`, source.startsWith("(?-i)") ? "" : "i");
  },
};

/** A test such as `word="a" | !(word="b")`, as a function of the attributes' values. */
export function condition(source, language) {
  const tests = [];
  const logic = source.replace(new RegExp(`(?:match\\.)?([a-z_]+)(?:=${STRING})?`, "g"), (_, name, string) => {
    const pattern = string === undefined ? undefined : LANGUAGES[language](string);
    tests.push((values) => values[name] !== undefined && (pattern?.test(values[name]) ?? true));
    return `#${tests.length - 1}`;
  });
  if (!/^[#\d()|&! ]*$/.test(logic)) throw new SyntaxError(`Syntax Error in ${source}`);
  const holds = new Function("tests", "values", `return ${logic.replace(/#(\d+)/g, "tests[$1](values)") || true}`);
  return (values) => Boolean(holds(tests, values));
}

/** The stretches of a text's tokens that a query matches. CQP takes the shortest at each start, and none inside another. */
export function tokenQuery(query, language) {
  return (tokens) => {
    const distinct = [...new Set(tokens)];
    const letter = (token) => String.fromCharCode(0x4e00 + distinct.indexOf(token));
    const source = query.replace(new RegExp(`\\[((?:${STRING}|[^\\]"])*)\\]| `, "g"), (all, inside) => {
      const fits = all === " " ? undefined : condition(inside, language);
      return fits
        ? `[${distinct
            .filter((word) => fits({ word }))
            .map(letter)
            .join("")}]`
        : "";
    });
    if (!/^[\u4e00-\u9fff[\]()|*{},\d]+$/.test(source)) throw new SyntaxError(`Syntax Error in ${query}`);
    const [pattern, text] = [new RegExp(`^(?:${source})$`), tokens.map(letter).join("")];
    const hits = [];
    for (let start = 0; start < tokens.length; start++) {
      for (let end = start + 1; end <= Math.min(tokens.length, start + LONGEST_HIT); end++) {
        if (!pattern.test(text.slice(start, end))) continue;
        if (language === "bcql" || !(hits.at(-1)?.end >= end)) hits.push({ start, end });
        if (language === "cqp") break;
      }
    }
    return hits;
  };
}
