/** A Morfologik dictionary holds strings of UTF-8: the word, a separator, how to make its lemma, a separator, tags. */
import { messageOf, OlimError } from "../../errors.js";
import { type AddArc, FINAL, LazyDfa } from "../lazy-dfa/lazy-dfa.js";
import type { Entry, Morphology } from "../lexicon.js";
import { ByteAutomaton, NONE } from "./cfsa2.js";
import { readDictionaryFiles } from "./files.js";

interface Dictionary {
  bytes: ByteAutomaton;
  separator: number;
  /** A lemma starts with the number of bytes to cut from the word's start (PREFIX only) and from its end. */
  cutsStart: boolean;
}

const NO_CUT = "A".charCodeAt(0);
const CUT_ALL = 255;
const ABBREVIATION_TAG = "brev";

/** The defaults are those of the Polish dictionary, whose .dict a user may have copied alone. */
async function readDictionary(path: string): Promise<Dictionary> {
  const { dict, info } = await readDictionaryFiles(path);
  const setting = (name: string) => new RegExp(`^fsa\\.dict\\.${name}\\s*=\\s*(\\S+)`, "m").exec(info)?.[1];
  const encoding = setting("encoding") ?? "UTF-8";
  const encoder = (setting("encoder") ?? "PREFIX").toUpperCase();
  if (!/^utf-?8$/i.test(encoding)) throw new Error(`its encoding is ${encoding}, not UTF-8`);
  if (encoder !== "PREFIX" && encoder !== "SUFFIX") throw new Error(`its encoder is ${encoder}, not PREFIX or SUFFIX`);
  const separator = (setting("separator") ?? ";").charCodeAt(0);
  return { bytes: new ByteAutomaton(dict), separator, cutsStart: encoder === "PREFIX" };
}

const LOWER_CASE = new Uint16Array(0x10000);

function lowerCase(code: number): number {
  LOWER_CASE[code] ||= String.fromCharCode(code).toLowerCase().replace("’", "'").charCodeAt(0);
  return LOWER_CASE[code];
}

/** Calls `visit` with each letter that leaves a node, as it is written. Letters beyond U+FFFF are left out. */
function eachLetter(bytes: ByteAutomaton, node: number, visit: AddArc): void {
  for (let arc = bytes.firstArc(node); arc !== NONE; arc = bytes.nextArc(arc)) {
    const lead = bytes.label(arc);
    if (lead < 0x80) visit(lead, bytes.target(arc));
    else if (lead < 0xe0) finishLetter(bytes, bytes.target(arc), lead & 0x1f, 1, visit);
    else if (lead < 0xf0) finishLetter(bytes, bytes.target(arc), lead & 0x0f, 2, visit);
  }
}

function finishLetter(bytes: ByteAutomaton, node: number, bits: number, bytesLeft: number, visit: AddArc): void {
  for (let arc = bytes.firstArc(node); arc !== NONE; arc = bytes.nextArc(arc)) {
    const code = (bits << 6) | (bytes.label(arc) & 0x3f);
    if (bytesLeft === 1) visit(code, bytes.target(arc));
    else finishLetter(bytes, bytes.target(arc), code, bytesLeft - 1, visit);
  }
}

/** Each way that the dictionary capitalises the word, with the node where its lemmas start. */
function spellingsOf({ bytes, separator }: Dictionary, word: string): { spelling: string; node: number }[] {
  const found: { spelling: string; node: number }[] = [];
  const follow = (node: number, spelling: string): void => {
    const wanted = word.charCodeAt(spelling.length);
    eachLetter(bytes, node, (code, target) => {
      if (code !== separator) {
        if (lowerCase(code) === wanted) follow(target, spelling + String.fromCharCode(code));
      } else if (spelling.length === word.length) {
        found.push({ spelling, node: target });
      }
    });
  };
  follow(bytes.root, "");
  return found;
}

/** Whether every tag from this node on is that of an abbreviation. */
function isAbbreviation(bytes: ByteAutomaton, tags: number): boolean {
  let node = tags;
  for (const letter of ABBREVIATION_TAG) {
    const arc = node === NONE ? NONE : bytes.firstArc(node);
    if (arc === NONE || bytes.nextArc(arc) !== NONE || bytes.label(arc) !== letter.charCodeAt(0)) return false;
    node = bytes.target(arc);
  }
  return true;
}

/** A word in its own right is not also read as an abbreviation, or "ojciec" would find every "o". */
function lemmasOf({ bytes, separator, cutsStart }: Dictionary, spelling: string, node: number): string[] {
  const word = Buffer.from(spelling);
  const cutBytes = cutsStart ? 2 : 1;
  const lemmas: string[] = [];
  const abbreviated: string[] = [];
  const recipe: number[] = [];

  function lemmaByRecipe(): string {
    const fromStart = cutsStart ? (recipe[0] - NO_CUT) & 0xff : 0;
    const fromEnd = (recipe[cutBytes - 1] - NO_CUT) & 0xff;
    const kept = fromStart === CUT_ALL || fromEnd === CUT_ALL ? [] : word.subarray(fromStart, word.length - fromEnd);
    return Buffer.from([...kept, ...recipe.slice(cutBytes)]).toString();
  }

  function follow(from: number): void {
    if (from === NONE) lemmas.push(lemmaByRecipe());
    for (let arc = bytes.firstArc(from); arc !== NONE; arc = bytes.nextArc(arc)) {
      if (bytes.label(arc) === separator && recipe.length >= cutBytes) {
        (isAbbreviation(bytes, bytes.target(arc)) ? abbreviated : lemmas).push(lemmaByRecipe());
        continue;
      }
      recipe.push(bytes.label(arc));
      follow(bytes.target(arc));
      recipe.pop();
    }
  }

  follow(node);
  return lemmas.length > 0 ? lemmas : abbreviated;
}

function entriesOf(dictionary: Dictionary, word: string): Entry[] {
  const entries = spellingsOf(dictionary, word).flatMap(({ spelling, node }) =>
    lemmasOf(dictionary, spelling, node).map((lemma) => ({
      lemma: lemma.toLowerCase().replaceAll("’", "'"),
      name: spelling !== spelling.toLowerCase(),
      boundaries: 0,
    })),
  );
  entries.sort((a, b) => Number(a.name) - Number(b.name));
  return entries.filter((entry, i) => entries.findIndex((other) => other.lemma === entry.lemma) === i);
}

/** Opens a CFSA2 .dict, or a jar that holds one. */
export async function openMorfologik(path: string): Promise<Morphology> {
  const dictionary = await readDictionary(path).catch((cause) => {
    const cure = "use a Morfologik .dict in the CFSA2 format, or the jar that holds it";
    throw new OlimError("missing_lexicon", `Cannot read the dictionary ${path} (${messageOf(cause)}); ${cure}.`, {
      cause,
    });
  });
  const { bytes, separator } = dictionary;
  // Capitals make the lower-case automaton non-deterministic, but hardly larger, so no state is ever forgotten.
  const words = new LazyDfa(bytes.root, (node, _flags, addArc) =>
    eachLetter(bytes, node, (code, target) =>
      code === separator ? addArc(FINAL, 0) : addArc(lowerCase(code), target),
    ),
  );
  return {
    start: 0,
    step: (state, code) => words.step(state, code),
    accepts: (state) => words.accepts(state),
    entries: (word) => entriesOf(dictionary, word),
  };
}
