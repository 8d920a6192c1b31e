import { deserialize } from "node:v8";
import { workerData } from "piscina";
import { loadNormaliser } from "../spelling/load.js";
import type { WorkerRequest } from "./normaliser-pool.js";
import { type NormaliserInput, NormaliserTask } from "./normaliser-task.js";

const task = new NormaliserTask(await loadNormaliser(workerData));
let hasEvidence = false;

export default function readAll({ items, evidence }: WorkerRequest): string {
  if (evidence && !hasEvidence) task.setEvidence(deserialize(new Uint8Array(evidence)));
  hasEvidence = evidence !== undefined;
  return JSON.stringify(JSON.parse(items).map((item: NormaliserInput) => task.read(item)));
}
