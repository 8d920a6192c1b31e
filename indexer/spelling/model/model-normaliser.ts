import { plain } from "../../text/fold.js";
import { type Casing, isUnconfirmed, type Origin, type Reading } from "../../text/reading.js";
import { describeEdits, type Edit, LONGEST_WORD } from "../edits.js";
import type { Normaliser } from "../normaliser.js";
import type { Pack } from "../pack.js";
import { fixedReadings, readingOf, ruleNormaliser } from "../rule-normaliser.js";
import { contextWeigher } from "./context.js";
import type { OpenedModel } from "./file.js";
import { packOfList, withJoins, withWords } from "./language.js";
import { lazily } from "./lazy.js";
import type { Say } from "./model.js";
import type { Proposal } from "./propose.js";
import { fieldMaker, plausible, ranked } from "./ranker.js";
import { isTaught, isTaughtWord, timesPaired, timesTaught } from "./statistics.js";

const SEVERAL_EXAMPLES = 3;
/** Examples cannot show a model which forms a corpus takes for names, so there the rules keep half the say. */
const SAY_IN_NAMES = 0.5;

/** The model's say where `best` is the best reading so far. */
function sayOver(say: Say, best: Reading): number {
  if (best.origin === "modern") return say.modern;
  return isUnconfirmed(best) || best.origin === "model" ? say.unread : say.changed;
}

function shareOf(say: Say, ruled: Reading, casing: Casing, taught: boolean): number {
  const isChanged = ruled.origin !== "modern" && !isUnconfirmed(ruled);
  if (taught) return isChanged ? say.changed : Math.max(say.taught, sayOver(say, ruled));
  return Math.min(sayOver(say, ruled), casing === "name" ? SAY_IN_NAMES : 1);
}

/** Runs of changed letters, as edits. */
function editsAlong(form: string, { path }: Proposal): Edit[] {
  const edits: Edit[] = [];
  let open: Edit | undefined;
  for (const [at, { piece, cost }] of path.entries()) {
    if (piece === form[at]) open = undefined;
    else if (open) Object.assign(open, { old: open.old + form[at], modern: open.modern + piece });
    else {
      open = { old: form[at], modern: piece, cost };
      edits.push(open);
    }
  }
  return edits;
}

/** `learned` gets `share` of the say, and `ruled` the rest. */
function blend(learned: Reading[], ruled: Reading[], share: number): Reading[] {
  const chance = (readings: Reading[], word: string): number => readings.find(({ modern }) => modern === word)?.p ?? 0;
  return [...learned, ...ruled.filter(({ modern }) => chance(learned, modern) === 0)]
    .map((reading) => {
      const p = share * chance(learned, reading.modern) + (1 - share) * chance(ruled, reading.modern);
      return { ...reading, p };
    })
    .sort((a, b) => b.p - a.p);
}

/** A normaliser that ranks by a model. `base` is the pack that it builds on, if any. */
export function modelNormaliser({ model, digest }: OpenedModel, base?: Pack): Normaliser {
  const { statistics } = model;
  const pack = base ? withWords(base, model.list) : packOfList(model.list, statistics.letters.alphabet);
  const rules = ruleNormaliser(withJoins(pack, model.joins));
  const { vocabulary } = rules.proposer;
  const tools = lazily({
    fieldOf: () => fieldMaker(statistics, vocabulary),
    weigh: () => contextWeigher(model.context),
    oldLetters: () => new Set(statistics.letters.inventories.map(({ letter }) => letter)),
  });

  function originOf(form: string, modern: string): Origin {
    const isWord = (word: string): boolean => vocabulary.entries(word).length > 0 || isTaughtWord(word, statistics);
    if (isWord(modern) || modern.split(" ").every(isWord)) return modern === form ? "modern" : "model";
    return modern === form ? "unchanged" : "guess";
  }

  /** Where the rules vouch for the same word, their lemmas and their explanation are the better ones. */
  function asReading(form: string, proposal: Proposal & { p: number }, ruled: Reading[]): Reading {
    const { word, p } = proposal;
    const same = ruled.find((reading) => reading.modern === word && !isUnconfirmed(reading));
    if (same) return { ...same, p };
    return readingOf(rules, word, originOf(form, word), p, describeEdits(editsAlong(form, proposal)));
  }

  /** An exception of the pack gives way only to several examples. Anything else that is fixed gives way to one. */
  function fixed(form: string, times: number): Reading[] | undefined {
    const readings = fixedReadings(rules, form);
    return times < (readings?.[0].origin === "exception" ? SEVERAL_EXAMPLES : 1) ? readings : undefined;
  }

  /** Whether the rules give one reading, and several examples all agree with it. */
  function confirms(form: string, ruled: Reading[], times: number): boolean {
    if (ruled.length !== 1 || isUnconfirmed(ruled[0]) || times < SEVERAL_EXAMPLES) return false;
    return timesPaired(form, ruled[0].modern, statistics) === times;
  }

  function read(printed: string, casing: Casing): Reading[] {
    const form = plain(printed);
    const times = form.length > LONGEST_WORD ? 0 : timesTaught(form, statistics);
    const taught = times > 0;
    const settled = fixed(form, times);
    if (settled) return settled;
    const ruled = base ? rules.read(form, casing) : [];
    if (!taught && ruled[0]?.origin === "numeral") return ruled;
    const share = ruled.length === 0 ? 1 : shareOf(model.say, ruled[0], casing, taught);
    if (share === 0 || confirms(form, ruled, times)) return ruled;

    const field = tools.fieldOf({ form, capital: casing !== "lower", ruled });
    const readings = plausible(ranked(field, model.rankers), taught).map((best) => asReading(form, best, ruled));
    return share === 1 ? readings : plausible(blend(readings, ruled, share), taught);
  }

  function inContext(forms: string[], at: number, readings: Reading[]): Reading[] {
    const share = readings.length < 2 ? 0 : sayOver(model.say, readings[0]);
    if (share === 0) return readings;
    const weighed = tools.weigh(forms, at, readings);
    return share === 1 ? weighed : blend(weighed, readings, share);
  }

  /** A pack knows best how its words are put together. Without one, the examples show which signs a word may hold. */
  function takesWhole(printed: string): boolean {
    const form = plain(printed);
    if (isTaught(form, statistics)) return !base || model.say.taught === 1;
    return !base && form.split("").every((letter) => tools.oldLetters.has(letter) || /[\p{L}\p{M}]/u.test(letter));
  }

  return {
    ...rules,
    fingerprint: `${rules.fingerprint} ${digest}`,
    read,
    inContext,
    takesWhole,
    isTaught: (form) => isTaught(plain(form), statistics),
  };
}
