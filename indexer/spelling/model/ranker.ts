import type { Vocabulary } from "../vocabulary.js";
import { measure, type Question } from "./measures.js";
import { type Choices, chancesOf, type Network } from "./network.js";
import { type Proposal, proposerFrom } from "./propose.js";
import { isTaught, type Statistics } from "./statistics.js";

/** A form that the examples hold is weighed quite differently from a new one. */
export interface Rankers {
  taught: Network;
  untaught: Network;
}

/** A form's proposals, measured and ready to be ranked. */
export interface Field<Proposed = Proposal> {
  proposals: Proposed[];
  choices: Choices;
  taught: boolean;
}

export function fieldMaker(statistics: Statistics, vocabulary: Vocabulary): (question: Question) => Field {
  const propose = proposerFrom(statistics, vocabulary);
  return (question) => {
    const proposals = propose(question.form, question.ruled);
    const choices = measure(question, proposals, statistics, vocabulary);
    return { proposals, choices, taught: isTaught(question.form, statistics) };
  };
}

/** The proposals with their probabilities, the likeliest first. What they lack of 1 is the chance that all are wrong. */
export function ranked<Proposed>({ proposals, choices, taught }: Field<Proposed>, rankers: Rankers) {
  const chances = chancesOf(taught ? rankers.taught : rankers.untaught, choices);
  return proposals.map((proposal, at) => ({ ...proposal, p: chances[at] })).sort((a, b) => b.p - a.p);
}

const MAX_READINGS = 5;
/** A rare reading of a common form is still met often, and context can pick it out. */
const MIN_SHARE = { taught: 0.01, untaught: 0.05 };

/** Those of the ranked proposals that are worth searching for. */
export function plausible<Ranked extends { p: number }>(best: Ranked[], taught: boolean): Ranked[] {
  const least = best[0].p * (taught ? MIN_SHARE.taught : MIN_SHARE.untaught);
  return best.filter(({ p }, at) => at < MAX_READINGS && p >= least);
}
