/** ALTO gives a word that is broken at a line end as two strings, each with the whole word in SUBS_CONTENT. */

import type { XmlElement } from "../xml/tree.js";

export interface Halves {
  /** By its first half: what to write after the hyphen, and the whole word if the halves do not spell it. */
  completed: Map<XmlElement, { rest: string; whole?: string }>;
  /** Second halves that have been written with their first. */
  moved: Set<XmlElement>;
}

const lettersOf = (text = ""): string => text.replace(/[^\p{L}\p{M}]/gu, "");

/**
 * Brings together the halves that something parts, such as a page number or a note. `strings` are a page's, in reading
 * order. `owed` has the second halves that an earlier page has written already, and receives this page's.
 */
export function joinHalves(strings: XmlElement[], owed: Set<string>): Halves {
  const halves: Halves = { completed: new Map(), moved: new Set() };
  let waiting: { first: XmlElement; at: number }[] = [];
  for (const [at, string] of strings.entries()) {
    const { subs_type: type, subs_content: stated, content = "" } = string.attributes;
    if (type === "HypPart1") waiting = [...waiting.slice(-20), { first: string, at }];
    if (type !== "HypPart2") continue;
    const own = waiting.findLast(({ first }) => !stated || (first.attributes.subs_content ?? stated) === stated);
    if (!own) {
      if (owed.delete(lettersOf(content))) halves.moved.add(string);
      continue;
    }
    waiting = waiting.filter((other) => other !== own);
    const whole = own.first.attributes.subs_content ?? stated;
    const differs = whole && lettersOf(whole) !== lettersOf(own.first.attributes.content) + lettersOf(content);
    if (own.at === at - 1 && !differs) continue;
    halves.completed.set(own.first, { rest: content, whole: differs ? whole : undefined });
    halves.moved.add(string);
  }

  owed.clear();
  for (const { first, at } of waiting) {
    const [start, whole] = [first.attributes.content, first.attributes.subs_content].map(lettersOf);
    const rest = whole.slice(start.length);
    // Some programs mark only the first half.
    if (!rest || !whole.startsWith(start) || lettersOf(strings[at + 1]?.attributes.content) === rest) continue;
    halves.completed.set(first, { rest });
    const second = strings.slice(at + 1, at + 20).find(({ attributes }) => lettersOf(attributes.content) === rest);
    if (second) halves.moved.add(second);
    else owed.add(rest);
  }
  return halves;
}
