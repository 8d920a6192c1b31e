import type { DateRange } from "../../text/document.js";
import { tidy } from "../../text/fold.js";
import { type Example, type FileLine, RuleSyntaxError } from "./types.js";

export interface RuleOptions {
  cost?: number;
  period?: DateRange;
  sure?: boolean;
}

const FIRST_YEAR = 0;
const LAST_YEAR = 9999;

function parsePeriod(text: string): DateRange {
  const match = /^(\d{3,4})?\s*[-–]\s*(\d{3,4})?$/.exec(text);
  const period = { from: Number(match?.[1] ?? FIRST_YEAR), to: Number(match?.[2] ?? LAST_YEAR) };
  if (!(match?.[1] || match?.[2]) || period.from > period.to) {
    throw new RuleSyntaxError(`"${text}" is not a period; write 1500-1640, -1640 or 1500-`);
  }
  return period;
}

/** Parts "u -> v; cost 1; period -1640" into the statement itself and its options. */
export function splitOptions(text: string, allowed: (keyof RuleOptions)[]): { body: string; options: RuleOptions } {
  const [body, ...written] = text.split(";").map((piece) => piece.trim());
  const options: RuleOptions = {};
  for (const option of written.filter(Boolean)) {
    const [, name, value] = /^(\S+)\s*(.*)$/.exec(option) as RegExpExecArray;
    if (!allowed.includes(name as keyof RuleOptions) || (name === "sure" && value)) {
      throw new RuleSyntaxError(`"${option}" is not an option here; use ${allowed.join(", ")}, each after a semicolon`);
    }
    if (name === "sure") options.sure = true;
    else if (name === "period") options.period = parsePeriod(value);
    else if (/^\d+(\.\d+)?$/.test(value)) options.cost = Number(value);
    else throw new RuleSyntaxError(`"${value}" is not a cost; write a number from 0 up, such as 1.5`);
  }
  return { body, options };
}

export function parseExamples(text: string, place: FileLine): Example[] {
  return text.split(",").map((example) => {
    const match = /^\s*([^=~]*[^=~\s])\s*([=~])\s*([^=~]*[^=~\s])\s*$/.exec(example);
    if (!match)
      throw new RuleSyntaxError(`"${example.trim()}" is not an example; write "old = modern", with commas between`);
    return { old: tidy(match[1]), modern: tidy(match[3]), best: match[2] === "=", place };
  });
}
