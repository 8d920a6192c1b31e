import type { Normaliser } from "../normaliser.js";
import { loadPack, type Notify, type Pack } from "../pack.js";
import type { LoadedModel } from "./file.js";
import { modelNormaliser } from "./model-normaliser.js";
import { restrainedNormaliser } from "./restrained.js";
import { withRuleOverrides } from "./rule-overrides.js";

export { readModel } from "./file.js";
export { modelNormaliser };

/** The normaliser of `pack` with a model that was trained on the pack in `folder`, which it may extend. */
export async function normaliserInPack(
  opened: LoadedModel,
  pack: Pack,
  folder: string,
  notify?: Notify,
): Promise<Normaliser> {
  const { fullAtRespeltShare } = opened.model.interpolation;
  const normaliser = fullAtRespeltShare
    ? restrainedNormaliser(opened, pack, fullAtRespeltShare)
    : modelNormaliser(opened, pack);
  const isExtended = pack.folders.slice(0, -1).includes(folder);
  return isExtended ? withRuleOverrides(pack, await loadPack(folder, notify), normaliser) : normaliser;
}
