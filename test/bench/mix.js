// Queries as people ask them: drawn at random from the corpus, and each asked once.
import { capitalise } from "../../dist/indexer/store/codec.js";
import { openIndex } from "../../dist/indexer/store/database.js";
import { pick, seeded } from "./corpus/random.js";
import { rankedWords } from "./corpus/statistics.js";
import { formsBetween } from "./corpus/tokens.js";
import { phrase } from "./queries.js";
import { spellingsOf } from "./spellings.js";

const SHARES = {
  "rare word": 35,
  "middling word": 35,
  "common word": 30,
  "phrase of two": 35,
  "phrase of three": 25,
  name: 20,
  prefix: 20,
};
const COMMON_RANK = 500;
const MIDDLING_RANK = 10_000;
const TRIES_FOR_EACH = 50;

function namesIn(file) {
  const db = openIndex(file, "inspect");
  try {
    const select = "SELECT form FROM forms WHERE width = 1 AND as_name >= 3 AND in_lower_case = 0 ORDER BY form";
    return db
      .prepare(select)
      .pluck()
      .all()
      .filter((form) => /^[a-z]{4,}$/.test(form));
  } finally {
    db.close();
  }
}

/** For each kind, a function that draws a query, or nothing if the draw is unusable. */
function drawers(tokens, names, random) {
  const ranked = rankedWords(tokens).map(({ form }) => form);
  const words = new Set(ranked);
  const among = (first, after) => {
    const band = ranked.slice(first, after);
    return () => pick(band, random);
  };
  const [common, middling, rare] = [among(0, COMMON_RANK), among(COMMON_RANK, MIDDLING_RANK), among(MIDDLING_RANK)];
  const running = (length) => () => {
    const start = Math.floor(random() * (tokens.ids.length - length));
    const forms = formsBetween(tokens, start, start + length);
    return forms.every((form) => words.has(form)) && new Set(forms).size === length && phrase(...forms);
  };
  const alone = (word) => word && phrase(word);
  return {
    "rare word": () => alone(rare()),
    "middling word": () => alone(middling()),
    "common word": () => alone(common()),
    "phrase of two": running(2),
    "phrase of three": running(3),
    name() {
      const name = pick(names, random);
      // An answer gives its query's words in lower case.
      return name && { words: [name], parameters: { q: capitalise(name) } };
    },
    prefix: () =>
      alone(
        middling()
          ?.match(/^.{5}(?=.)/u)?.[0]
          .concat("*"),
      ),
  };
}

/** How often the lists of spellings occur in a row, by a plain scan. */
function occurrences({ ids, forms }, lists) {
  const tables = lists.map((list) => new Set(list)).map((set) => Uint8Array.from(forms, (form) => set.has(form)));
  let count = 0;
  for (let at = 0; at + lists.length <= ids.length; at++) {
    let word = 0;
    while (word < tables.length && tables[word][ids[at + word]]) word++;
    if (word === tables.length) count++;
  }
  return count;
}

/** In a random order, each with the spellings that the peers are handed. */
export async function drawMix(server, db, tokens, seed) {
  const random = seeded(seed);
  const draw = drawers(tokens, namesIn(db), random);
  const [mix, tried] = [[], new Set()];
  for (const [kind, share] of Object.entries(SHARES)) {
    const wanted = mix.length + share;
    for (let tries = 0; mix.length < wanted && tries < TRIES_FOR_EACH * share; tries++) {
      const query = draw[kind]();
      if (!query || tried.has(query.parameters.q)) continue;
      tried.add(query.parameters.q);
      const spellings = await spellingsOf(server, query);
      if (!spellings) continue;
      // Olim may read one spelling in two ways, as in a Latin passage or broken at a line end. A list cannot say that.
      const { total } = await server.ask("search", { ...query.parameters, limit: 0, "hits-only": 1 });
      if (total === occurrences(tokens, spellings)) mix.push({ ...query, kind, spellings, order: random() });
    }
  }
  return mix.sort((a, b) => a.order - b.order);
}
