// A worker thread that converts one model. The memory that conversion takes is freed when the thread exits.
import { parentPort, workerData } from "node:worker_threads";
import { convert } from "./conversion.js";

parentPort?.postMessage(await convert(workerData.model, workerData.precision));
