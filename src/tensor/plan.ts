// Gives every tensor of one run its address. A tensor's memory is used again once its last reader has run.
import { LANES } from "../../assembly/tensor/abi.ts";
import { type Constants, ownersOf } from "./constants.ts";
import { lower } from "./lower.ts";
import { elementsOf, type Graph } from "./program.ts";
import { type Placed, roundUp, type Step, WORK } from "./step.ts";

export interface Plan {
  readonly inputs: ReadonlyMap<string, Placed>;
  readonly steps: readonly Step[];
  readonly outputs: readonly (readonly [string, Placed])[];
  readonly work: number;
  /** The first address that the run does not use. */
  readonly end: number;
}

/** Blocks of memory, each in use until some node has run. A new one takes the first gap that holds it. */
class Workspace {
  readonly #start: number;
  /** In the order of their addresses. */
  #blocks: { start: number; end: number; until: number }[] = [];
  end: number;

  constructor(start: number) {
    this.#start = start;
    this.end = start;
  }

  take(floats: number, until: number): number {
    const size = roundUp(floats, LANES);
    let [start, next] = [this.#start, 0];
    while (next < this.#blocks.length && this.#blocks[next].start < start + size)
      start = this.#blocks[next++].end;
    this.#blocks.splice(next, 0, { start, end: start + size, until });
    this.end = Math.max(this.end, start + size);
    return start;
  }

  releaseAfter(node: number): void {
    this.#blocks = this.#blocks.filter(({ until }) => until > node);
  }
}

/** `shapes` must be those that shapes.ts gives for the run's sizes. Nothing is allocated. */
export function planRun(graph: Graph, shapes: readonly (readonly number[])[], constants: Constants): Plan {
  const owners = ownersOf(graph.nodes);
  const lastReader = graph.nodes.map((_, position) => position);
  for (const [position, { args }] of graph.nodes.entries())
    for (const arg of args) lastReader[owners[arg]] = position;
  for (const output of Object.values(graph.outputs)) lastReader[owners[output]] = Infinity;

  const workspace = new Workspace(constants.end);
  const addresses: number[] = [];
  const placed = (node: number): Placed => ({
    shape: shapes[node],
    address: constants.plain.get(owners[node])?.address ?? addresses[owners[node]],
  });
  const allot = (node: number): Placed => {
    addresses[node] = workspace.take(elementsOf(shapes[node]), lastReader[node]);
    return placed(node);
  };

  // All inputs are copied in before the first step, wherever they stand in the list.
  const inputs = new Map<string, Placed>();
  for (const [position, node] of graph.nodes.entries())
    if (node.op === "input") inputs.set(node.name, allot(position));

  const steps = graph.nodes.flatMap((node, position) => {
    if (node.op === "input" || node.op === "weight" || node.op === "reshape") return [];
    workspace.releaseAfter(position - 1);
    const out = allot(position);
    if (elementsOf(out.shape) === 0) return [];
    const args = node.args.map(placed);
    const packed = constants.packed.get(position);
    if (packed) args[1] = { shape: args[1].shape, address: packed.address, packed: true };
    return lower(node, { out, args, scratch: (floats) => workspace.take(floats, position) });
  });

  const outputs = Object.entries(graph.outputs).map(([name, node]) => [name, placed(node)] as const);
  const work = steps.reduce((sum, step) => sum + WORK.call + step.work, 0);
  return { inputs, steps, outputs, work, end: workspace.end };
}
