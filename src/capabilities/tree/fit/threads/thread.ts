// A thread of a pool. It is given the problem once, and then answers each batch of trials.
import { parentPort, workerData } from "node:worker_threads";
import { Searcher } from "../kernel.ts";
import { runTrial, type Trial } from "../trials.ts";

const searcher = await Searcher.create(workerData);
parentPort?.on("message", (trials: Trial[]) => {
  parentPort?.postMessage(trials.map((trial) => runTrial(searcher, trial)));
});
