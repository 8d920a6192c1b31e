import { type Attachment, MAX_SQL } from "../../../indexer/clickhouse/client.js";
import { OlimError } from "../../../indexer/errors.js";
import { ANY_WORD, type Phrase, type Plan, type Step, type Target } from "../engine.js";
import { followedBy, hit, type List, near, outermost, union, widened } from "./combine.js";

export interface Finder {
  /** The name of the table of words. */
  words: string;
  /** How often a target's form occurs in the whole index. */
  countOf(target: Target): number;
  /** The ways in which a form is printed, for the steps where capitals count. */
  printsOf(form: number): { print: number; word: string }[];
  /** The longest list that may be held in a shard's memory. */
  held: number;
}

const PRINTS = 2 ** 32;
const IN_DOCUMENTS = "doc IN (SELECT doc FROM documents)";

export const needsPrints = ({ targets }: Step): boolean => targets?.some(({ printed }) => printed) ?? false;

export function withinLimit(sql: string): string {
  if (sql.length <= MAX_SQL) return sql;
  throw new OlimError("over_limit", "The query is too long for ClickHouse. Search for a part of it.");
}

const found = (tag: string): string =>
  `${hit({ start: "at", end: "at + width", tags: `[toInt32(${tag})]`, lead: "lead", room: "room" })} AS h`;

/** The plans as one query, which reads the attached tables `documents` and `targets`. No list means no hit. */
export function findPlans(finder: Finder, plans: Plan[]): { list?: List; targets: Attachment } {
  const rows: number[][] = [];
  let steps = 0;

  const everyWord: List = {
    sql: `SELECT doc, ${found(String(ANY_WORD))} FROM ${finder.words} WHERE width = 1 AND ${IN_DOCUMENTS}`,
    most: Number.POSITIVE_INFINITY,
    tidy: true,
  };

  const occurrences = (step: Step, targets: Target[]): List | undefined => {
    const [id, cased, taken] = [steps++, needsPrints(step), new Set<string>()];
    for (const { form, tag, printed } of targets) {
      const prints = cased ? finder.printsOf(form).filter(({ word }) => printed?.(word) ?? true) : [{ print: 0 }];
      for (const { print } of prints) {
        if (!taken.has(`${form} ${print}`)) rows.push([id, form, print, tag]);
        taken.add(`${form} ${print}`);
      }
    }
    if (taken.size === 0) return undefined;
    const own = `FROM targets WHERE step = ${id}`;
    const words = `SELECT doc, at, width, lead, room, form * ${PRINTS} + ${cased ? "intDiv(print, 2)" : 0} AS shape
      FROM ${finder.words} WHERE form IN (SELECT form ${own}) AND ${IN_DOCUMENTS}`;
    return {
      sql: `SELECT doc, ${found("tag")} FROM (${words}) AS words
        ALL INNER JOIN (SELECT form * ${PRINTS} + print AS shape, tag ${own}) AS wanted USING shape`,
      most: targets.reduce((sum, target) => sum + finder.countOf(target), 0),
      tidy: targets.every(({ width }) => width === 1),
    };
  };

  const findPhrase = (phrase: Phrase): List | undefined => {
    if (phrase.end === 0) return widened(everyWord, 0, phrase.after - 1);
    const reached = new Map<number, List | undefined>();
    const byStep = (step: Step): List | undefined => {
      const left = step.from === 0 ? undefined : upTo(step.from);
      if (step.from > 0 && !left) return undefined;
      if (!step.targets) return left ? widened(left, 0, 1) : everyWord;
      const own = occurrences(step, step.targets);
      return left && own ? followedBy(left, own, finder.held) : own;
    };
    const upTo = (node: number): List | undefined => {
      if (!reached.has(node)) reached.set(node, anyOf(phrase.steps.filter(({ to }) => to === node).map(byStep)));
      return reached.get(node);
    };
    const whole = upTo(phrase.end);
    return whole && outermost(widened(whole, phrase.before, phrase.after));
  };

  const list = anyOf(
    plans.map(({ phrases, distances }) =>
      phrases.map(findPhrase).reduce((a, b, at) => a && b && near(a, b, distances[at - 1], finder.held)),
    ),
  );
  return {
    list: list && outermost(list),
    targets: { columns: "step UInt32, form UInt32, print UInt32, tag UInt32", rows },
  };
}

function anyOf(lists: (List | undefined)[]): List | undefined {
  const present = lists.filter((list) => list !== undefined);
  if (present.length === 0) return undefined;
  // Where ways part and meet again, all that came before is written once for each, so the SQL can double.
  withinLimit(union(present).sql);
  return union(present);
}
