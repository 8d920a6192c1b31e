import { messageOf, OlimError } from "../errors.js";
import type { Span } from "../span.js";
import { guestsOf, PassageFinder, type Words } from "../spelling/foreign/finder.js";
import { loadNormaliser } from "../spelling/load.js";
import type { Normaliser } from "../spelling/normaliser.js";
import type { Notify } from "../spelling/pack.js";
import { formOf, isCapitalised, plain } from "../text/fold.js";
import { piecesOf, type Token, tokenise } from "../text/tokenise.js";
import { type ChangeFinder, moderniser } from "./stretches.js";
import type { Change } from "./words.js";

/** So much of each piece is screened again with the next, for a passage that lies across the two. */
const OVERLAP = 1000;
const TAG = /<[^<>]*>/g;

interface Guest {
  finder: PassageFinder;
  isTried?: boolean;
  loaded?: { normaliser: Normaliser; moderniser: ChangeFinder };
}

export function wordsOf(text: string, tokens: Token[]): Words {
  const printed = tokens.map(({ start, end }) => piecesOf(text.slice(start, end)).join(""));
  const forms = printed.map((word) => plain(formOf(word)));
  const gap = (at: number): string => text.slice(tokens[at - 1]?.end, tokens[at]?.start);
  return {
    word: (at) => forms[at] ?? "",
    isName: (at) => at > 0 && isCapitalised(printed[at]) && /\p{Ll}/u.test(printed[at]) && !/[.!?:;\n]/.test(gap(at)),
    followsPunctuation: (at) => /[^\s-]|\n\n/.test(gap(at)),
  };
}

/** Modernises each passage of a text by the pack of its own language. */
export class MixedModerniser implements ChangeFinder {
  private readonly guests: Guest[];

  constructor(
    private readonly normaliser: Normaliser,
    private readonly own: ChangeFinder,
    private readonly warn: Notify,
  ) {
    this.guests = guestsOf(normaliser).map((code) => ({ finder: new PassageFinder(normaliser, code) }));
  }

  /** Passes a text's pieces on, and first opens the packs that they will need, since `changes` cannot wait for one. */
  async *prepared(pieces: AsyncIterable<string>): AsyncIterable<string> {
    let before = "";
    for await (const piece of pieces) {
      for (const guest of this.guests.filter(({ isTried }) => !isTried)) {
        const text = (before + piece).replace(TAG, "");
        const tokens = tokenise(text, this.normaliser.pack.settings);
        if (guest.finder.isConvincing(wordsOf(text, tokens), { start: 0, end: tokens.length })) await this.open(guest);
      }
      before = (before + piece).slice(-OVERLAP);
      yield piece;
    }
  }

  changes(text: string): Change[] {
    return this.changesIn(text, 0, this.guests);
  }

  private changesIn(text: string, offset: number, [guest, ...others]: Guest[]): Change[] {
    const shifted = ({ changes }: ChangeFinder, { start, end }: Span) =>
      changes(text.slice(start, end)).map((change) => ({
        ...change,
        start: change.start + start + offset,
        end: change.end + start + offset,
      }));
    if (!guest) return shifted(this.own, { start: 0, end: text.length });
    const { finder, loaded } = guest;
    if (!loaded) return this.changesIn(text, offset, others);

    const tokens = tokenise(text, this.normaliser.pack.settings);
    const words = wordsOf(text, tokens);
    const passages = finder
      .screen(words, { start: 0, end: tokens.length })
      .flatMap((span) => finder.passages(loaded.normaliser, words, span))
      .map(({ start, end }) => ({ start: tokens[start].start, end: tokens[end - 1].end }));
    return [...passages, { start: text.length, end: text.length }].flatMap((passage, at) => {
      const from = passages[at - 1]?.end ?? 0;
      return [
        ...this.changesIn(text.slice(from, passage.start), offset + from, others),
        ...shifted(loaded.moderniser, passage),
      ];
    });
  }

  private async open(guest: Guest): Promise<void> {
    guest.isTried = true;
    try {
      const normaliser = await loadNormaliser({ lang: guest.finder.code }, this.warn);
      guest.loaded = { normaliser, moderniser: moderniser(normaliser) };
    } catch (error) {
      if (!(error instanceof OlimError)) throw error;
      this.warn(`Passages in another language are read like the rest: ${messageOf(error)}`);
    }
  }
}
