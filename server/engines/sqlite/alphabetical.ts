import { BARRIER } from "../../../indexer/store/codec.js";
import { checkCancelled } from "../../../indexer/store/database.js";
import { plain } from "../../../indexer/text/fold.js";
import type { Order } from "../engine.js";
import type { Execution } from "./execution.js";
import type { HitList } from "./hit-list.js";

/** Lines that agree in this many words stay in text order. */
export const SORTED_WORDS = 5;

/** Forms that collate alike, with the number of hits that have one of them. */
interface Group {
  forms: number[];
  hits: number;
}

interface Word {
  form: number;
  text: string;
  hits: number;
}

const hitsOf = (words: Word[]): number => words.reduce((sum, { hits }) => sum + hits, 0);

/**
 * A partial quicksort, which sorts only the range of hits from `from` up to `to`. Returns the groups
 * that reach into that range, in order, and how many hits come before the first of them.
 */
function groupsBetween(
  words: Word[],
  from: number,
  to: number,
  { compare }: Intl.Collator,
): { before: number; groups: Group[] } {
  const groups: Group[] = [];
  let before: number | undefined;
  const partition = (part: Word[], first: number): void => {
    if (part.length === 0 || first >= to || first + hitsOf(part) <= from) return;
    const pivot = part[Math.floor(Math.random() * part.length)].text;
    const [lower, same, higher]: Word[][] = [[], [], []];
    for (const word of part) {
      const order = compare(word.text, pivot);
      (order < 0 ? lower : order > 0 ? higher : same).push(word);
    }
    const [start, hits] = [first + hitsOf(lower), hitsOf(same)];
    partition(lower, first);
    if (start < to && start + hits > from) {
      before ??= start;
      groups.push({ forms: same.map(({ form }) => form), hits });
    }
    partition(higher, start + hits);
  };
  partition(words, 0);
  return { before: before ?? 0, groups };
}

const DROPPED = 0xffffffff;

/** Each hit's form at one word of its key, in `forms`. Returns the highest. */
function readKeyForms(
  execution: Execution,
  { starts, ends }: HitList,
  sort: Order["sort"],
  word: number,
  places: Uint32Array,
  forms: Uint32Array,
): number {
  const edges = sort === "right" ? ends : starts;
  const read = new Uint32Array(places.length);
  for (let i = 0; i < places.length; i++) read[i] = edges[places[i]];
  execution.forwardIndex().formsAt(read, sort === "left" ? -1 - word : word, read);
  let highest = 0;
  for (let i = 0; i < places.length; i++) {
    if (forms[i] !== BARRIER)
      forms[i] = sort === "hit" && starts[places[i]] + word >= ends[places[i]] ? BARRIER : read[i];
    if (forms[i] > highest) highest = forms[i];
  }
  return highest;
}

/** Gives each form its rank in `ranks`, by id, or DROPPED if all its hits lie outside the range. */
function rankForms(
  execution: Execution,
  forms: Uint32Array,
  ranks: Uint32Array,
  range: [number, number],
  collator: Intl.Collator,
): ReturnType<typeof groupsBetween> {
  const distinctForms: number[] = [];
  for (let i = 0; i < forms.length; i++) if (ranks[forms[i]]++ === 0) distinctForms.push(forms[i]);
  const words = distinctForms.map((form) => ({ form, text: plain(execution.text.spelling(form)), hits: ranks[form] }));
  const inRange = groupsBetween(words, ...range, collator);
  for (const form of distinctForms) ranks[form] = DROPPED;
  for (const [rank, group] of inRange.groups.entries()) for (const form of group.forms) ranks[form] = rank;
  return inRange;
}

/**
 * For each of some lists, the indexes of the hits that may be on a page, by the first word of their key; and how many hits
 * come before those. Lists need no merging for this, and few hits are left to merge. Without `ends`, a hit is one word.
 */
export function aroundPage(
  execution: Execution,
  lists: { starts: Uint32Array; ends?: Uint32Array }[],
  { sort, collator }: Order,
  offset: number,
  limit: number,
): { places: number[][]; before: number } {
  const forms = execution.arena.allocate(lists.reduce((sum, { starts }) => sum + starts.length, 0));
  let next = 0;
  const formsOfLists = lists.map(({ starts, ends }) => {
    checkCancelled(execution.db);
    const keys = forms.subarray(next, next + starts.length);
    if (sort !== "right") execution.forwardIndex().formsAt(starts, sort === "left" ? -1 : 0, keys);
    else execution.forwardIndex().formsAt(ends ?? starts, ends ? 0 : 1, keys);
    next += starts.length;
    return keys;
  });
  let highest = 0;
  for (let i = 0; i < forms.length; i++) if (forms[i] > highest) highest = forms[i];
  const ranks = execution.arena.allocate(highest + 1);
  const { before } = rankForms(execution, forms, ranks, [offset, offset + limit], collator);
  const placesIn = (keys: Uint32Array): number[] => {
    const places: number[] = [];
    for (let i = 0; i < keys.length; i++) if (ranks[keys[i]] !== DROPPED) places.push(i);
    return places;
  };
  return { places: formsOfLists.map(placesIn), before };
}

/** A stable counting sort of the indexes in `order` by their `key`. */
function sortedByKey(order: Uint32Array, key: Uint32Array): Uint32Array {
  const next = new Uint32Array(key.reduce((max, rank) => Math.max(max, rank), 0) + 2);
  for (let i = 0; i < key.length; i++) next[key[i] + 1]++;
  for (let rank = 1; rank < next.length; rank++) next[rank] += next[rank - 1];
  const sorted = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[next[key[order[i]]]++] = order[i];
  return sorted;
}

/**
 * The hits from `offset`, sorted by their words; a key ends at a barrier. `places` come in text order, which
 * settles ties. Hits whose first word puts them outside the page are dropped at once, so a page of a million
 * hits costs little more than reading one word of each.
 */
export function alphabetical(
  execution: Execution,
  list: HitList,
  { sort, collator }: Order,
  places: Uint32Array,
  offset: number,
  limit: number,
): Uint32Array {
  const keys: Uint32Array[] = [];
  let [candidates, forms, first] = [places, new Uint32Array(places.length).fill(1), offset];
  for (let word = 0; word < SORTED_WORDS; word++) {
    checkCancelled(execution.db);
    const ranks = execution.arena.allocate(readKeyForms(execution, list, sort, word, candidates, forms) + 1);
    if (keys.length > 0) {
      rankForms(execution, forms, ranks, [0, candidates.length], collator);
    } else {
      const { before, groups } = rankForms(execution, forms, ranks, [first, first + limit], collator);
      const kept = new Uint32Array(groups.reduce((sum, { hits }) => sum + hits, 0));
      for (let i = 0, count = 0; count < kept.length; i++) if (ranks[forms[i]] !== DROPPED) kept[count++] = i;
      const [allPlaces, allForms] = [candidates, forms];
      [candidates, forms, first] = [kept.map((i) => allPlaces[i]), kept.map((i) => allForms[i]), first - before];
      // While the hits that are left all agree, the next word can narrow them further.
      if (groups.length === 1) continue;
    }
    keys.push(forms.map((form) => ranks[form]));
  }
  const order = keys.reduceRight(
    sortedByKey,
    candidates.map((_, i) => i),
  );
  return order.subarray(first, first + limit).map((i) => candidates[i]);
}
