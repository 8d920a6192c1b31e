import { Option } from "commander";

/** Options that several commands share. */

export const dbOption = (): Option => new Option("--db <file>", "the index").makeOptionMandatory();

export const langOption = (): Option =>
  new Option("--lang <code>", "a language's code, or the folder of your own pack");

export const modelOption = (): Option => new Option("--model <file>", "a model written by olim train");
