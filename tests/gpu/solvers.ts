// Solvers on each kind of device, and orders to give them.
import { createHash } from "node:crypto";
import { afterAll, expect } from "vitest";
import { createRandom } from "../../src/core/random.ts";
import { openGpu } from "../../src/pool/solver/gpu/adapter.ts";
import { openSolver } from "../../src/pool/solver/index.ts";
import { FallbackSolver } from "../../src/pool/solver/solver.ts";
import { normal, times } from "../capabilities/transport/reference.ts";

export const ON_GPU = /^gpu: \S/;

export function closedAfterAll(solver) {
  afterAll(() => solver.close());
  return solver;
}

export const open = async (choice) => closedAfterAll(await openSolver(choice));

/** A solver whose device claims these limits, and fails any job that goes over them. */
export function cramped(limits) {
  const openCramped = async () => {
    const gpu = await openGpu();
    Object.assign(gpu.limits, limits);
    watch(gpu.device, "createBuffer", ({ size }) => expect(size).toBeLessThanOrEqual(limits.bufferBytes));
    watch(gpu.device, "createCommandEncoder", (_, encoder) =>
      watch(encoder, "beginComputePass", (_, pass) =>
        watch(pass, "dispatchWorkgroups", (count) => expect(count).toBeLessThanOrEqual(limits.workgroups)),
      ),
    );
    return gpu;
  };
  return closedAfterAll(new FallbackSolver({ leastRows: 0, open: openCramped }));
}

function watch(object, name, look) {
  const original = object[name].bind(object);
  object[name] = (...values) => {
    const result = original(...values);
    look(values[0], result);
    return result;
  };
}

export function operation(bytes, name, request) {
  const version = createHash("sha1").update(bytes).digest("hex");
  return { kind: "operation", operation: name, version, bundle: async () => bytes, request };
}

/** Solves an order, and holds its progress to shares that never fall. */
export async function solve(solver, order, onProgress = () => {}) {
  const shares = [];
  const solution = await solver.solve(order, (share) => {
    shares.push(share);
    onProgress(share);
  });
  expect([0, ...shares, 1]).toEqual([0, ...shares, 1].sort((a, b) => a - b));
  return { ...solution, shares };
}

/** Every third column is skewed, and every third is whole numbers. */
export function sample(count, width, shift = 0) {
  const random = createRandom(count + width);
  const draw = (column) => {
    const bell = normal(random) + shift;
    return [bell, Math.exp(bell), Math.round(bell)][column % 3];
  };
  return times(count, () => times(width, draw));
}
