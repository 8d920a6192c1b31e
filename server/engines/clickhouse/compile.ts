import { type Attachment, MAX_SQL } from "../../../indexer/clickhouse/client.js";
import { OlimError } from "../../../indexer/errors.js";
import { ANY_WORD, type Phrase, type Plan, type Term, type Transition } from "../../query/plan.js";
import { followedBy, type HitQuery, hit, near, notNear, outermost, union, widened } from "./combine.js";

export interface CompileContext {
  /** The name of the table of words. */
  words: string;
  /** How often a form occurs in the whole index. */
  countOf(form: number): number;
  /** The ways in which a form is printed, for the transitions where capitals count. */
  printsOf(form: number): { print: number; word: string }[];
  /** The longest list that may be joined in a shard's memory. */
  maxJoined: number;
}

const PRINTS = 2 ** 32;
const IN_DOCUMENTS = "doc IN (SELECT doc FROM documents)";

export const needsPrints = ({ terms }: Transition): boolean => terms?.some(({ printed }) => printed) ?? false;

export function withinLimit(sql: string): string {
  if (sql.length <= MAX_SQL) return sql;
  throw new OlimError("over_limit", "The query is too long for ClickHouse. Search for a part of it.");
}

const hitColumn = (tag: string): string =>
  `${hit({ start: "at", end: "at + width", tags: `[toInt32(${tag})]`, before: "lead", after: "room" })} AS h`;

/** A plan as one query, which reads the attached tables `documents` and `terms`. No list means no hit. */
export function compilePlan(context: CompileContext, plan: Plan): { list?: HitQuery; terms: Attachment } {
  const rows: number[][] = [];
  let transitions = 0;

  const everyWord: HitQuery = {
    sql: `SELECT doc, ${hitColumn(String(ANY_WORD))} FROM ${context.words} WHERE width = 1 AND ${IN_DOCUMENTS}`,
    maxHits: Number.POSITIVE_INFINITY,
    isOutermost: true,
  };

  const occurrences = (transition: Transition, terms: Term[]): HitQuery | undefined => {
    const [id, cased, taken] = [transitions++, needsPrints(transition), new Set<string>()];
    for (const { form, tag, printed } of terms) {
      const prints = cased ? context.printsOf(form).filter(({ word }) => printed?.(word) ?? true) : [{ print: 0 }];
      for (const { print } of prints) {
        if (!taken.has(`${form} ${print}`)) rows.push([id, form, print, tag]);
        taken.add(`${form} ${print}`);
      }
    }
    if (taken.size === 0) return undefined;
    const matching = `FROM terms WHERE transition = ${id}`;
    const words = `SELECT doc, at, width, lead, room, form * ${PRINTS} + ${cased ? "intDiv(print, 2)" : 0} AS shape
      FROM ${context.words} WHERE form IN (SELECT form ${matching}) AND ${IN_DOCUMENTS}`;
    return {
      sql: `SELECT doc, ${hitColumn("tag")} FROM (${words}) AS words
        ALL INNER JOIN (SELECT form * ${PRINTS} + print AS shape, tag ${matching}) AS wanted USING shape`,
      maxHits: terms.reduce((sum, term) => sum + context.countOf(term.form), 0),
      isOutermost: terms.every(({ width }) => width === 1),
    };
  };

  const compilePhrase = (phrase: Phrase): HitQuery | undefined => {
    if (phrase.end === 0) return widened(everyWord, 0, phrase.after - 1);
    const reached = new Map<number, HitQuery | undefined>();
    const byTransition = (transition: Transition): HitQuery | undefined => {
      const left = transition.from === 0 ? undefined : upTo(transition.from);
      if (transition.from > 0 && !left) return undefined;
      if (!transition.terms) return left ? widened(left, 0, 1) : everyWord;
      const matching = occurrences(transition, transition.terms);
      return left && matching ? followedBy(left, matching, context.maxJoined) : matching;
    };
    const upTo = (node: number): HitQuery | undefined => {
      if (!reached.has(node))
        reached.set(node, anyOf(phrase.transitions.filter(({ to }) => to === node).map(byTransition)));
      return reached.get(node);
    };
    const whole = upTo(phrase.end);
    return whole && outermost(widened(whole, phrase.before, phrase.after));
  };

  const compile = (node: Plan): HitQuery | undefined => {
    if (node.kind === "phrase") return compilePhrase(node);
    if (node.kind === "or") {
      const any = anyOf(node.plans.map(compile));
      return any && outermost(any);
    }
    const [left, right] = [node.left, node.right].map(compile);
    if (node.kind === "notNear") return left && right ? notNear(left, right, node.distance, context.maxJoined) : left;
    return left && right && near(left, right, node.distance, context.maxJoined);
  };

  const list = compile(plan);
  return {
    list,
    terms: { columns: "transition UInt32, form UInt32, print UInt32, tag UInt32", rows },
  };
}

function anyOf(lists: (HitQuery | undefined)[]): HitQuery | undefined {
  const present = lists.filter((list) => list !== undefined);
  if (present.length === 0) return undefined;
  // Where paths part and meet again, all that came before is written once for each, so the SQL can double.
  withinLimit(union(present).sql);
  return union(present);
}
