// Loads a program into an instance of its own, and runs it.
import { compileTensorKernel } from "#tensor-module";
import { LANES, PANEL } from "../../assembly/tensor/abi.ts";
import { ElsewiseError, quote, suggest } from "../core/errors.ts";
import type { TensorExports } from "../kernel/generated/tensor.ts";
import { Kernel } from "../kernel/kernel.ts";
import { checkProgram, shapesOf } from "./check.ts";
import { type Constants, layOutConstants } from "./constants.ts";
import { type Plan, planRun } from "./plan.ts";
import { elementsOf, type Graph, type NodeOf, type Program, type Tensor } from "./program.ts";
import { isFixed, showShape } from "./shapes.ts";
import { FLOAT_BYTES, roundUp } from "./step.ts";

const PAGE_BYTES = 1 << 16;
/** Under this, every address and offset fits the kernel's signed integers. */
const MAX_BYTES = 1 << 30;

/** The value of each run-time size, such as `{ batch: 32 }`. */
export type Sizes = Readonly<Record<string, number>>;

export interface Estimate {
  /** In multiply-adds of a product, or in what takes about as long. It is the same on every machine. */
  readonly work: number;
  /** The kernel's memory, with the weights, and the copies of the outputs. */
  readonly bytes: number;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/**
 * Checks a program and makes it ready. A run that would need more than `maxBytes`, or than 1 GiB, is refused.
 *
 * @example
 * const network = await loadProgram(program);
 * const { y } = network.run({ x: { shape: [1, 2], data: Float32Array.of(3, 4) } });
 */
export async function loadProgram(program: Program, { maxBytes = MAX_BYTES } = {}): Promise<LoadedProgram> {
  compiled ??= compileTensorKernel();
  const { call } = await Kernel.of<TensorExports>(await compiled);
  return new LoadedProgram(call, program, Math.min(maxBytes, MAX_BYTES));
}

export class LoadedProgram {
  readonly #kernel: TensorExports;
  readonly #graph: Graph;
  readonly #inputs: readonly NodeOf<"input">[];
  readonly #sizeNames: readonly string[];
  readonly #constants: Constants;
  readonly #maxBytes: number;
  #floats = new Float32Array();
  /** Runs mostly repeat their sizes, so the last plan is kept. */
  #last?: { key: string; plan: Plan; bytes: number };

  constructor(kernel: TensorExports, program: Program, maxBytes: number) {
    const checked = checkProgram(program);
    this.#kernel = kernel;
    this.#graph = checked.graph;
    this.#inputs = checked.graph.nodes.filter((node) => node.op === "input");
    this.#sizeNames = checked.sizeNames;
    this.#maxBytes = maxBytes;
    this.#constants = layOutConstants(
      checked,
      checked.shapes,
      roundUp(kernel.allocate(0) / FLOAT_BYTES, LANES),
    );
    this.#uploadConstants();
  }

  /** What a run of these sizes would take. It allocates nothing, so ask it before trusting a request. */
  estimate(sizes: Sizes): Estimate {
    const { plan, bytes } = this.#plan(new Map(Object.entries(sizes)));
    return { work: plan.work, bytes };
  }

  /** The outputs are the caller's to keep. */
  run(inputs: Readonly<Record<string, Tensor>>): Record<string, Tensor> {
    const { plan, bytes } = this.#plan(this.#sizesOf(inputs));
    this.#reserve(plan.end, bytes);
    for (const [name, { address }] of plan.inputs) this.#floats.set(inputs[name].data, address);
    for (const step of plan.steps) step.run(this.#kernel);
    const outputs: Record<string, Tensor> = {};
    for (const [name, { shape, address }] of plan.outputs)
      outputs[name] = { shape: [...shape], data: this.#floats.slice(address, address + elementsOf(shape)) };
    return outputs;
  }

  #uploadConstants(): void {
    const { all, end } = this.#constants;
    // A weight that is to be packed passes through the workspace.
    const needed = all.reduce(
      (most, { values, packing }) => Math.max(most, end + (packing ? values.length : 0)),
      end,
    );
    this.#reserve(needed, bytesUpTo(needed));
    for (const { values, address, packing } of all) {
      this.#floats.set(values, packing ? end : address);
      packing?.pack(this.#kernel, address, end);
    }
  }

  #sizesOf(given: Readonly<Record<string, Tensor>>): Map<string, number> {
    const names = this.#inputs.map(({ name }) => name);
    const unknown = Object.keys(given).find((name) => !names.includes(name));
    if (unknown !== undefined)
      throw refusal(unknown, `has no input ${quote(unknown)}. ${suggest(unknown, names)}`);
    const sizes = new Map<string, number>();
    for (const { name, shape: declared } of this.#inputs) {
      if (!Object.hasOwn(given, name)) throw refusal(name, `needs the input ${quote(name)}.`);
      const { shape, data } = given[name];
      const expected = declared.map((length, axis) => {
        if (isFixed(length)) return length;
        if (!sizes.has(length)) sizes.set(length, shape[axis]);
        return sizes.get(length) ?? length;
      });
      if (shape.length !== expected.length || shape.some((length, axis) => length !== expected[axis]))
        throw refusal(name, `needs ${quote(name)} of shape ${showShape(expected)}, not ${showShape(shape)}.`);
      if (data.length !== elementsOf(shape))
        throw refusal(
          name,
          `was given ${data.length} numbers for ${quote(name)}, of shape ${showShape(shape)}.`,
        );
    }
    return sizes;
  }

  #plan(sizes: ReadonlyMap<string, number>): { plan: Plan; bytes: number } {
    const values = this.#sizeNames.map((name) => {
      const size = sizes.get(name);
      if (size !== undefined && Number.isInteger(size) && size >= 0) return size;
      throw refusal(name, `needs the size ${quote(name)} as a whole number from 0 up, not ${quote(size)}.`);
    });
    const key = values.join();
    if (this.#last?.key !== key) {
      const shapes = shapesOf(this.#graph, sizes, (problem) =>
        refusal("", `cannot take these sizes: ${problem}.`),
      );
      // With a number for every size, every length is a number.
      const plan = planRun(this.#graph, shapes as number[][], this.#constants);
      const copied = plan.outputs.reduce((sum, [, { shape }]) => sum + elementsOf(shape), 0);
      this.#last = { key, plan, bytes: bytesUpTo(plan.end) + copied * FLOAT_BYTES };
    }
    return this.#last;
  }

  #reserve(end: number, bytes: number): void {
    if (!(bytes <= this.#maxBytes)) {
      const message = `The network needs ${bytes} bytes, which is over its limit of ${this.#maxBytes}.`;
      throw new ElsewiseError("limit-exceeded", "", message);
    }
    if (bytesUpTo(end) <= this.#floats.byteLength) return;
    const { memory } = this.#kernel;
    memory.grow(Math.max(bytesUpTo(end) - memory.buffer.byteLength, 0) / PAGE_BYTES);
    this.#floats = new Float32Array(memory.buffer);
  }
}

/** Whole pages, with room for the loads that run past the last tensor. */
function bytesUpTo(end: number): number {
  return roundUp((end + PANEL) * FLOAT_BYTES, PAGE_BYTES);
}

function refusal(field: string, problem: string): ElsewiseError {
  return new ElsewiseError("invalid-request", field, `The network ${problem}`);
}
