export type Side = "left" | "right";

/** What must stand on one side of a place in a word. */
export class RuleContext {
  private readonly whole: RegExp;
  private readonly nearest: RegExp;
  /** Whether `mayHoldAt` leaves anything open. */
  readonly looksFurther: boolean;

  /** Both are sources of regular expressions. `nearest` is the part of `whole`, if any, that sees just one letter. */
  constructor(side: Side, whole: string, nearest: string) {
    const compile = (source: string): RegExp => new RegExp(side === "left" ? `(?<=${source})` : `(?=${source})`, "y");
    this.whole = compile(whole);
    this.nearest = compile(nearest);
    this.looksFurther = whole !== nearest;
  }

  holdsAt(word: string, at: number): boolean {
    return test(this.whole, word, at);
  }

  /** Depends only on the letter beside the place. */
  mayHoldAt(word: string, at: number): boolean {
    return test(this.nearest, word, at);
  }
}

function test(pattern: RegExp, word: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(word);
}
