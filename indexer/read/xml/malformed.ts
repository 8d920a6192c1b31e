import { OlimError } from "../../errors.js";

/** From the end of some markup: text, perhaps the start of a tag, and then an "&" that begins no reference. */
const BARE_AMPERSAND = /^[^<]*?(?:<[^!?<>][^<>]{0,2000}?)?&(?![#\p{L}\d_.:-]+;)/u;

/** The parser's messages, each with a plainer one. */
const CAUSES: [RegExp, string][] = [
  [/^unexpected close tag/, "a closing tag does not match the element that is open"],
  [/^unclosed tag: (.*)/, "the file ends, and <$1> is never closed"],
  [/^disallowed character in tag name/, 'a "<" begins no tag, and should be written &lt;'],
  [
    /^(text data outside of root node|documents may contain only one root)/,
    "something stands outside the root element",
  ],
];

/** The end of the last tag that was parsed without error. */
export interface LastMarkup {
  line: number;
  textSince: string;
}

/** After a bare "&", the parser reads on to the next ";", so its own line and cause would mislead. */
export function malformed(error: Error, line: number, last: LastMarkup): OlimError {
  const upToAmpersand = BARE_AMPERSAND.exec(last.textSince)?.[0];
  const ampersandLine = upToAmpersand && last.line + upToAmpersand.split("\n").length - 1;
  if (ampersandLine && ampersandLine <= line) {
    return new OlimError("bad_file", `Malformed XML at line ${ampersandLine}: an "&" stands alone. Write it as &amp;.`);
  }
  const stated = error.message.replace(/^\d+:\d+: |\.$/g, "");
  const [pattern, cause] = CAUSES.find(([known]) => known.test(stated)) ?? [/^/, ""];
  return new OlimError(
    "bad_file",
    `Malformed XML at line ${line}: ${stated.replace(pattern, cause)}. Mend it in an XML editor.`,
  );
}
