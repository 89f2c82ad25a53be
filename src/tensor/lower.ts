// Turns a node into calls of the kernel.
import { Binary, Reduction, Unary } from "../../assembly/tensor/abi.ts";
import { attention, conv, dense, matmul, pool } from "./products.ts";
import { elementsOf, type Node, type NodeOf } from "./program.ts";
import { replace } from "./shapes.ts";
import { pointer, pointerOrNone, type Site, type Step, WORK } from "./step.ts";
import { type Loop, simplify, splitMatrices, stridesOf, walk } from "./strides.ts";

/** Inputs and weights are copied in, and a reshape shares its argument's memory. */
type Computed = Exclude<Node, { op: "input" | "weight" | "reshape" }>;

const CHEAP = new Set([Unary.neg, Unary.abs, Unary.square, Unary.sqrt, Unary.relu]);

/** The node's result must not be empty. */
export function lower(node: Computed, site: Site): Step | Step[] {
  const { out, args } = site;
  const [x] = args;
  const [outPtr, xPtr] = [pointer(out.address), pointer(x.address)];
  const entries = elementsOf(out.shape);
  const copyOut = (shape: readonly number[], strides: readonly number[], skipped = 0): Step =>
    copy({ shape, strides: [stridesOf(shape), strides] }, out.address, x.address + skipped);

  switch (node.op) {
    case "unary":
      return {
        work: entries * (CHEAP.has(Unary[node.fn]) ? WORK.entry : WORK.exponential),
        run: (kernel) => kernel.applyUnary(Unary[node.fn], outPtr, xPtr, entries),
      };
    case "binary":
      return binary(node, site);
    case "dense":
      return dense(site);
    case "matmul":
      return matmul(site);
    case "conv":
      return conv(node, site);
    case "pool":
      return pool(node, site);
    case "softmax":
      return softmax(site);
    case "attention":
      return attention(node, site);
    case "normalize": {
      const outer = elementsOf(x.shape.slice(0, node.axis));
      const [channels] = args[1].shape;
      const positions = entries / outer / channels;
      const [scale, shift] = [pointer(args[1].address), pointer(args[2].address)];
      return {
        work: 3 * entries * WORK.entry,
        run: (kernel) =>
          kernel.normalize(outPtr, xPtr, scale, shift, outer, positions, channels, node.groups, node.epsilon),
      };
    }
    case "reduce": {
      const [outer, length, inner] = around(x.shape, node.axis);
      return {
        work: entries * (length + 1) * WORK.entry,
        run: (kernel) => kernel.reduce(Reduction[node.fn], outPtr, xPtr, outer, length, inner),
      };
    }
    case "take": {
      const [outer, length, inner] = around(x.shape, node.axis);
      const count = elementsOf(args[1].shape);
      return {
        work: entries * WORK.entry,
        run: (kernel) => kernel.take(outPtr, xPtr, pointer(args[1].address), outer, length, count, inner),
      };
    }
    case "broadcast":
      return copyOut(out.shape, stridesOf(x.shape, out.shape.length));
    case "transpose":
      return copyOut(
        out.shape,
        node.axes.map((axis) => stridesOf(x.shape)[axis]),
      );
    case "slice":
      return copyOut(out.shape, stridesOf(x.shape), node.start * stridesOf(x.shape)[node.axis]);
    case "repeat": {
      const length = x.shape[node.axis];
      return copyOut(
        replace(x.shape, node.axis, length, node.times),
        stridesOf(replace(x.shape, node.axis, length, 1)),
      );
    }
    case "concat": {
      let to = out.address;
      return args.flatMap(({ shape, address }) => {
        const step = copy({ shape, strides: [stridesOf(out.shape), stridesOf(shape)] }, to, address);
        to += elementsOf(shape.slice(node.axis));
        return elementsOf(shape) > 0 ? step : [];
      });
    }
  }
}

/** The entries before an axis, along it, and after it. */
function around(shape: readonly number[], axis: number): [number, number, number] {
  return [elementsOf(shape.slice(0, axis)), shape[axis], elementsOf(shape.slice(axis + 1))];
}

function workOf(matrix: Loop, outer: Loop, perEntry: number): number {
  return elementsOf(outer.shape) * (WORK.call + elementsOf(matrix.shape) * perEntry);
}

function copy(loop: Loop, to: number, from: number): Step {
  const { matrix, outer } = splitMatrices(simplify(loop));
  const [rows, columns] = matrix.shape;
  const [[toStride, toStep], [stride, step]] = matrix.strides;
  return {
    work: workOf(matrix, outer, WORK.entry),
    run: (kernel) =>
      walk(outer, ([toAt, fromAt]) =>
        kernel.copyStrided(
          rows,
          columns,
          pointer(to + toAt),
          toStride,
          toStep,
          pointer(from + fromAt),
          stride,
          step,
        ),
      ),
  };
}

function binary({ fn }: NodeOf<"binary">, { out, args: [a, b] }: Site): Step {
  const strides = [out, a, b].map(({ shape }) => stridesOf(shape, out.shape.length));
  const { matrix, outer } = splitMatrices(simplify({ shape: out.shape, strides }));
  const [rows, columns] = matrix.shape;
  const [, [aStride, aStep], [bStride, bStep]] = matrix.strides;
  const code = Binary[fn];
  return {
    work: workOf(matrix, outer, WORK.entry),
    run: (kernel) =>
      walk(outer, ([outAt, aAt, bAt]) =>
        kernel.applyBinary(
          code,
          rows,
          columns,
          pointer(out.address + outAt),
          pointer(a.address + aAt),
          aStride,
          aStep,
          pointer(b.address + bAt),
          bStride,
          bStep,
        ),
      ),
  };
}

function softmax({ out, args: [x, mask] }: Site): Step {
  const strides = [x.shape, mask?.shape ?? []].map((shape) => stridesOf(shape, x.shape.length));
  const { matrix, outer } = splitMatrices({ shape: x.shape, strides });
  const [rows, columns] = matrix.shape;
  const [, [maskStride, maskStep]] = matrix.strides;
  return {
    work: workOf(matrix, outer, WORK.exponential + 3 * WORK.entry),
    run: (kernel) =>
      walk(outer, ([at, maskAt]) =>
        kernel.softmax(
          rows,
          columns,
          pointer(out.address + at),
          pointer(x.address + at),
          pointerOrNone(mask, maskAt),
          maskStride,
          maskStep,
        ),
      ),
  };
}
