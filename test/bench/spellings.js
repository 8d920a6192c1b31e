// Olim's expansion of a query, as the lists of forms that its peers are given.
import { sum } from "./measure.js";

const isOneWord = (text) => !/[ -]/.test(text);

/**
 * The forms for each of a query's words, or undefined if lists cannot say what Olim finds: where a hit has two
 * old words for one of today's ("my selfe"), or one for two ("'tis").
 */
export async function spellingsOf(server, { words, near, parameters: { q, match = "lemma" } }) {
  const search = (query) => server.ask("search", { q: query, match, limit: 0 });
  const { total, forms } = await search(q);
  const found = words.map((word) => forms.filter((spelling) => spelling.word === word));
  const isWordForWord = found.every((own) => sum(own.map(({ count }) => count)) === total);
  if (total === 0 || !isWordForWord || !forms.every(({ form }) => isOneWord(form))) return undefined;
  if (words.length === 1) return [forms.map(({ form }) => form)];

  // An answer names only the spellings in its hits, but every spelling of each word had to be tried.
  const lists = [];
  for (const [at, word] of words.entries()) {
    const tried = (await search(word)).forms.filter(
      ({ form, modern }) => isOneWord(form) && (near || isOneWord(modern)),
    );
    lists.push([...new Set([...tried, ...found[at]].map(({ form }) => form))]);
  }
  return lists;
}
