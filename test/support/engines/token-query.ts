/**
 * A slow reference implementation of the part of CQP and BCQL that Olim writes. It throws on anything else.
 * Files named cqp/… are in CWB 3.4.16, and Java files in BlackLab.
 */

const STRING = String.raw`"((?:[^"\\]|\\.)*)"`;
const TOKEN_TEST = new RegExp(`\\[((?:${STRING}|[^\\]"])*)\\]`, "g");
/** A limit of this implementation alone. */
const MAX_HIT_TOKENS = 12;
/** The buffer of CQP's scanner (cqp/parser.l). */
const MAX_CQP_STRING_BYTES = 16_384;
/** STACK_MAX in cqp/regex2dfa.c: each open bracket takes a place, and so does each "|" until its bracket closes. */
const MAX_CQP_STACK = 200;
/** MAX_CHAR in cqp/regex2dfa.c has room for the numbers of this many tests of a token. */
const MAX_CQP_TOKEN_TESTS = 3498;
/** Lucene's recursion overflows Java's stack (TextPatternRegex.java). 2,000 were seen to pass, and 10,000 to fail. */
const MAX_LUCENE_ALTERNATIVES = 2001;

const COMPILE_STRING = {
  cqp(source) {
    // The scanner takes the longest string that it can, so it may read on past these (cqp/parser.l).
    if (/\\["\\]$/.test(source)) throw new SyntaxError("CQP Syntax Error: syntax error");
    if (Buffer.byteLength(source) >= MAX_CQP_STRING_BYTES) throw new SyntaxError("input buffer overflow");
    return new RegExp(`^(?:${source.replace(/^\(\?i\)/, "")})$`, source.startsWith("(?i)") ? "iu" : "u");
  },
  bcql(source) {
    const unescaped = source.replace(/\\./g, "x");
    // Without the flag BlackLab folds case and accents. The signs mean other things to Lucene than to JavaScript.
    if (!source.startsWith("(?-i)") || /[#@&<~^$]|\|\||^\(\?-i\)\||\|$/.test(unescaped))
      throw new SyntaxError(`Invalid query: ${source}`);
    if (unescaped.split("|").length > MAX_LUCENE_ALTERNATIVES) throw new SyntaxError("Regular expression too large.");
    return new RegExp(`^(?:${source.slice("(?-i)".length)})$`);
  },
};

/** A test such as `word="a" | !(word="b")`, as a function of the attributes' values. */
export function condition(source, language) {
  const tests = [];
  const logic = source.replace(new RegExp(`(?:match\\.)?([a-z_]+)(?:=${STRING})?`, "g"), (_, name, string) => {
    const pattern = string === undefined ? undefined : COMPILE_STRING[language](string);
    tests.push((values) => values[name] !== undefined && (pattern?.test(values[name]) ?? true));
    return `#${tests.length - 1}`;
  });
  if (!/^[#\d()|&! ]*$/.test(logic)) throw new SyntaxError(`Syntax Error in ${source}`);
  const holds = new Function("tests", "values", `return ${logic.replace(/#(\d+)/g, "tests[$1](values)") || true}`);
  return (values) => Boolean(holds(tests, values));
}

function checkCqpSize(outline, tokenTests) {
  if (tokenTests > MAX_CQP_TOKEN_TESTS) throw new SyntaxError("Out of character space.");
  const stack = [];
  for (const sign of outline.replace(/[^()|]/g, "")) {
    if (sign === ")") stack.length = stack.lastIndexOf("(");
    else if (stack.push(sign) > MAX_CQP_STACK) throw new SyntaxError("[1] Expression too complex ... aborting. ");
  }
}

/**
 * Returns a function from a text's tokens to the spans that the query matches. BlackLab gives every span. CQP keeps the
 * shortest of those that start together, then the longest of those that end together (RLeftMaximalMatches in
 * cqp/ranges.c), so one hit may still lie inside another.
 */
export function tokenQuery(query, language) {
  const tests = [];
  const outline = query.replace(TOKEN_TEST, (_, inside) => `[${tests.push(condition(inside, language)) - 1}]`);
  if (!/^[[\]()|*{},\d ]+$/.test(outline)) throw new SyntaxError(`Syntax Error in ${query}`);
  if (language === "cqp") checkCqpSize(outline, tests.length);

  return (tokens) => {
    // Each distinct token becomes one character, so that the query becomes a regular expression.
    const characters = new Map([...new Set(tokens)].map((word, at) => [word, String.fromCharCode(0x4e00 + at)]));
    const classOf = (test) => [...characters].flatMap(([word, character]) => (test({ word }) ? character : []));
    const source = outline.replaceAll(" ", "").replace(/\[(\d+)\]/g, (_, at) => `[${classOf(tests[at]).join("")}]`);
    const [pattern, text] = [new RegExp(`^(?:${source})$`), tokens.map((word) => characters.get(word)).join("")];
    const hits = [];
    for (let start = 0; start < tokens.length; start++) {
      for (let end = start + 1; end <= Math.min(tokens.length, start + MAX_HIT_TOKENS); end++) {
        if (!pattern.test(text.slice(start, end))) continue;
        if (language === "bcql" || !hits.some((hit) => hit.end === end)) hits.push({ start, end });
        if (language === "cqp") break;
      }
    }
    return hits;
  };
}
