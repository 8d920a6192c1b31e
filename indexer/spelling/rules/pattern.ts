import { plain } from "../../text/fold.js";
import { RuleContext, type Side } from "./context.js";
import { type CliticEnding, RuleSyntaxError, type Sets } from "./types.js";

export const MAX_CHANGES = 2000;
/** With few repeats, each over single letters, no context can take long to test. */
const MAX_REPEATS = 2;
const MAX_ITEMS = 12;

export const SET_NAME = /^\p{Lu}[\p{L}\d]*$/u;
const LETTERS = /^[\p{Ll}\p{Lm}\p{Lo}\p{M}\p{Co}\d'&•-]+$/u;

/** What one name or run of letters stands for. */
export function membersOf(item: string, sets: Sets): string[] {
  if (SET_NAME.test(item)) {
    const members = sets.get(item);
    if (members) return members;
    throw new RuleSyntaxError(
      `there is no set called ${item}; define it above with "set ${item} = …", or write in lower case`,
    );
  }
  if (!LETTERS.test(item)) {
    throw new RuleSyntaxError(`"${item}" is neither lower-case letters nor a set's name; put spaces between the two`);
  }
  return [plain(item)];
}

function alternativesOf(side: string): string[][] {
  return side.split("|").map((alternative) => {
    const items = alternative.split(/\s+/).filter(Boolean);
    if (items.length === 0) throw new RuleSyntaxError("a side of the rule is empty; write 0 for no letters");
    return items.filter((item) => item !== "0");
  });
}

/** Every way to give the sets among `items` a member. A set named twice has the same member both times. */
function bindings(items: string[], sets: Sets): Map<string, string>[] {
  let bound = [new Map([["+", " "]])];
  for (const item of new Set(items.filter((name) => name !== "+"))) {
    bound = bound.flatMap((values) => membersOf(item, sets).map((member) => new Map(values).set(item, member)));
    if (bound.length > MAX_CHANGES)
      throw new RuleSyntaxError(`its sets make more than ${MAX_CHANGES} rewrites; use fewer`);
  }
  return bound;
}

export function expandChanges(oldSide: string, modernSide: string, sets: Sets): { old: string; modern: string }[] {
  const changes: { old: string; modern: string }[] = [];
  for (const old of alternativesOf(oldSide)) {
    if (old.includes("+")) throw new RuleSyntaxError('+ parts modern words; to join old ones, write "join a + b"');
    for (const modern of alternativesOf(modernSide)) {
      for (const values of bindings([...old, ...modern], sets)) {
        const spell = (items: string[]): string => items.map((item) => values.get(item)).join("");
        if (spell(old) !== spell(modern)) changes.push({ old: spell(old), modern: spell(modern) });
      }
      if (changes.length > MAX_CHANGES)
        throw new RuleSyntaxError(`it makes more than ${MAX_CHANGES} rewrites; split it`);
    }
  }
  if (changes.length === 0) throw new RuleSyntaxError("the rule changes nothing");
  return changes;
}

/** The endings that a clitic's line stands for. Without a modern side, each is written today as it was. */
export function expandEndings(
  oldSide: string,
  modernSide: string | undefined,
  hostSide: string,
  sets: Sets,
): CliticEnding[] {
  const endings: CliticEnding[] = [];
  const [host] = alternativesOf(hostSide);
  for (const old of alternativesOf(oldSide)) {
    for (const modern of modernSide === undefined ? [old] : alternativesOf(modernSide)) {
      for (const values of bindings([...old, ...modern, ...host], sets)) {
        const spell = (items: string[]): string => items.map((item) => values.get(item)).join("");
        endings.push({ old: spell(old), modern: spell(modern), host: spell(host) });
      }
      if (endings.length > MAX_CHANGES)
        throw new RuleSyntaxError(`it makes more than ${MAX_CHANGES} endings; split it`);
    }
  }
  return endings;
}

const ITEM = /^(!?)(.*?)([?*+]?)$/;

function choicesOf(item: string, sets: Sets): string[] {
  return item
    .replace(ITEM, "$2")
    .replace(/^\((.*)\)$/, "$1")
    .split("|")
    .flatMap((choice) => (/^[.^$]$/.test(choice) ? [choice] : membersOf(choice, sets)));
}

function itemSource(item: string, sets: Sets, side: Side): string {
  const [, not, body, repeat] = ITEM.exec(item) as RegExpExecArray;
  const choices = choicesOf(item, sets);
  if (choices.includes(side === "left" ? "$" : "^")) {
    throw new RuleSyntaxError("^ is the start of the word and belongs before the _; $ is its end and belongs after it");
  }
  const group = `(?:${[...new Set(choices)].join("|")})`;
  if (not && repeat) throw new RuleSyntaxError(`"${item}" cannot have both ! and ${repeat}`);
  if (not) return side === "left" ? `(?<!${group})` : `(?!${group})`;
  if (repeat !== "*" && repeat !== "+") return group + repeat;
  if (choices.some((choice) => choice.length > 1 || /[$^]/.test(choice))) {
    throw new RuleSyntaxError(`only single letters can be repeated with ${repeat}, and "${body}" has something else`);
  }
  return (choices.includes(".") ? "." : group) + repeat;
}

/** A test of what stands before or after a place in the old word. */
export function compileContext(text: string, sets: Sets, side: Side): RuleContext | undefined {
  const items = text
    .replace(/\s*\|\s*/g, "|")
    .split(/\s+/)
    .filter(Boolean);
  if (items.length === 0) return undefined;
  if (items.length > MAX_ITEMS || items.filter((item) => /[*+]$/.test(item)).length > MAX_REPEATS) {
    throw new RuleSyntaxError(`a context may have ${MAX_ITEMS} items, and ${MAX_REPEATS} of them with * or +`);
  }
  const sources = items.map((item) => itemSource(item, sets, side));
  const nearest = side === "left" ? items.length - 1 : 0;
  const isOneLetter =
    !/[?*]$/.test(items[nearest]) && choicesOf(items[nearest], sets).every(({ length }) => length === 1);
  return new RuleContext(side, sources.join(""), isOneLetter ? sources[nearest] : "");
}
