// A thread that converts one model, and then gives back all the memory that it took.
import { parentPort, workerData } from "node:worker_threads";
import { convert } from "./conversion.js";

parentPort?.postMessage(await convert(workerData.model, workerData.precision));
