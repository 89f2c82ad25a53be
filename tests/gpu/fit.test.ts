// Training on jax-js's WebGPU back end. It has one device for the life of a process, so that is lost last.
import { getWebGPUDevice } from "@jax-js/jax";
import { expect, test, vi } from "vitest";
import { load } from "../../src/index.ts";
import { fit as fitBundle } from "../../src/train/index.ts";
import { simulate, toCsv, trial } from "../fit/tables.ts";
import { ON_GPU, open, solve } from "./solvers.ts";

const [cpu, gpu] = [await open("cpu"), await open("gpu")];
const options = { method: "quantile", data: toCsv(trial(60)), treatment: "x", outcome: "y" };
const order = { kind: "fit", options };
const bundle = await fitBundle(options);

async function effectIn(bytes) {
  const { outcomes } = (await load(bytes)).outcome({ instance: { x: 0, z: 0.5, y: 0.6 }, treatments: [1] });
  return outcomes[0].value - 0.6;
}

test("on the CPU a fit has the library's bytes, whatever device its options name", async () => {
  const solution = await solve(cpu, { ...order, options: { ...options, device: "gpu" } });
  expect(solution).toMatchObject({ result: bundle, device: "cpu" });
});

test("bad options are the library's error", async () => {
  const failing = solve(gpu, { ...order, options: { ...options, outcome: "w" } });
  await expect(failing).rejects.toMatchObject({ name: "ElsewiseError", field: "outcome" });
});

test("on WebGPU it learns what the CPU does", async () => {
  const submit = vi.spyOn(getWebGPUDevice().queue, "submit");
  const { result, device, shares } = await solve(gpu, order);
  expect([device, shares.at(-1)]).toEqual([expect.stringMatching(ON_GPU), 1]);
  expect(submit.mock.calls.length).toBeGreaterThan(500);
  expect(await effectIn(result)).toBeCloseTo(2, 0.7);
  expect(await effectIn(result)).toBeCloseTo(await effectIn(bundle), 1.7);
});

test("a network with a hidden layer learns there too", async () => {
  const rows = simulate(100, ({ normal }) => ({ a: normal(), b: normal() }));
  const data = toCsv(rows.map(({ a, b }) => ({ a, b, y: a * b > 0 ? "same" : "other" })));
  const network = { kind: "fit", options: { method: "mlp", data, label: "y", hidden: [8] } };
  const [found, wanted] = [await solve(gpu, network), await solve(cpu, network)];
  expect(found.device).toMatch(ON_GPU);
  const explainers = [await load(found.result), await load(wanted.result)];
  for (const [a, b] of [
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ]) {
    const [own, other] = explainers.map((explainer) => explainer.predict({ instance: { a, b } }));
    expect(own.class).toBe(a === b ? "same" : "other");
    expect(own.probabilities.same).toBeCloseTo(other.probabilities.same, 1);
  }
});

test("a device lost in mid-fit leaves that fit and the next to the CPU", async () => {
  for (let turn = 0; turn < 2; turn++) {
    const { result, device, warnings } = await solve(gpu, order, () => getWebGPUDevice().destroy());
    expect([result, device]).toEqual([bundle, "cpu"]);
    expect(warnings).toContainEqual(expect.stringMatching(/was lost/));
  }
});
