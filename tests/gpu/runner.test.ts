// The GPU as the pool reaches it: from a thread, in a process of its own. It runs the built package.
import { afterAll, expect, test } from "vitest";
import { Runner } from "../../dist/src/pool/runner/runner.js";
import { openCredit } from "../capabilities/population/reference.ts";
import { ON_GPU } from "./solvers.ts";

const { bundle, explainer, rows } = await openCredit();
const runner = new Runner({ device: "gpu", memoryLimit: 2048 });
afterAll(() => runner.stop());

function run(operation, request, { onProgress = () => {}, signal = new AbortController().signal } = {}) {
  const input = { operation, version: "1", request: JSON.stringify(request) };
  return runner.run({ input, readBundle: async () => bundle, onProgress, signal });
}

test("a job is cancelled while it has the GPU, and the next one gets it", async () => {
  const controller = new AbortController();
  const listeners = { signal: controller.signal, onProgress: () => controller.abort(new Error("Cancelled")) };
  const request = { rows, target: { class: "good", shift: 0.2 }, effort: 3 };
  await expect(run("population", request, listeners)).rejects.toThrow("Cancelled");

  const { device, result } = await run("predict", { instances: rows });
  expect(device).toMatch(ON_GPU);
  expect(JSON.parse(result).results).toEqual(
    rows.map((instance) => ({ answer: explainer.predict({ instance }) })),
  );
});
