/** What the ranker is told of each proposal. Model files depend on the order and the scale. */
export enum Measure {
  // Costs, above the least among the form's proposals.
  Windows,
  Forwards,
  Backwards,
  Channel,
  TaughtLetters,
  ListLetters,
  // The change.
  Unchanged,
  Edits,
  Growth,
  Split,
  CostPerLetter,
  // The modern word.
  Listed,
  Name,
  Frequency,
  ListedStart,
  Compound,
  Taught,
  TaughtTokens,
  TaughtSpellings,
  Known,
  /** How unlikely an unknown word is to be spelt so. A known one needs no such excuse. */
  Novelty,
  InText,
  Guessed,
  // The pair.
  Paired,
  PairTokens,
  PairShare,
  SkeletonPaired,
  SkeletonShare,
  Ruled,
  RuledChance,
  RuledConfirmed,
  RuledException,
  // The form, alike for all its proposals.
  Capital,
  Length,
  FormListed,
  FormTokens,
  FormInText,
  LeastCost,
  /** Marks the last choice, which is that no proposal is right. */
  None,
}

export const MEASURES = Measure.None + 1;
