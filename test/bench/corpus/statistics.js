// What the queries are chosen by. Each takes the tokenised corpus.
import { PADDING, WINDOW } from "./tokens.js";

/** Enough words to show which phrases are common. */
const SAMPLE = 2_000_000;

/** The forms that are all letters, the commonest first. */
export function rankedWords({ forms, counts }) {
  return forms
    .map((form, id) => ({ form, id, count: counts[id] }))
    .filter(({ form }) => /^\p{Ll}+$/u.test(form) && !form.includes("ſ"))
    .sort((a, b) => b.count - a.count);
}

/** The first four letters of these words, ordered by how many of `all` begin with them. */
export function commonPrefixes(words, all) {
  const counts = new Map(words.map(({ form }) => [form.slice(0, 4), 0]));
  for (const prefix of all.map(({ form }) => form.slice(0, 4))) {
    if (counts.has(prefix)) counts.set(prefix, counts.get(prefix) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([prefix]) => prefix);
}

/** Different words at these distances from a first one, the commonest first. The outer two are among `outer`. */
export function commonGroups({ ids, forms }, distances, outer) {
  const allowed = new Set(outer.map(({ id }) => id));
  const counts = new Map();
  for (let at = 0; at < Math.min(SAMPLE, ids.length - WINDOW); at++) {
    if (!allowed.has(ids[at]) || !allowed.has(ids[at + distances.at(-1)])) continue;
    const group = [0, ...distances].map((distance) => ids[at + distance]);
    if (group.includes(PADDING) || new Set(group).size < group.length) continue;
    counts.set(group.join(), (counts.get(group.join()) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([group]) => group.split(",").map((id) => forms[id]));
}

/** Whether no word of either list has two of the other near it. Only then do all ways of counting NEAR agree. */
export function meetOnlyInPairs({ ids, forms }, lists) {
  const [first, second] = lists.map((list) => new Set(list));
  if (lists[0].some((form) => second.has(form))) return false;
  const sides = new Int8Array(forms.length);
  for (let id = 0; id < forms.length; id++) sides[id] = Number(first.has(forms[id])) - Number(second.has(forms[id]));
  for (let at = 0; at < ids.length; at++) {
    const side = sides[ids[at]];
    if (side === 0) continue;
    let partners = 0;
    for (let other = Math.max(0, at - WINDOW); other <= at + WINDOW; other++) {
      if (sides[ids[other]] === -side) partners++;
    }
    if (partners > 1) return false;
  }
  return true;
}
