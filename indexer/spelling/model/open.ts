import { loadPack, type Notify, type Pack } from "../pack.js";
import type { Speller } from "../speller.js";
import { yieldingTo } from "./extension.js";
import type { OpenedModel } from "./file.js";
import { modelSpeller } from "./model-speller.js";

export { readModel } from "./file.js";
export { modelSpeller };

/** The speller of `pack` with a model that was trained on the pack in `folder`, which it may extend. */
export async function spellerInPack(
  opened: OpenedModel,
  pack: Pack,
  folder: string,
  notify?: Notify,
): Promise<Speller> {
  const speller = modelSpeller(opened, pack);
  const isExtended = pack.folders.slice(0, -1).includes(folder);
  return isExtended ? yieldingTo(pack, await loadPack(folder, notify), speller) : speller;
}
