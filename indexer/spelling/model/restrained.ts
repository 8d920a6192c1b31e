import type { Casing, Reading } from "../../text/reading.js";
import type { Normaliser } from "../normaliser.js";
import type { Pack } from "../pack.js";
import { ruleNormaliser } from "../rule-normaliser.js";
import type { LoadedModel } from "./file.js";
import { modelNormaliser } from "./model-normaliser.js";

/** Shorter forms are as often initials and abbreviations. */
const MIN_LENGTH = 4;
const MIN_OVERRULING_P = 0.6;

/**
 * The normaliser of a model whose examples are far older than some of the pack's texts: to a manuscript of 1450 "was"
 * is "war", but not to a newspaper. The rules read a form, unless the model is sure of another word for one that is
 * no modern word and no name. A corpus in old spelling asks `loosely` for all that the model makes of its forms.
 */
export function restrainedNormaliser(opened: LoadedModel, pack: Pack, respeltShare: number): Normaliser {
  const [rules, learned] = [ruleNormaliser(pack), modelNormaliser(opened, pack)];

  function read(form: string, casing: Casing): Reading[] {
    const byRules = rules.read(form, casing);
    const [{ origin, modern }] = byRules;
    if (casing === "name" || form.length < MIN_LENGTH || ["modern", "exception", "numeral"].includes(origin))
      return byRules;
    const byModel = learned.read(form, casing);
    if (byModel[0].modern === modern || byModel[0].p < MIN_OVERRULING_P) return byRules;
    return byModel.filter(({ p }) => p >= pack.settings.ranking.leastProbability);
  }

  /** Context was learned from the same examples, so it only chooses where the model has had its say. */
  function inContext(forms: string[], at: number, readings: Reading[]): Reading[] {
    const isLearned = readings.some(({ origin }) => origin === "model");
    return (isLearned && learned.inContext?.(forms, at, readings)) || readings;
  }

  return { ...learned, read, inContext, loosely: { respeltShare, read: learned.read } };
}
