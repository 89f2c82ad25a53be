// What happens when the GPU is absent, too small, or lost.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openGpu } from "../../src/pool/solver/gpu/adapter.ts";
import { FallbackSolver } from "../../src/pool/solver/solver.ts";
import { openCredit } from "../capabilities/population/reference.ts";
import { closedAfterAll, cramped, ON_GPU, open, operation, sample, solve } from "./solvers.ts";

const { bundle, rows } = await openCredit();
const [cpu, gpu] = [await open("cpu"), await open("gpu")];
const predictions = operation(bundle, "predict", { instances: rows });

async function expectCpus(solution, order, warning) {
  expect(solution).toMatchObject({
    device: "cpu",
    warnings: warning ? [expect.stringMatching(warning)] : [],
  });
  expect(solution.result).toEqual((await solve(cpu, order)).result);
}

describe("a device that is lost in mid-job", () => {
  const solver = cramped({ bufferBytes: 2 ** 14, workgroups: 8 });

  test.for([
    ["predict", predictions],
    [
      "recourse",
      operation(bundle, "recourse", {
        instances: rows.slice(0, 99),
        target: { class: "good" },
        search: "live",
      }),
    ],
    [
      "population",
      operation(bundle, "population", { rows: rows.slice(0, 50), target: { class: "good", shift: 0.1 } }),
    ],
    ["transport", { kind: "transport", request: { source: sample(999, 4), target: sample(500, 4, 1) } }],
  ])("leaves %s to the CPU, and the next job gets a new device", async ([, order]) => {
    const { device } = await solver.gpu();
    await expectCpus(
      await solve(solver, order, (share) => share > 0.2 && device.destroy()),
      order,
      /was lost/,
    );
    expect((await solve(solver, predictions)).device).toMatch(ON_GPU);
  });

  test("is noticed while its work is awaited", async () => {
    const { device } = await solver.gpu();
    const solution = await solve(solver, predictions, () => queueMicrotask(() => device.destroy()));
    await expectCpus(solution, predictions, /was lost/);
  });
});

describe("the CPU takes over", () => {
  const tiny = cramped({ bufferBytes: 256, workgroups: 1 });

  test("when not even one chunk fits the device", async () => {
    await expectCpus(await solve(tiny, predictions), predictions, /the limit is 256/);
  });

  const source = sample(100, 3);
  test.for([
    [/too close/, source.map((row) => row.map((value) => value + 1e-9))],
    [/too close/, source],
    [/too large/, [[1e60, 0, 0]]],
  ])("when single precision cannot measure a distance: %s", async ([warning, target]) => {
    const order = { kind: "transport", request: { source, target } };
    await expectCpus(await solve(gpu, order), order, warning);
  });
});

describe("the choice of device", () => {
  /** `openSolver` as it is when the package `webgpu` is what this gives. */
  async function openWith(webgpu, choice) {
    vi.resetModules();
    vi.doMock("webgpu", webgpu);
    onTestFinished(() => vi.doUnmock("webgpu"));
    return (await import("../../src/pool/solver/index.ts")).openSolver(choice);
  }
  const noPackage = () => Promise.reject(new Error("Cannot find package 'webgpu'"));
  const noAdapter = () => ({ globals: {}, create: () => ({ requestAdapter: async () => null }) });

  test.for([
    [noPackage, /npm install webgpu/],
    [noAdapter, /no adapter. Install/],
  ])("without WebGPU, gpu says what to install and auto takes the CPU: %#", async ([webgpu, message]) => {
    const error = { name: "ElsewiseError", field: "device", message: expect.stringMatching(message) };
    await expect(openWith(webgpu, "gpu")).rejects.toMatchObject(error);
    await expectCpus(await solve(await openWith(webgpu, "auto"), predictions), predictions);
  });

  test.for([
    [{ device: "quick-9000", isFallbackAdapter: false }, "gpu: quick 9000"],
    [{ device: "quick-9000", isFallbackAdapter: true }, "cpu"],
    [{ device: "llvmpipe-llvm-19", isFallbackAdapter: false }, "cpu"],
  ])("auto takes only hardware, and only for many rows: %j", async ([value, expected]) => {
    const real = await openGpu();
    const requestDevice = async () => Object.defineProperty(real.device, "adapterInfo", { value });
    const create = () => ({ requestAdapter: async () => ({ requestDevice }) });
    const solver = await openWith(() => ({ globals: {}, create }), "auto");
    onTestFinished(() => solver.close());
    expect((await solve(solver, predictions)).device).toBe(expected);
    expect((await solve(solver, operation(bundle, "predict", { instances: rows.slice(0, 9) }))).device).toBe(
      "cpu",
    );
  });
});

describe("a solver", () => {
  const solver = closedAfterAll(new FallbackSolver());

  test("fetches a bundle only when the version changes", async () => {
    const fetch = vi.fn(async () => bundle);
    for (const version of ["a", "a", "b"]) await solve(solver, { ...predictions, version, bundle: fetch });
    expect(fetch).toHaveBeenCalledTimes(2);
  });

  test("reports a population's progress", async () => {
    const request = { rows: rows.slice(0, 20), target: { class: "good", shift: 0.1 } };
    const { shares } = await solve(solver, operation(bundle, "population", request));
    expect(new Set(shares).size).toBeGreaterThan(10);
    expect(shares.at(-1)).toBeGreaterThan(0.9);
  });
});
