import type { AlignedLetters } from "../text/align-letters.js";

export interface AlignedPair {
  old: string;
  modern: string;
  columns: AlignedLetters[];
  distance: number;
}

export interface DerivedRule {
  /** In the rule format, without options. */
  text: string;
  count: number;
  /** How many places of the old words it fits. */
  opportunities: number;
  example: AlignedPair;
}

/** A place in an old word. */
interface Site {
  pair: AlignedPair;
  /** The contexts that hold there, in the rule format. */
  contexts: string[];
}

interface Tally {
  count: number;
  opportunities: number;
}

/** A context gets a rule of its own if it raises the log-likelihood by this much. */
const MIN_GAIN = 5;
const MAX_CONTEXTS = 4;
const LETTERS = /^[\p{Ll}\p{Lm}\p{Lo}\p{M}']*$/u;

/** The negative log of a rate, with add-half smoothing so that one example proves nothing. */
export function costOf(count: number, opportunities: number): number {
  return Math.round(-Math.log((count + 0.5) / (Math.max(opportunities, count) + 1)) * 10) / 10;
}

function contextsAt(word: string, start: number, end: number): string[] {
  const [before, after] = [word[start - 1], word[end]];
  const usable = (letter: string | undefined): boolean => LETTERS.test(letter ?? "");
  return [...(usable(after) ? [`_ ${after ?? "$"}`] : []), ...(usable(before) ? [`${before ?? "^"} _`] : [])];
}

/** A dropped or added letter belongs with a changed neighbour (x for ks, ph for f), unless it is a doubling. */
function changesOf({ columns }: AlignedPair): { at: number; old: string; modern: string }[] {
  const changes: { at: number; old: string; modern: string }[] = [];
  let at = 0;
  let open = false;
  for (const [place, [old, modern]] of columns.entries()) {
    const last = changes.at(-1);
    const doubles =
      (!old || !modern) &&
      columns[place - 1]?.includes(old + modern) &&
      columns[place - 1][0] === columns[place - 1][1];
    const mergeable = open && last && !(old && modern && last.old && last.modern);
    if (old !== modern && mergeable) Object.assign(last, { old: last.old + old, modern: last.modern + modern });
    else if (old !== modern) changes.push({ at, old, modern });
    open = old !== modern && !doubles;
    at += old.length;
  }
  return changes;
}

function likelihood({ count, opportunities }: Tally): number {
  const term = (part: number): number => (part > 0 ? part * Math.log(part / opportunities) : 0);
  return term(count) + term(opportunities - count);
}

function countContexts(sites: Site[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const context of sites.flatMap((site) => site.contexts)) counts.set(context, (counts.get(context) ?? 0) + 1);
  return counts;
}

/** The context in which the change is most clearly commoner than elsewhere. */
function bestContext(used: Site[], possible: Site[]): string | undefined {
  const opportunities = countContexts(possible);
  const whole = { count: used.length, opportunities: possible.length };
  let best: { context?: string; gain: number } = { gain: MIN_GAIN };
  for (const [context, count] of countContexts(used)) {
    const inside = { count, opportunities: opportunities.get(context) ?? count };
    const outside = { count: whole.count - count, opportunities: whole.opportunities - inside.opportunities };
    const gain = likelihood(inside) + likelihood(outside) - likelihood(whole);
    if (count > 1 && count / inside.opportunities > whole.count / whole.opportunities && gain > best.gain)
      best = { context, gain };
  }
  return best.context;
}

function rulesFor(change: string, used: Site[], possible: Site[], contextsLeft = MAX_CONTEXTS): DerivedRule[] {
  if (used.length === 0) return [];
  const context = contextsLeft > 0 ? bestContext(used, possible) : undefined;
  const inside = (site: Site): boolean => !context || site.contexts.includes(context);
  const outside = (site: Site): boolean => !inside(site);
  const covered = used.filter(inside);
  const example = covered.reduce((best, site) => (site.pair.distance < best.pair.distance ? site : best)).pair;
  const text = context ? `${change} / ${context}` : change;
  return [
    { text, count: covered.length, opportunities: possible.filter(inside).length, example },
    ...rulesFor(change, used.filter(outside), possible.filter(outside), contextsLeft - 1),
  ];
}

function sitesOf(letters: string, pairs: AlignedPair[]): Site[] {
  const sites: Site[] = [];
  for (const pair of pairs) {
    for (
      let at = pair.old.indexOf(letters);
      at >= 0;
      at = at < pair.old.length ? pair.old.indexOf(letters, at + 1) : -1
    ) {
      sites.push({ pair, contexts: contextsAt(pair.old, at, at + letters.length) });
    }
  }
  return sites;
}

/** Counts the changes of aligned pairs, and states as rules those seen `minCount` times. The commonest come first. */
export function deriveRules(pairs: AlignedPair[], minCount: number): DerivedRule[] {
  const seen = new Map<string, Map<string, Site[]>>();
  for (const pair of pairs) {
    for (const { at, old, modern } of changesOf(pair)) {
      // Old words that are one today need a join, which no letter rule can state.
      if (!LETTERS.test(old + modern.replace(/[ -]/g, ""))) continue;
      const results = seen.get(old) ?? new Map<string, Site[]>();
      const sites = results.get(modern) ?? [];
      sites.push({ pair, contexts: contextsAt(pair.old, at, at + old.length) });
      seen.set(old, results.set(modern, sites));
    }
  }
  const rules = [...seen].flatMap(([old, results]) => {
    const common = [...results].filter(([, used]) => used.length >= minCount);
    const possible = common.length > 0 ? sitesOf(old, pairs) : [];
    return common.flatMap(([modern, used]) =>
      rulesFor(`${old || "0"} -> ${modern.replaceAll(" ", " + ").trim() || "0"}`, used, possible),
    );
  });
  return rules.filter(({ count }) => count >= minCount).sort((a, b) => b.count - a.count);
}
