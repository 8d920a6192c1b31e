import { nameTablesOf } from "../../indexer/spelling/names/tables.js";
import { languageIndexes } from "../query/meanings.js";
import { OFFSET, readParameters, text } from "../query/parameters.js";
import { savedOlderNames } from "../store/older-names.js";
import { offsetWithin, type Page, pagerOf } from "./page.js";

const LISTED = 100;

export const namesPage: Page = async (snapshot, { values }) => {
  const asked = readParameters({ offset: OFFSET, modern: text("the name to fill in") }, values);
  const saved = savedOlderNames(snapshot.db);
  const offset = offsetWithin(asked.offset, LISTED, saved.length);
  const packs = (await languageIndexes(snapshot)).flatMap(({ language, normaliser }) => {
    const rows = normaliser ? [...nameTablesOf(normaliser.pack).olderNames.values()] : [];
    rows.sort((a, b) => a.modern.localeCompare(b.modern, language.code));
    return rows.length > 0 ? [{ language: language.name, rows }] : [];
  });
  return {
    template: "names",
    title: "Older names",
    modern: asked.modern,
    names: saved.slice(offset, offset + LISTED),
    pager: pagerOf(offset, LISTED, saved.length, (other) => `/names?offset=${other}`),
    packs,
  };
};
