import { OlimError } from "../../errors.js";
import { formOf } from "../../text/fold.js";
import { ALONE, NAME } from "../analysis.js";
import { type Collector, LONGEST_WORD } from "../collector.js";
import type { Found } from "../sources.js";
import { readText } from "./text.js";

interface TrieNode {
  isWord: boolean;
  /** Letters and nodes in turn. */
  next: (string | TrieNode)[];
}

/** After the header: $ ends a word and steps back, < steps back, a digit repeats that step, #n; stands for node n. */
const TOKEN = /#(\w+);|([$<])(\d*)|\\?(.)/gu;

function parseTrie(data: string, base: number): TrieNode {
  const nodes: TrieNode[] = [{ isWord: false, next: [] }];
  const path = [nodes[0]];
  for (const [, reference, back, repeats, letter] of data.matchAll(TOKEN)) {
    const node = path[path.length - 1];
    if (letter !== undefined) {
      const child = { isWord: false, next: [] };
      node.next.push(letter, child);
      nodes.push(child);
      path.push(child);
    } else if (reference !== undefined) {
      nodes.pop();
      const { next } = path[path.length - 2];
      next[next.length - 1] = nodes[Number.parseInt(reference, base)];
    } else {
      if (back === "$") node.isWord = true;
      // Leaves are not numbered.
      if (back === "$" && node.next.length === 0) nodes.pop();
      path.length -= [...repeats].reduce((steps, digit) => steps + Number(digit) - 1, 1);
    }
  }
  return nodes[0];
}

/** Adds the words of a cspell trie, version 3, without ever listing them: it may hold many millions. */
export async function readCspell(source: Found, words: Collector): Promise<void> {
  const text = await readText(source);
  const header = /^TrieXv3\r?\nbase=(\d+)$[\s\S]*?^__DATA__$/m.exec(text.slice(0, 10_000));
  const built = [new Map<TrieNode, number>(), new Map<TrieNode, number>()];
  const build = (node: TrieNode, isName: boolean, depth: number): number => {
    let paradigm = built[Number(isName)].get(node);
    if (paradigm !== undefined) return paradigm;
    const branches: [string, number][] = [];
    if (node.isWord) branches.push(["", words.paradigm([["", [isName ? ALONE | NAME : ALONE]]])]);
    for (let i = 0; i < node.next.length && depth < LONGEST_WORD; i += 2) {
      const letter = node.next[i] as string;
      // Other signs mark forbidden words, and copies without accents.
      if (!/[\p{L}\p{M}'’-]/u.test(letter)) continue;
      branches.push([formOf(letter), build(node.next[i + 1] as TrieNode, isName || /\p{Lu}/u.test(letter), depth + 1)]);
    }
    paradigm = words.branch(branches);
    built[Number(isName)].set(node, paradigm);
    return paradigm;
  };
  const problem = `${source.file} is not a whole cspell trie of version 3. Use another copy, or a word list.`;
  if (!header) throw new OlimError("bad_pack", problem);
  try {
    words.addParadigm("", build(parseTrie(text.slice(header.index + header[0].length), Number(header[1])), false, 0));
  } catch (cause) {
    throw new OlimError("bad_pack", problem, { cause });
  }
}
