import { OlimError } from "../../indexer/errors.js";
import type { Span } from "../../indexer/span.js";
import type { Text } from "../../indexer/store/text.js";
import { type Search, SORTS, type Sort } from "../query/request.js";
import type { Results, SearchContext } from "../results/results.js";
import type { Snapshot } from "../search/corpus.js";
import type { Engine } from "./engine.js";

/** What not every engine can do. Pages hide what it cannot, and a request for it is refused. */
export interface Abilities {
  /** It has the running text: for reading, links, stars and context in modern spelling. */
  read: boolean;
  /** A correction may be for one occurrence. */
  correctPlaces: boolean;
  collocates: boolean;
  sample: boolean;
  /** Texts can be added and removed in the browser. */
  changeTexts: boolean;
  sorts: readonly Sort[];
}

export const ALL_ABILITIES: Abilities = {
  read: true,
  correctPlaces: true,
  collocates: true,
  sample: true,
  changeTexts: true,
  sorts: SORTS,
};

/** An engine on another server. */
export interface RemoteEngine {
  name: string;
  can: Abilities;
  /** Whether it can leave out doubtful hits, if that depends on the index's languages. */
  hidesDoubtful?(snapshot: Snapshot): Promise<boolean>;
  /** Has only what `fetchText` has brought, and throws for the rest. */
  text: Text;
  /** Brings each stretch with `reach` more words of its document on either side. */
  fetchText(stretches: Span[], reach: number, signal?: AbortSignal): Promise<void>;
  search(question: SearchContext): Promise<Results>;
}

export function isRemote(engine: Engine | RemoteEngine): engine is RemoteEngine {
  return "search" in engine;
}

export function unsupported(
  name: string,
  what: string,
  cure = "Index the texts with Olim itself for that.",
): OlimError {
  return new OlimError("unsupported", `This index searches through ${name}, which cannot ${what}. ${cure}`);
}

const DESCRIPTIONS: Record<Exclude<keyof Abilities, "sorts">, string> = {
  read: "show or star the running text",
  correctPlaces: "correct a single occurrence",
  collocates: "count collocates",
  sample: "draw a sample",
  changeTexts: "take or remove texts in the browser",
};

export function demand(engine: Engine | RemoteEngine, ability: keyof typeof DESCRIPTIONS): void {
  if (isRemote(engine) && !engine.can[ability]) throw unsupported(engine.name, DESCRIPTIONS[ability]);
}

/** Refuses a search with a setting that the engine would otherwise ignore. */
export function demandFor(engine: RemoteEngine, search: Search): void {
  if (search.starred) demand(engine, "read");
  if (search.collocate !== undefined) demand(engine, "collocates");
  if (search.sample !== undefined) demand(engine, "sample");
  if (!engine.can.sorts.includes(search.sort)) {
    throw unsupported(engine.name, `sort by ${search.sort}`, `Sort by one of ${engine.can.sorts.join(", ")}.`);
  }
}

/** Makes sure that `engine.text` has these stretches and `reach` more words on either side. */
export async function fetchText(engine: Engine | RemoteEngine, stretches: Span[], reach: number): Promise<void> {
  if (isRemote(engine)) await engine.fetchText(stretches, reach);
}
