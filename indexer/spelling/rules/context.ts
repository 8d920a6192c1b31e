export type Side = "left" | "right";

enum Verdict {
  Untried,
  Fails,
  Passes,
}

/** Latin letters, with or without accents, lie below this. */
const REMEMBERED_CODES = 0x250;
const EDGE = 0;

/** What must stand on one side of a place in a word. */
export class Context {
  private readonly offset: number;
  private readonly whole: RegExp;
  private readonly nearest: RegExp;
  private readonly looksFurther: boolean;
  /** By the letter beside the place. That settles most tests, at a tenth of the cost of a regular expression. */
  private readonly verdicts = new Uint8Array(REMEMBERED_CODES);

  /** Both are sources of regular expressions. `nearest` is the part of `whole`, if any, that sees just one letter. */
  constructor(side: Side, whole: string, nearest: string) {
    const compile = (source: string): RegExp => new RegExp(side === "left" ? `(?<=${source})` : `(?=${source})`, "y");
    this.offset = side === "left" ? -1 : 0;
    this.whole = compile(whole);
    this.nearest = compile(nearest);
    this.looksFurther = whole !== nearest;
  }

  holdsAt(word: string, at: number): boolean {
    const beside = at + this.offset;
    const code = beside < 0 || beside >= word.length ? EDGE : word.charCodeAt(beside) + 1;
    if (code >= REMEMBERED_CODES) return test(this.whole, word, at);
    this.verdicts[code] ||= test(this.nearest, word, at) ? Verdict.Passes : Verdict.Fails;
    return this.verdicts[code] === Verdict.Passes && (!this.looksFurther || test(this.whole, word, at));
  }
}

function test(pattern: RegExp, word: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(word);
}
