import type { DateRange } from "../text/document.js";
import { type Habit, periodMarker } from "./habits.js";
import type { Normaliser } from "./normaliser.js";

/** What a text shows of one rule that has a period. */
export interface PeriodEvidence {
  rule: string;
  /** When the old spelling was in use; null at an open end. */
  from: number | null;
  to: number | null;
  /** How many forms have the old spelling, and how many could have it and do not. */
  old: number;
  modern: number;
  /** The commonest of each. */
  oldExamples: string[];
  modernExamples: string[];
  /** Above 0 it speaks for the rule's period, and below 0 against it. A natural logarithm. */
  weight: number;
}

/** A guess from spellings alone. It is never stored, and never stands in for a known date. */
export interface PeriodEstimate {
  /** Null where the spellings set no bound. */
  from: number | null;
  to: number | null;
  /** The middle of the estimate, if both its ends are bounded. */
  year: number | null;
  /** The weightiest first. */
  evidence: PeriodEvidence[];
}

export type FormCounts = Iterable<[form: string, count: number]>;

/**
 * A mixture model: a text follows a habit always, sometimes, or only by accident. Each level has its rates among the
 * forms that could show the habit, and its prior inside and outside the habit's period. Half the habits are missing
 * even from a text of their own time, so absence weighs much less than presence.
 */
const USAGE_LEVELS = [
  { shares: [0.4, 0.6, 0.8, 0.95], inside: 0.35, outside: 0.02 },
  { shares: [0.03, 0.06, 0.12, 0.25], inside: 0.15, outside: 0.08 },
  { shares: [0.0005, 0.002, 0.005, 0.015], inside: 0.5, outside: 0.9 },
];
/** A habit fades over this share of the years that the pack's periods span. */
const FADE = { share: 0.05, minYears: 2 };
/** The share of the probability that is left out at each end. */
const TAIL = 0.05;
/** An end is open if the years beyond every period are at least this likely, against the likeliest year. */
const OPEN_END = 0.25;
/** Rarer forms add little but misprints and time. */
const MAX_FORMS = 5000;
const MAX_EXAMPLES = 3;
const MIN_WEIGHT = 0.2;

interface Tally {
  old: string[];
  modern: string[];
}

/** How likely a tally is inside and outside its habit's period, up to a common factor. */
interface HabitLikelihood extends Tally {
  habit: Habit;
  inside: number;
  outside: number;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const isBound = (year: number): boolean => year > 0 && year < 9999;

function likelihoodOf(habit: Habit, tally: Tally): HabitLikelihood {
  const logs = USAGE_LEVELS.map(({ shares }) =>
    shares.map((share) => tally.old.length * Math.log(share) + tally.modern.length * Math.log1p(-share)),
  );
  const highest = Math.max(...logs.flat());
  const likelihoods = logs.map((ofUse) => sum(ofUse.map((log) => Math.exp(log - highest))));
  const given = (side: "inside" | "outside"): number => sum(USAGE_LEVELS.map((use, at) => use[side] * likelihoods[at]));
  return { ...tally, habit, inside: given("inside"), outside: given("outside") };
}

/**
 * The probability that a habit is current in a year: a logistic fade, centred a little inside each end of its period.
 */
function currencyAt({ from, to }: DateRange, year: number, fading: number): number {
  const past = (years: number): number => 1 / (1 + Math.exp(1 + years / fading));
  return past(year - to) * past(from - year);
}

/** Habits of one period are correlated, so n of them count as √n independent observations. */
function logLikelihood(groups: HabitLikelihood[][], year: number, fading: number): number {
  const ofGroup = (group: HabitLikelihood[]): number => {
    const share = currencyAt(group[0].habit.period, year, fading);
    const logs = group.map(({ inside, outside }) => Math.log(share * inside + (1 - share) * outside));
    return sum(logs) / Math.sqrt(group.length);
  };
  return sum(groups.map(ofGroup));
}

function yearsOf(habitLikelihoods: HabitLikelihood[], bounds: number[]): Omit<PeriodEstimate, "evidence"> {
  const groups = new Map<string, HabitLikelihood[]>();
  for (const one of habitLikelihoods) {
    const key = `${one.habit.period.from}-${one.habit.period.to}`;
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  const [earliest, latest] = [Math.min(...bounds), Math.max(...bounds)];
  const fading = Math.max(FADE.minYears, FADE.share * (latest - earliest));
  const first = Math.round(earliest - 3 * fading);
  const logs = Array.from({ length: Math.round(latest + 2 * fading) - first + 1 }, (_, at) =>
    logLikelihood([...groups.values()], first + at, fading),
  );
  const highest = Math.max(...logs);
  const odds = logs.map((log) => Math.exp(log - highest));
  const quantile = (share: number): number => {
    let rest = share * sum(odds);
    return (
      first +
      odds.findIndex((value) => {
        rest -= value;
        return rest <= 0;
      })
    );
  };
  const from = odds[0] < OPEN_END ? quantile(TAIL) : null;
  const to = odds[odds.length - 1] < OPEN_END ? quantile(1 - TAIL) : null;
  return { from, to, year: from === null || to === null ? null : quantile(0.5) };
}

function evidenceOf({ habit: { text, period }, old, modern, inside, outside }: HabitLikelihood): PeriodEvidence {
  return {
    rule: text,
    from: isBound(period.from) ? period.from : null,
    to: isBound(period.to) ? period.to : null,
    old: old.length,
    modern: modern.length,
    oldExamples: old.slice(0, MAX_EXAMPLES),
    modernExamples: modern.slice(0, MAX_EXAMPLES),
    weight: Math.round(Math.log(inside / outside) * 100) / 100,
  };
}

/** Estimates a text's period from the counts of its forms. It remembers the forms, so keep one for many texts. */
export function periodEstimator(normaliser: Normaliser): (counts: FormCounts) => PeriodEstimate {
  const { habits, marksOf } = periodMarker(normaliser);
  const bounds = [...new Set(habits.flatMap(({ period }) => [period.from, period.to]).filter(isBound))];
  return (counts) => {
    const tallies = new Map<Habit, Tally>();
    for (const [form] of [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_FORMS)) {
      const marks = marksOf(form);
      for (const side of ["old", "modern"] as const) {
        for (const habit of marks[side]) {
          if (!tallies.has(habit)) tallies.set(habit, { old: [], modern: [] });
          tallies.get(habit)?.[side].push(form);
        }
      }
    }
    const habitLikelihoods = [...tallies].map(([habit, tally]) => likelihoodOf(habit, tally));
    const evidence = habitLikelihoods
      .map(evidenceOf)
      .filter(({ weight }) => Math.abs(weight) >= MIN_WEIGHT)
      .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight) || b.old + b.modern - (a.old + a.modern));
    if (evidence.length === 0) return { from: null, to: null, year: null, evidence };
    return { ...yearsOf(habitLikelihoods, bounds), evidence };
  };
}
