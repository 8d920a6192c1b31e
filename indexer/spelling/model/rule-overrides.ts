import { plain } from "../../text/fold.js";
import type { Reading } from "../../text/reading.js";
import type { Normaliser } from "../normaliser.js";
import type { Pack } from "../pack.js";
import { ruleNormaliser } from "../rule-normaliser.js";

const readingsKey = (readings: Reading[]): string => readings.map(({ modern }) => modern).join("\t");

/**
 * A model knows nothing of the rules that a user's pack adds to the one it was trained on. So wherever they change
 * what the rules make of a form, the rules decide.
 */
export function withRuleOverrides(extended: Pack, trainedOn: Pack, learned: Normaliser): Normaliser {
  const [own, inherited] = [ruleNormaliser(extended), ruleNormaliser(trainedOn)];
  const hasOwnEntry = (form: string): boolean =>
    extended.rules.exceptions.get(form)?.place.file !== trainedOn.rules.exceptions.get(form)?.place.file;
  return {
    ...learned,
    read(form, casing) {
      const ruleReadings = own.read(form, casing);
      const overrules =
        hasOwnEntry(plain(form)) || readingsKey(ruleReadings) !== readingsKey(inherited.read(form, casing));
      return overrules ? ruleReadings : learned.read(form, casing);
    },
  };
}
