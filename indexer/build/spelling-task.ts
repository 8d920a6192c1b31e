import { type Attested, corpusEvidence, withPervasiveSlips } from "../spelling/evidence.js";
import { loadSpeller, type SpellerChoice } from "../spelling/load.js";
import { isOpen, type Reading } from "../spelling/reading.js";
import type { Speller } from "../spelling/speller.js";

/** What a corpus as a whole shows. */
export interface Evidence {
  unread: Attested[];
  frequent: Attested[];
  slips: Set<string>;
}

/** Gives the readings of some forms. */
export type Task = (forms: Attested[]) => Reading[][];

/** Reads forms afresh or, given `evidence`, adds that to the readings that they come with. */
export function spellingTask(speller: Speller, evidence?: Evidence): Task {
  if (!evidence) return (forms) => forms.map(({ word, casing }) => speller.read(word, casing));
  const withEvidence = corpusEvidence(speller, evidence.unread, evidence.frequent);
  return (forms) =>
    forms.map((form) =>
      isOpen(form.readings) ? withEvidence(form) : withPervasiveSlips(speller, form, evidence.slips),
    );
}

export interface WorkerSetup {
  choice: SpellerChoice;
  evidence?: Evidence;
}

export async function taskInWorker({ choice, evidence }: WorkerSetup): Promise<Task> {
  return spellingTask(await loadSpeller(choice), evidence);
}
