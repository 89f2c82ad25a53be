// The steps that are built on the matrix product, and pooling, which shares convolution's window.
import { BLOCK_ROWS, LANES, PANEL, Reduction, TILE_ROWS } from "../../assembly/tensor/abi.ts";
import type { TensorExports } from "../kernel/generated/tensor.ts";
import { elementsOf, type NodeOf } from "./program.ts";
import { pointer, pointerOrNone, roundUp, type Site, type Step, WORK } from "./step.ts";
import { splitMatrices, stridesOf, walk } from "./strides.ts";

/** The right side of a product: a matrix whose columns are shared among groups, each of which is packed by itself. */
export class RightSide {
  readonly depth: number;
  /** Of one group. */
  readonly columns: number;
  readonly groups: number;

  /** All axes but the last make the depth. */
  constructor(shape: readonly number[], groups = 1) {
    this.depth = elementsOf(shape.slice(0, -1));
    this.columns = shape[shape.length - 1] / groups;
    this.groups = groups;
  }

  get groupFloats(): number {
    return this.depth * roundUp(this.columns, PANEL);
  }

  get floats(): number {
    return this.groups * this.groupFloats;
  }

  get tileFloats(): number {
    return TILE_ROWS * roundUp(this.depth, LANES);
  }

  /** The work of one row of the left side, for all groups. Each entry that is read or written counts too. */
  get rowWork(): number {
    return this.floats + WORK.entry * this.groups * (this.depth + this.columns);
  }

  get packingWork(): number {
    return WORK.entry * this.floats + WORK.call * this.groups;
  }

  pack(kernel: TensorExports, to: number, from: number): void {
    const { depth, columns, groups, groupFloats } = this;
    for (let group = 0; group < groups; group++)
      kernel.pack(
        pointer(to + group * groupFloats),
        pointer(from + group * columns),
        depth,
        columns,
        groups * columns,
        1,
      );
  }
}

export function dense({ out, args: [x, matrix, bias], scratch }: Site): Step {
  const right = new RightSide(matrix.shape);
  const { depth, columns } = right;
  const rows = elementsOf(x.shape.slice(0, -1));
  const panels = matrix.packed ? matrix.address : scratch(right.floats);
  const tile = scratch(right.tileFloats);
  return {
    work: rows * right.rowWork + (matrix.packed ? 0 : right.packingWork),
    run(kernel) {
      if (!matrix.packed) right.pack(kernel, panels, matrix.address);
      kernel.multiply(
        rows,
        depth,
        columns,
        pointer(out.address),
        columns,
        pointer(x.address),
        depth,
        pointer(panels),
        pointerOrNone(bias),
        pointer(tile),
      );
    },
  };
}

export function matmul({ out, args: [a, b], scratch }: Site): Step {
  const right = new RightSide(b.shape.slice(-2));
  const { depth, columns } = right;
  const strides = [out, a, b].map(({ shape }) => stridesOf(shape, out.shape.length));
  const { matrix, outer } = splitMatrices({ shape: out.shape, strides });
  const [rows] = matrix.shape;
  const [panels, tile] = [right.floats, right.tileFloats].map(scratch);
  return {
    work: elementsOf(outer.shape) * (rows * right.rowWork + right.packingWork),
    run(kernel) {
      let packed = -1;
      walk(outer, ([outAt, aAt, bAt]) => {
        if (bAt !== packed) right.pack(kernel, panels, b.address + bAt);
        packed = bAt;
        kernel.multiply(
          rows,
          depth,
          columns,
          pointer(out.address + outAt),
          columns,
          pointer(a.address + aAt),
          depth,
          pointer(panels),
          0,
          pointer(tile),
        );
      });
    },
  };
}

export function conv(node: NodeOf<"conv">, site: Site): Step {
  const {
    out,
    args: [x, filter, bias],
    scratch,
  } = site;
  const right = new RightSide(filter.shape, node.groups);
  const [batch, , , channels] = x.shape;
  const [, , inputs, outChannels] = filter.shape;
  const panels = filter.packed ? filter.address : scratch(right.floats);
  const [patches, tile] = [BLOCK_ROWS * right.depth, right.tileFloats].map(scratch);
  return {
    work: elementsOf(out.shape.slice(0, -1)) * right.rowWork + (filter.packed ? 0 : right.packingWork),
    run(kernel) {
      if (!filter.packed) right.pack(kernel, panels, filter.address);
      setWindow(kernel, node, site, filter.shape, node.dilation);
      for (let group = 0; group < node.groups; group++) {
        const first = group * right.columns;
        kernel.convolve(
          batch,
          pointer(out.address + first),
          right.columns,
          outChannels,
          pointer(x.address + group * inputs),
          inputs,
          channels,
          pointer(panels + group * right.groupFloats),
          pointerOrNone(bias, first),
          pointer(patches),
          pointer(tile),
        );
      }
    },
  };
}

export function pool(node: NodeOf<"pool">, site: Site): Step {
  const {
    out,
    args: [x],
  } = site;
  return {
    work: elementsOf(out.shape) * elementsOf(node.window) * WORK.entry,
    run(kernel) {
      setWindow(kernel, node, site, node.window, [1, 1]);
      kernel.pool(Reduction[node.fn], x.shape[0], pointer(out.address), pointer(x.address), x.shape[3]);
    },
  };
}

function setWindow(
  kernel: TensorExports,
  { stride, padding }: NodeOf<"conv" | "pool">,
  { out, args: [x] }: Site,
  taps: readonly number[],
  dilation: readonly number[],
): void {
  for (const i of [0, 1])
    kernel.setWindow(i, x.shape[i + 1], out.shape[i + 1], taps[i], stride[i], dilation[i], padding[i][0]);
}

export function attention({ heads, causal }: NodeOf<"attention">, { out, args, scratch }: Site): Step {
  const [queries, keys, values, mask] = args;
  const strides = [out, ...args].map(({ shape }) => stridesOf(shape, out.shape.length));
  const { matrix, outer } = splitMatrices({ shape: out.shape, strides });
  const [maskStride, maskStep] = mask ? matrix.strides[4] : [0, 0];
  const [queryCount] = matrix.shape;
  const [keyCount, keyChannels] = keys.shape.slice(-2);
  const [keyWidth, valueWidth] = [keyChannels / heads, matrix.shape[1] / heads];
  const sides = [new RightSide([keyWidth, keyCount]), new RightSide([keyCount, valueWidth])];
  const [keyPanels, valuePanels] = sides.map(({ floats }) => pointer(scratch(floats)));
  const scores = pointer(scratch(BLOCK_ROWS * keyCount));
  const tile = pointer(scratch(Math.max(...sides.map(({ tileFloats }) => tileFloats))));
  const products = sides.reduce((sum, side) => sum + queryCount * side.rowWork + side.packingWork, 0);
  return {
    work: elementsOf(outer.shape) * heads * (products + queryCount * keyCount * WORK.exponential),
    run: (kernel) =>
      walk(outer, ([outAt, queriesAt, keysAt, valuesAt, maskAt]) => {
        for (let head = 0; head < heads; head++) {
          const [keyColumn, valueColumn] = [head * keyWidth, head * valueWidth];
          kernel.pack(
            keyPanels,
            pointer(keys.address + keysAt + keyColumn),
            keyWidth,
            keyCount,
            1,
            keyChannels,
          );
          kernel.pack(
            valuePanels,
            pointer(values.address + valuesAt + valueColumn),
            keyCount,
            valueWidth,
            heads * valueWidth,
            1,
          );
          kernel.attend(
            queryCount,
            keyCount,
            heads,
            keyWidth,
            valueWidth,
            causal,
            pointer(out.address + outAt + valueColumn),
            pointer(queries.address + queriesAt + keyColumn),
            keyPanels,
            valuePanels,
            pointerOrNone(mask, maskAt),
            maskStride,
            maskStep,
            scores,
            tile,
          );
        }
      }),
  };
}
