// New forms. They owe nothing to any pack's rules, so that a better pack does not change the corpus.
import { pick } from "./random.js";

/** Habits of early printers and scribes. */
const HABITS = [
  [/u/g, "v"],
  [/v/g, "u"],
  [/i/g, "y"],
  [/y/g, "i"],
  [/j/g, "i"],
  [/y$/g, "ie"],
  [/ie$/g, "y"],
  [/(?<=[^aeiou])$/g, "e"],
  [/(?<=[^aeiou])e$/g, ""],
  [/(?<=[^aeiouſs])s$/g, "es"],
  [/(?<=[aeiou])([dflmnprt])(?!\1)/g, "$&$&"],
  [/(?<=([dflmnprst]))\1/g, ""],
  [/s(?=.)/g, "ſ"],
  [/ſ/g, "s"],
  [/w/g, "vv"],
  [/ou/g, "ow"],
  [/ow/g, "ou"],
  [/ea/g, "ee"],
  [/ee/g, "ea"],
  [/an(?=[cdgt])/g, "aun"],
  [/tion/g, "cion"],
  [/c(?=[aou]|$)/g, "k"],
  [/(?<=..)ed$/g, "'d"],
  [/(?<=.)en/g, "in"],
];

function withOneHabit(form, random) {
  const fitting = HABITS.filter(([pattern]) => form.search(pattern) >= 0);
  if (fitting.length === 0) return form;
  const [pattern, replacement] = pick(fitting, random);
  const { 0: old, index } = pick([...form.matchAll(pattern)], random);
  return form.slice(0, index) + replacement.replaceAll("$&", old) + form.slice(index + old.length);
}

/** A form with one to three habits: kingdom gives kyngdome. */
export function respelt(form, random) {
  let spelling = withOneHabit(form, random);
  for (let more = 0; more < 2 && random() < 0.5; more++) spelling = withOneHabit(spelling, random);
  return spelling;
}

const SHARED_LETTERS = 2;

/** Gives a function that coins a rare word: one word's start and another's end, joined at letters that they share. */
export function coiner(forms, random) {
  const endings = new Map();
  for (const form of forms) {
    for (let at = Math.max(1, form.length - 7); at + SHARED_LETTERS < form.length; at++) {
      const shared = form.slice(at, at + SHARED_LETTERS);
      if (!endings.has(shared)) endings.set(shared, []);
      endings.get(shared).push(form.slice(at));
    }
  }
  return (form) => {
    const at = 2 + Math.floor(random() * (form.length - 3));
    const fitting = endings.get(form.slice(at, at + SHARED_LETTERS));
    return fitting ? form.slice(0, at) + pick(fitting, random) : form;
  };
}
