import { blackLab } from "./blacklab/blacklab.js";
import { blackLabInventory } from "./blacklab/inventory.js";
import type { Concordancer, Inventory, RemoteCorpus } from "./concordancer.js";
import { korpInventory } from "./korp/inventory.js";
import { korp } from "./korp/korp.js";

export type ConcordancerKind = "korp" | "blacklab";

interface Kind {
  /** Reads what a corpus holds: of its documents, only the `fields`, if any are given. */
  inventory(place: Pick<RemoteCorpus, "url" | "corpus">, fields?: string[]): Promise<Inventory<RemoteCorpus>>;
  /** Takes the `remote` of its own inventory. */
  open(remote: RemoteCorpus): Concordancer;
}

export const KINDS: Record<ConcordancerKind, Kind> = {
  korp: { inventory: korpInventory, open: korp },
  blacklab: { inventory: blackLabInventory, open: blackLab },
};
