import { InvalidArgumentError, Option } from "commander";

/** Options that several commands share. */

export const dbOption = (): Option => new Option("--db <file>", "the index").makeOptionMandatory();

export const langOption = (): Option =>
  new Option("--lang <code>", 'a language\'s code, "other", or the folder of your own pack');

export const lexiconOption = (): Option =>
  new Option("--lexicon <file>", "a word list or a Hunspell .dic file, to learn a language that has no pack");

export const modelOption = (): Option => new Option("--model <file>", "a model written by olim train");

export function wholeNumber(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError("It must be a whole number");
  return Number(value);
}
