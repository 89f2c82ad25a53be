// Where the weights lie in the kernel's memory. One that is the right side of a product is packed once, at loading,
// and is kept as it came only if something else reads it too.
import { LANES } from "../../assembly/tensor/abi.ts";
import { RightSide } from "./products.ts";
import { elementsOf, type Node, type Program, type Shape } from "./program.ts";
import { isFixed } from "./shapes.ts";
import { roundUp } from "./step.ts";

export interface Constant {
  readonly values: Float32Array;
  readonly address: number;
  readonly packing?: RightSide;
}

export interface Constants {
  readonly all: readonly Constant[];
  /** By the position of a weight, if it is read as it came. */
  readonly plain: ReadonlyMap<number, Constant>;
  /** By the position of the node whose right side it is. */
  readonly packed: ReadonlyMap<number, Constant>;
  /** The first address after them. */
  readonly end: number;
}

/** For each node, the one whose memory it uses. That is itself, unless it is a reshape. */
export function ownersOf(nodes: readonly Node[]): number[] {
  const owners: number[] = [];
  for (const { op, args } of nodes) owners.push(op === "reshape" ? owners[args[0]] : owners.length);
  return owners;
}

export function layOutConstants(program: Program, shapes: readonly Shape[], start: number): Constants {
  const { nodes, outputs } = program.graph;
  const owners = ownersOf(nodes);
  const weights = splitWeights(program);
  const [plain, packed] = [new Map<number, Constant>(), new Map<number, Constant>()];
  const byForm = new Map<string, Constant>();
  let end = start;

  const place = (owner: number, values: Float32Array, packing?: RightSide): Constant => {
    const form = [owner, packing?.depth, packing?.groups].join();
    let constant = byForm.get(form);
    if (!constant) {
      constant = { values, address: end, packing };
      byForm.set(form, constant);
      end += roundUp(packing?.floats ?? values.length, LANES);
    }
    return constant;
  };
  const readPlain = (node: number): void => {
    const values = weights.get(owners[node]);
    if (values) plain.set(owners[node], place(owners[node], values));
  };

  nodes.forEach((node, position) => {
    if (node.op === "reshape") return;
    node.args.forEach((arg, i) => {
      const [values, shape] = [weights.get(owners[arg]), shapes[arg]];
      const isRightSide = i === 1 && (node.op === "dense" || node.op === "conv");
      // A reshape by way of run-time sizes is checked only when they are known, so its count may yet be wrong.
      if (values && isRightSide && shape.every(isFixed) && elementsOf(shape) === values.length)
        packed.set(
          position,
          place(owners[arg], values, new RightSide(shape, node.op === "conv" ? node.groups : 1)),
        );
      else readPlain(arg);
    });
  });
  Object.values(outputs).forEach(readPlain);
  return { all: [...byForm.values()], plain, packed, end };
}

function splitWeights({ graph, weights }: Program): Map<number, Float32Array> {
  const byNode = new Map<number, Float32Array>();
  let end = 0;
  graph.nodes.forEach((node, position) => {
    if (node.op !== "weight") return;
    const start = end;
    end += elementsOf(node.shape);
    byNode.set(position, weights.subarray(start, end));
  });
  return byNode;
}
