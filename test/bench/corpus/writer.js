// Endless text: runs of real sentences, in which some words give way to new forms.
import { coiner, respelt } from "./invent.js";
import { seeded } from "./random.js";

/** Heaps' law, through a million forms at 100 million words. */
export const formsExpected = (words) => 1e6 * (words / 1e8) ** 0.65;

const MAX_SENTENCES_IN_A_RUN = 6;
const CAN_VARY = /^[\p{Ll}]{4,}$/u;
/** A word that the source has this seldom is often replaced by another rare word, and not only respelt. */
const RARE = 2;
/** With this, about half of the new forms occur only once, as in real corpora. */
const REUSE = 0.3;

const withCapitalOf = (model, form) =>
  model[0] === model[0].toLowerCase() ? form : form[0].toUpperCase() + form.slice(1);

/** Gives a function that writes the next so many words. It remembers the vocabulary, and nothing else. */
export function textWriter(source, seed) {
  const { printed, gaps, types, sentences, vocabulary } = source;
  const random = seeded(seed);
  const varying = vocabulary.filter(({ form }) => CAN_VARY.test(form));
  const coin = coiner(
    varying.map(({ form }) => form),
    random,
  );
  // A common word gets more spellings than a rare one, but far from in proportion.
  const chances = Float64Array.from(vocabulary, ({ form, count }) => (CAN_VARY.test(form) ? count ** -0.75 : 0));
  const variants = vocabulary.map(() => []);
  const taken = new Set(vocabulary.map(({ form }) => form));
  const seen = new Uint8Array(vocabulary.length);
  let [wordsWritten, formsWritten] = [0, 0];

  function newForm(type) {
    const { form, count } = vocabulary[type];
    let invented = count <= RARE && random() < 0.5 ? coin(form) : respelt(form, random);
    if (taken.has(invented) && count <= RARE) invented = coin(respelt(form, random));
    if (taken.has(invented)) return undefined;
    taken.add(invented);
    variants[type].push(invented);
    formsWritten++;
    return invented;
  }

  function variantOf(type, formsDue) {
    if (formsWritten < formsDue) return newForm(type);
    // The older a variant, the commoner.
    return random() < REUSE ? variants[type][Math.floor(random() ** 3 * variants[type].length)] : undefined;
  }

  // Unchanged stretches are sliced from the whole, which is many times faster than joining their words.
  const whole = printed.map((word, at) => word + gaps[at]).join("");
  const starts = new Uint32Array(printed.length + 1);
  for (const [at, word] of printed.entries()) starts[at + 1] = starts[at] + word.length + gaps[at].length;

  function run(first, end) {
    wordsWritten += end - first;
    const formsDue = formsExpected(wordsWritten);
    let [text, copied] = ["", starts[first]];
    for (let at = first; at < end; at++) {
      const type = types[at];
      const variant = random() < chances[type] ? variantOf(type, formsDue) : undefined;
      if (variant) {
        text += whole.slice(copied, starts[at]) + withCapitalOf(printed[at], variant);
        copied = starts[at] + printed[at].length;
      } else if (!seen[type]) {
        seen[type] = 1;
        formsWritten++;
      }
    }
    return text + whole.slice(copied, starts[end]);
  }

  return (words) => {
    const runs = [];
    for (let left = words; left > 0; ) {
      const sentence = Math.floor(random() * (sentences.length - 1));
      const after = Math.min(sentences.length - 1, sentence + 1 + Math.floor(random() * MAX_SENTENCES_IN_A_RUN));
      const length = Math.min(left, sentences[after] - sentences[sentence]);
      runs.push(run(sentences[sentence], sentences[sentence] + length));
      left -= length;
    }
    return runs.join("");
  };
}
