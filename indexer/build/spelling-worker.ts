import { deserialize } from "node:v8";
import { workerData } from "piscina";
import { loadNormaliser } from "../spelling/load.js";
import type { Parcel } from "./spelling-pool.js";
import { type Item, SpellingTask } from "./spelling-task.js";

const task = new SpellingTask(await loadNormaliser(workerData));
let hasLearned = false;

export default function readAll({ items, evidence }: Parcel): string {
  if (evidence && !hasLearned) task.learn(deserialize(new Uint8Array(evidence)));
  hasLearned = evidence !== undefined;
  return JSON.stringify(JSON.parse(items).map((item: Item) => task.read(item)));
}
