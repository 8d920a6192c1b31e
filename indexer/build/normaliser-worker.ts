import { deserialize } from "node:v8";
import { workerData } from "piscina";
import { Restorer } from "../spelling/damage/restorer.js";
import { loadNormaliser } from "../spelling/load.js";
import type { WorkerRequest } from "./normaliser-pool.js";
import { type NormaliserInput, NormaliserTask } from "./normaliser-task.js";

const normaliser = await loadNormaliser(workerData);
const task = new NormaliserTask(normaliser);
let hasEvidence = false;
let restorer: Restorer | undefined;

export default function answer({ items, evidence, training }: WorkerRequest): string {
  if (training) {
    restorer ??= new Restorer(normaliser, deserialize(new Uint8Array(training)));
    return JSON.stringify(restorer.restoreAll(JSON.parse(items)));
  }
  restorer = undefined;
  if (evidence && !hasEvidence) task.setEvidence(deserialize(new Uint8Array(evidence)));
  hasEvidence = evidence !== undefined;
  return JSON.stringify(JSON.parse(items).map((item: NormaliserInput) => task.read(item)));
}
