import type { Batch, Given } from "../text/assemble.js";
import { formOf, isCapitalised } from "../text/fold.js";
import { mayBeSeveralWords, piecesOf } from "../text/tokenise.js";
import { Units } from "../text/units.js";
import { AS_FORM, CAPITALISED, capitalise, FIRST_STRING, withCapacity } from "./codec.js";
import type { Db } from "./database.js";
import type { FormRegister } from "./form-register.js";
import { simpleForm, stringId } from "./forms.js";
import { Interner } from "./interner.js";

const OPENS_A_SENTENCE = /[.!?:;\n\r\f"“„«(—]/;
const SIMPLE_WORD = /^[A-Za-z][a-z]*$/;

const scratch = new Units();

export const givenText = (text: string): string =>
  formOf(text)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();

/** Interns the printed words of one language, so that the form and print of each are computed once. */
export class PrintedWords {
  readonly known = new Interner();
  /**
   * At twice a word's id, its form, and then its print. The print's lowest bit is set if the word has a capital
   * and lower-case letters too, as a name does.
   */
  codes: Uint32Array = new Uint32Array(1024);
  private readonly db: Db;
  private readonly register: FormRegister;
  private readonly language: number;

  constructor(db: Db, register: FormRegister, language: number) {
    this.db = db;
    this.register = register;
    this.language = language;
  }

  /** The ids of a batch's words from `from` up to `to`, at the same places in `into`. */
  ids({ units, starts, ends }: Batch, from: number, to: number, into: Uint32Array): void {
    const { size } = this.known;
    this.known.ids(units, starts, ends, from, to, into);
    for (let id = size; id < this.known.size; id++) this.describe(id, this.known.text(id));
  }

  editedId(printed: string, given: Given): number {
    const key = `${printed}\0${given.modern}\0${given.lemma}`;
    const { size } = this.known;
    const id = this.known.id(scratch.of(key), 0, key.length);
    if (id === size) this.describe(id, printed, given);
    return id;
  }

  private describe(id: number, printed: string, given?: Given): void {
    const pieces = SIMPLE_WORD.test(printed) ? [printed] : piecesOf(printed);
    const form = formOf(pieces.join(""));
    const identity = simpleForm(this.language, form);
    if (pieces.length > 1 && mayBeSeveralWords(printed)) identity.pieces = pieces.map(formOf).join(" ");
    if (given) Object.assign(identity, { givenModern: givenText(given.modern), givenLemma: givenText(given.lemma) });
    const print =
      printed === form
        ? AS_FORM
        : printed === capitalise(form)
          ? CAPITALISED
          : FIRST_STRING + stringId(this.db, printed);
    this.codes = withCapacity(this.codes, 2 * id + 2);
    this.codes[2 * id] = this.register.id(identity);
    this.codes[2 * id + 1] = 2 * print + Number(print !== AS_FORM && isCapitalised(printed) && /\p{Ll}/u.test(printed));
  }
}

/** What stands between words. */
export class Gaps {
  readonly known = new Interner();
  private codes: Uint32Array = new Uint32Array(64);
  private readonly db: Db;

  constructor(db: Db) {
    this.db = db;
  }

  /** Twice the id of the gap's string, plus one if a capital after it says nothing about a name. */
  code(text: Uint16Array, start: number, end: number): number {
    const { size } = this.known;
    const id = this.known.id(text, start, end);
    if (id === size) {
      const gap = this.known.text(id);
      this.codes = withCapacity(this.codes, id + 1);
      this.codes[id] = 2 * stringId(this.db, gap) + Number(OPENS_A_SENTENCE.test(gap));
    }
    return this.codes[id];
  }

  codeOf(gap: string): number {
    return this.code(scratch.of(gap), 0, gap.length);
  }
}
