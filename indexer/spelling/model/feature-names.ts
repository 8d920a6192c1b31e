/** The ranker's dense features of a hypothesis. Model files depend on their order and scale. */
export enum Feature {
  // Costs, relative to the lowest among the form's hypotheses.
  Windows,
  Forwards,
  Backwards,
  Channel,
  SeenLetters,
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
  Seen,
  SeenTokens,
  SeenSpellings,
  Known,
  /** The letter n-gram cost of a word that is not known; 0 for a known one. */
  Novelty,
  InText,
  Guessed,
  // The pair.
  Paired,
  PairTokens,
  PairShare,
  SkeletonPaired,
  SkeletonShare,
  ByRules,
  RuleProbability,
  RuleConfirmed,
  RuleException,
  // The form: the same for all its hypotheses.
  Capital,
  Length,
  FormListed,
  FormTokens,
  FormInText,
  MinCost,
  /** Marks the last row, which stands for "no hypothesis is right". */
  None,
}

export const FEATURE_COUNT = Feature.None + 1;
