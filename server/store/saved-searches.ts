import { OlimError } from "../../indexer/errors.js";
import { sql } from "../../indexer/store/database.js";
import type { IndexState } from "./state.js";

export interface SavedSearch {
  id: number;
  name: string;
  /** Of the page's address. */
  parameters: string;
  madeAt: string;
}

const MAX_NAME_LENGTH = 300;

export function savedSearches({ db }: IndexState): SavedSearch[] {
  return sql<SavedSearch>(db, "SELECT id, name, parameters, made_at AS madeAt FROM searches ORDER BY id DESC").all();
}

export function saveSearch({ db }: IndexState, name: string, parameters: URLSearchParams): void {
  if (name.length > MAX_NAME_LENGTH)
    throw new OlimError("over_limit", `A name may have ${MAX_NAME_LENGTH} characters. Shorten it.`);
  sql(db, "DELETE FROM searches WHERE name = ? AND parameters = ?").run(name, parameters.toString());
  sql(db, "INSERT INTO searches (name, parameters, made_at) VALUES (?, ?, ?)").run(
    name,
    parameters.toString(),
    new Date().toISOString(),
  );
}

/** Rewrites a parameter's values in every saved search, so that one still finds a tag or set that is renamed. */
export function rewriteSavedSearches(state: IndexState, names: string[], rewrite: (value: string) => string): void {
  for (const { id, parameters } of savedSearches(state)) {
    const before = [...new URLSearchParams(parameters)];
    const after = before.map(([name, value]): [string, string] => [
      name,
      names.includes(name) ? rewrite(value) : value,
    ]);
    if (after.some(([, value], at) => value !== before[at][1]))
      sql(state.db, "UPDATE searches SET parameters = ? WHERE id = ?").run(String(new URLSearchParams(after)), id);
  }
}

export function forgetSearch({ db }: IndexState, id: number): void {
  sql(db, "DELETE FROM searches WHERE id = ?").run(id);
}
