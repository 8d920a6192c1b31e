import { workerData } from "piscina";
import { taskInWorker } from "./spelling-task.js";

export default taskInWorker(workerData);
