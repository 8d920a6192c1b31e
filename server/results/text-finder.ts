import { Charset, Index } from "flexsearch";
import { OlimError } from "../../indexer/errors.js";
import { formOf, plain, withoutAccents } from "../../indexer/text/fold.js";

const MAX_TYPED_LENGTH = 200;
/** A forward index holds every prefix of a word. */
const MAX_WORD_LENGTH = 24;

/** Evens out the habits of old spelling, so that "Hawkins voyage" finds "Havvkins his voiage". */
function evened(text: string): string {
  const words = withoutAccents(plain(formOf(text))).split(/[^\p{L}\p{N}]+/u);
  const even = (word: string): string =>
    word
      .replace(/vv/g, "w")
      .replace(/v/g, "u")
      .replace(/[jy]/g, "i")
      .replace(/(\p{L})\1+/gu, "$1")
      .slice(0, MAX_WORD_LENGTH);
  return words.filter(Boolean).map(even).join(" ");
}

/** Gives the items, in their order, in whose text every typed word begins a word. */
export function textFinder<Item>(items: Item[], textOf: (item: Item) => string): (typed: string) => Item[] {
  const index = new Index({ tokenize: "forward", encoder: Charset.Exact, resolution: 1 });
  for (const [id, item] of items.entries()) index.add(id, evened(textOf(item)));
  return (typed) => {
    if (typed.length > MAX_TYPED_LENGTH)
      throw new OlimError("over_limit", `"find" may have ${MAX_TYPED_LENGTH} characters. Give a few words.`);
    const words = evened(typed).split(" ").filter(Boolean);
    const found = words.map((word) => new Set(index.search(word, { limit: items.length })));
    return items.filter((_, id) => found.every((ids) => ids.has(id)));
  };
}
