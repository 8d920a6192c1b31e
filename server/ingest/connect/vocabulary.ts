import { type JoinPart, joinedReadings } from "../../../indexer/spelling/joins.js";
import type { Normaliser } from "../../../indexer/spelling/normaliser.js";
import { readHyphenated, readWhole } from "../../../indexer/spelling/whole-word.js";
import { type Db, sql } from "../../../indexer/store/database.js";
import { addToCounts, type FormIdentity, formById, formId, simpleForm } from "../../../indexer/store/forms.js";
import { storedReadings, writeReadings } from "../../../indexer/store/readings.js";
import { formOf, isCapitalised, plain } from "../../../indexer/text/fold.js";
import type { Reading } from "../../../indexer/text/reading.js";
import { isHyphen, piecesOf, tokenise } from "../../../indexer/text/tokenise.js";
import type { Concordancer } from "../../engines/cql/concordancer.js";
import { type Pattern, sequence } from "../../engines/cql/pattern.js";

/** A concordancer's tokens, by how many of Olim's words each holds. */
export interface Tokens {
  punctuation: string[];
  /** With the form that each is, less any punctuation that clings to it. */
  single: Map<string, string>;
  /** Such as "sea-coast" and "to day". */
  several: Map<string, { form: string; words: string[] }>;
}

export interface Vocabulary {
  db: Db;
  language: number;
  normaliser: Normaliser;
  tokens: Tokens;
  counts: Map<string, number>;
}

/** A join of which one part has more spellings than this is asked for by the other part alone. */
const MAX_ASKED = 3000;

export function sortTokens(all: Iterable<string>, { pack }: Normaliser): Tokens {
  const tokens: Tokens = { punctuation: [], single: new Map(), several: new Map() };
  for (const token of all) {
    const spans = tokenise(token, pack.settings);
    const words = spans.map(({ start, end }) => formOf(piecesOf(token.slice(start, end)).join("")));
    if (words.length === 0) tokens.punctuation.push(token);
    else if (words.length === 1) tokens.single.set(token, words[0]);
    else tokens.several.set(token, { form: formOf(token.slice(spans[0].start, spans[spans.length - 1].end)), words });
  }
  return tokens;
}

/** In the table `tokens`, a tab separates the tokens of a form that has several. */
function store(
  { db }: Vocabulary,
  identity: FormIdentity,
  tokens: string[],
  count: number,
  readings?: Reading[],
): number {
  const id = formId(db, identity);
  const [printed] = tokens;
  const asName = isCapitalised(printed) && /\p{Ll}/u.test(printed);
  addToCounts(db, id, count, printed === printed.toLowerCase() ? count : 0, asName ? count : 0);
  sql(db, "INSERT OR IGNORE INTO tokens VALUES (?, ?)").run(id, tokens.join("\t"));
  if (readings) writeReadings(db, formById(db, id), readings, "capital");
  return id;
}

/** Stores the tokens that are one word, which are then read as any text's are. Returns each one's form. */
export function storeWords(vocabulary: Vocabulary): Map<string, number> {
  const { language, tokens, counts } = vocabulary;
  return new Map(
    [...tokens.single].map(([token, form]) => [
      token,
      store(vocabulary, simpleForm(language, form), [token], counts.get(token) as number),
    ]),
  );
}

/** A token of several words is found as a whole, and by each of them. */
export function storeCompounds(vocabulary: Vocabulary): void {
  const { language, normaliser, tokens, counts } = vocabulary;
  for (const [token, { form, words }] of tokens.several) {
    const best = words.map((word) => normaliser.read(word, "capital")[0]);
    const modern = best.map((reading) => reading.modern).join(" ");
    const apart: Reading = { modern, lemmas: best.flatMap(({ lemmas }) => lemmas), p: 1, origin: "parts", why: "" };
    const whole = readWhole(normaliser, form, "capital").filter((reading) => reading.modern !== modern);
    const identity = { ...simpleForm(language, form), pieces: words.join(" ") };
    store(vocabulary, identity, [token], counts.get(token) as number, [...whole, apart]);
  }
}

/** One pattern for each shape of the pack's joins: so many words, with any word at these places. */
function joinPatterns({ pack }: Normaliser, parts: Map<string, JoinPart>): Pattern[] {
  const shapes = new Map<string, (Set<string> | undefined)[]>();
  for (const join of pack.rules.joins) {
    const shape = join.parts.map(Boolean).join();
    const merged = shapes.get(shape) ?? join.parts.map((words) => words && new Set<string>());
    for (const [at, words] of join.parts.entries()) for (const word of words ?? []) merged[at]?.add(word);
    shapes.set(shape, merged);
  }
  const tokensOf = (words: Set<string>): string[] =>
    [...parts]
      .filter(([, { form, readings }]) => words.has(plain(form)) || readings.some(({ modern }) => words.has(modern)))
      .map(([token]) => token);
  return [...shapes.values()]
    .map((shape) => shape.map((words) => words && tokensOf(words)))
    .filter((shape) => shape.every((spellings) => spellings?.length !== 0))
    .map((shape) =>
      sequence(
        shape.map((spellings) =>
          spellings && spellings.length <= MAX_ASKED ? { kind: "token", spellings } : { kind: "word" },
        ),
      ),
    );
}

/**
 * A word list does not say which tokens stand together, so the server is asked for those that may be one word today:
 * "my selfe", and "to - day". Returns whether it counted them all.
 */
export async function storeJoins(
  vocabulary: Vocabulary,
  forms: Map<string, number>,
  server: Concordancer,
): Promise<boolean> {
  const { db, language, normaliser, tokens } = vocabulary;
  const parts = new Map(
    [...forms].map(([token, id]) => [
      token,
      { form: tokens.single.get(token) as string, readings: storedReadings(db, id) },
    ]),
  );
  const hyphens = tokens.punctuation.filter(isHyphen);
  const hyphenated =
    hyphens.length > 0 ? [sequence([{ kind: "word" }, { kind: "token", spellings: hyphens }, { kind: "word" }])] : [];
  const seen = new Set<string>();
  let isComplete = true;
  for (const pattern of [...joinPatterns(normaliser, parts), ...hyphenated]) {
    const { rows, truncated } = await server.count({ pattern }, false);
    isComplete &&= !truncated;
    for (const { text, hits } of rows.filter((row) => !seen.has(row.text))) {
      seen.add(text);
      const run = text.split(" ");
      const joinParts = run.filter((token) => !hyphens.includes(token)).map((token) => parts.get(token));
      if (!joinParts.every((part) => part !== undefined)) continue;
      const words = joinParts.map(({ form }) => form);
      const hasHyphen = joinParts.length < run.length;
      const readings = hasHyphen
        ? readHyphenated(normaliser, words, "capital")
        : joinedReadings(normaliser, joinParts, "capital");
      const form = words.join(hasHyphen ? "-" : " ").replaceAll("' ", "'");
      if (readings.length > 0) store(vocabulary, simpleForm(language, form, joinParts.length), run, hits, readings);
    }
  }
  return isComplete;
}
