import { OlimError } from "../../errors.js";
import { formOf } from "../../text/fold.js";
import { ALONE, NAME } from "../analysis.js";
import type { ResolvedSource } from "../spec.js";
import { MAX_ENTRY_LENGTH, type WordCollector } from "../word-collector.js";
import { readText } from "./text.js";

/** Arcs are numbered from 1 as they come; arc 0 leads to the root. A node has the number of the arc that made it. */
interface Trie {
  letters: Int32Array;
  targets: Int32Array;
  earlierArc: Int32Array;
  lastArc: Int32Array;
  isWord: Uint8Array;
}

/** After the header: $ ends a word and steps back, < steps back, a digit repeats that step, #n; stands for node n. */
const TOKEN = /#(\w+);|([$<])(\d*)|\\?(.)/gu;

function parseTrie(data: string, base: number): Trie {
  const [letters, targets, earlierArc, lastArc] = [0, 1, 2, 3].map(() => new Int32Array(data.length + 1));
  const isWord = new Uint8Array(data.length + 1);
  // The file's own numbers pass over leaves and references.
  const numbered = [0];
  const path = [0];
  let arcs = 0;
  for (const [, reference, back, repeats, letter] of data.matchAll(TOKEN)) {
    const node = path[path.length - 1];
    if (letter !== undefined) {
      letters[++arcs] = letter.codePointAt(0) as number;
      targets[arcs] = arcs;
      earlierArc[arcs] = lastArc[node];
      lastArc[node] = arcs;
      numbered.push(arcs);
      path.push(arcs);
    } else if (reference !== undefined) {
      numbered.pop();
      targets[node] = numbered[Number.parseInt(reference, base)];
      if (targets[node] === 0 || path.includes(targets[node])) throw new Error("bad reference");
    } else {
      if (back === "$") isWord[node] = 1;
      if (back === "$" && lastArc[node] === 0) numbered.pop();
      path.length -= [...repeats].reduce((steps, digit) => steps + Number(digit) - 1, 1);
    }
  }
  return { letters, targets, earlierArc, lastArc, isWord };
}

function paradigmOf({ letters, targets, earlierArc, lastArc, isWord }: Trie, words: WordCollector): number {
  const [common, name] = [ALONE, ALONE | NAME].map((traits) => ({
    end: words.paradigm([["", [traits]]]),
    built: new Int32Array(letters.length),
  }));
  const build = (node: number, kind: typeof common, depth: number): number => {
    if (kind.built[node] !== 0) return kind.built[node] - 1;
    const branches: [string, number][] = isWord[node] ? [["", kind.end]] : [];
    for (let arc = lastArc[node]; arc !== 0 && depth < MAX_ENTRY_LENGTH; arc = earlierArc[arc]) {
      const letter = String.fromCodePoint(letters[arc]);
      // Other signs mark forbidden words, and copies without accents.
      if (!/[\p{L}\p{M}'’-]/u.test(letter)) continue;
      branches.push([formOf(letter), build(targets[arc], words.nameFlagOf(letter) ? name : kind, depth + 1)]);
    }
    kind.built[node] = words.branch(branches) + 1;
    return kind.built[node] - 1;
  };
  return build(0, common, 0);
}

/** Adds the words of a cspell trie, version 3, without ever listing them: it may hold many millions. */
export async function readCspell(source: ResolvedSource, words: WordCollector): Promise<void> {
  const text = await readText(source);
  const header = /^TrieXv3\r?\nbase=(\d+)$[\s\S]*?^__DATA__$/m.exec(text.slice(0, 10_000));
  const problem = `${source.file} is not a whole cspell trie of version 3. Use another copy, or a word list.`;
  if (!header) throw new OlimError("bad_pack", problem);
  let trie: Trie;
  try {
    trie = parseTrie(text.slice(header.index + header[0].length), Number(header[1]));
  } catch (cause) {
    throw new OlimError("bad_pack", problem, { cause });
  }
  words.addParadigm("", paradigmOf(trie, words));
}
