// Olim's expansion of a query, as the lists of forms that its peers are given.
import { sum } from "./measure.js";

const isOneWord = (text) => !/[ -]/.test(text);

/** The spellings of one word each that a search finds, and whether those alone give its total. */
async function singleForms(server, q, match) {
  const search = (without) => server.ask("search", [["q", q], ["match", match], ["limit", 0], ...without]);
  const all = await search([]);
  // "common-wealth" hides its "common", which is the same hit to a peer. Unticking it brings that out.
  const joined = all.forms.filter(({ form }) => !isOneWord(form)).map(({ form }) => ["without", form]);
  const { total, forms } = joined.length > 0 ? await search(joined) : all;
  const searched = forms.filter((spelling) => spelling.searched);
  const single = searched.filter(({ form }) => isOneWord(form));
  return { total, forms: single, suffice: total === all.total && single.length === searched.length };
}

/**
 * The forms for each of a query's words, or undefined if lists cannot say what Olim finds: where a hit needs two
 * old words for one of today's ("my selfe"), or has one for two ("'tis").
 */
export async function spellingsOf(server, { words, near, parameters: { q, match = "lemma" } }) {
  const { total, forms, suffice } = await singleForms(server, q, match);
  const found = words.map((word) => forms.filter((spelling) => spelling.word === word));
  const isWordForWord = found.every((own) => sum(own.map(({ count }) => count)) === total);
  if (total === 0 || !isWordForWord || !suffice) return undefined;
  if (words.length === 1) return [forms.map(({ form }) => form)];

  // An answer names only the spellings in its hits, but every spelling of each word had to be tried.
  const lists = [];
  for (const [at, word] of words.entries()) {
    const tried = (await singleForms(server, word, match)).forms.filter(({ modern }) => near || isOneWord(modern));
    lists.push([...new Set([...tried, ...found[at]].map(({ form }) => form))]);
  }
  return lists;
}
