import { plain } from "../../text/fold.js";
import type { Pack } from "../pack.js";
import type { Reading } from "../reading.js";
import { ruleSpeller } from "../rule-speller.js";
import type { Speller } from "../speller.js";

const gist = (readings: Reading[]): string => readings.map(({ modern }) => modern).join("\t");

/**
 * A model knows nothing of the rules that a user's pack adds to the one it was trained on. So wherever they change
 * what the rules make of a form, the rules decide.
 */
export function yieldingTo(extended: Pack, trainedOn: Pack, learned: Speller): Speller {
  const [own, inherited] = [ruleSpeller(extended), ruleSpeller(trainedOn)];
  const hasOwnEntry = (form: string): boolean =>
    extended.rules.exceptions.get(form)?.place.file !== trainedOn.rules.exceptions.get(form)?.place.file;
  return {
    ...learned,
    read(form, casing) {
      const ruled = own.read(form, casing);
      const overrules = hasOwnEntry(plain(form)) || gist(ruled) !== gist(inherited.read(form, casing));
      return overrules ? ruled : learned.read(form, casing);
    },
  };
}
