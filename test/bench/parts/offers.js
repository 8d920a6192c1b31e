// What offers add to the time of a search's page.
import { answerRead } from "../../../dist/server/http/read-routes.js";
import { searchFor } from "../../../dist/server/query/request.js";
import { offerNotices, offersOf } from "../../../dist/server/results/offers.js";
import { openCorpus } from "../../../dist/server/search/corpus.js";
import { runSearch } from "../../../dist/server/search/pipeline.js";
import { rankedWords } from "../corpus/statistics.js";
import { percentile, sum, timed } from "../measure.js";
import { target, times } from "../report.js";

const QUERIES = 200;
const MAX_RATIO = 1.2;

/** Words spread evenly over the logarithm of their rank, so that common, middling and rare ones count alike. */
function wordsFrom(tokens, offset) {
  const ranked = rankedWords(tokens).filter(({ form }) => /^\p{L}{4,}$/u.test(form));
  return Array.from(
    { length: QUERIES },
    (_, at) => ranked[Math.floor(50 * (ranked.length / 50) ** ((at + offset) / QUERIES))].form,
  );
}

/** The offers are timed first, so that they pay for every look-up that they share with the page after them. */
export async function offerCosts(db, words, warming) {
  const corpus = openCorpus(db);
  const measure = (q) =>
    corpus.read(async (snapshot) => {
      const search = await timed(() => runSearch(snapshot, searchFor(q)));
      const offer = () => offerNotices(search.value, offersOf(search.value));
      const [first, again] = [await timed(offer), await timed(offer)];
      const searchAgain = await timed(() => runSearch(snapshot, searchFor(q)));
      const request = { path: "/", query: `q=${encodeURIComponent(q)}`, address: "", locals: {} };
      const page = await timed(() => answerRead(snapshot, request, new AbortController().signal));
      return { offers: first.ms, rest: page.ms - again.ms - searchAgain.ms + search.ms };
    });
  try {
    for (const q of warming) await measure(q);
    const runs = [];
    for (const q of words) runs.push(await measure(q));
    return runs;
  } finally {
    corpus.close();
  }
}

export async function offering(workspace) {
  const [{ db }, tokens] = [await workspace.whole(), await workspace.tokens()];
  const runs = await offerCosts(db, wordsFrom(tokens, 0.5), wordsFrom(tokens, 0));
  const median = percentile(
    runs.map(({ offers, rest }) => 1 + offers / rest),
    0.5,
  );
  const overall = 1 + sum(runs.map(({ offers }) => offers)) / sum(runs.map(({ rest }) => rest));
  return {
    targets: [
      target(
        "A page with offers against one without, median",
        times(median),
        `at most ${MAX_RATIO}×`,
        median <= MAX_RATIO,
      ),
      target("The same over all the pages", times(overall)),
    ],
  };
}
