import { BARRIER } from "../../../indexer/store/codec.js";
import type { Snapshot } from "../../search/corpus.js";
import type { ReadRequest } from "../read-routes.js";

const WORDS = 12;
const MIN_PREFIX = 4;

/**
 * Searches for a thread to answer while nobody waits, so that a user's first finds the packs loaded, the templates compiled
 * and the code optimised. Each is confined to one text, so it is light in any index. Another server is asked nothing.
 */
export async function warmUpRequests({ catalogue, engine }: Snapshot): Promise<ReadRequest[]> {
  const document = catalogue.documents.find(({ words }) => words >= WORDS);
  if (!document || !engine.capabilities.inProcess) return [];
  const start = Math.floor((document.start + document.end - WORDS) / 2);
  const text = await engine.text([{ start, end: start + WORDS }], 0);
  const forms = Array.from({ length: WORDS }, (_, at) => text.formAt(start + at)).filter((form) => form !== BARRIER);
  const words = forms.map(text.spelling).filter((word) => /^\p{L}+$/u.test(word));
  const queries = words.flatMap((word, at) => {
    const kinds = [words.slice(at, at + 2).join(" "), word, word.length >= MIN_PREFIX ? `${word}*` : word];
    return kinds[at % kinds.length];
  });
  // No dictionary has this word, so it loads the learned model.
  queries.splice(1, 0, words.slice(0, 2).join("q"));
  return queries.map((q, at) => ({
    path: at % 4 === 3 ? "/api/search" : "/",
    query: new URLSearchParams({ q, where: `document=${document.name}` }).toString(),
    address: "",
    locals: { canWrite: true },
  }));
}
