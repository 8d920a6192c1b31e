/** A word of the examples, in lower case and plain letters. */
export interface TrainingToken {
  form: string;
  /** Absent where the word has no label, and serves only as a neighbour. */
  modern?: string;
  capital: boolean;
}

export type Sentence = TrainingToken[];

export type LabelledToken = TrainingToken & { modern: string };

export const isLabelled = (token: TrainingToken): token is LabelledToken => token.modern !== undefined;

/** Counts `items` under keys. The order is that of first appearance. */
export function tally<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): (Item & { count: number })[] {
  const counted = new Map<string, Item & { count: number }>();
  for (const item of items) {
    const key = keyOf(item);
    const entry = counted.get(key) ?? { ...item, count: 0 };
    entry.count++;
    counted.set(key, entry);
  }
  return [...counted.values()];
}

export const pairKey = ({ form, modern }: Pick<TrainingToken, "form" | "modern">): string => `${form}\t${modern}`;

export function distinctPairs(sentences: Sentence[]): (LabelledToken & { count: number })[] {
  return tally(sentences.flat().filter(isLabelled), pairKey);
}
