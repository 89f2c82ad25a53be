// The shape that each operator gives, and all that it demands of its arguments. The rules are applied twice: with named
// sizes when a program is built or loaded, and with numbers before it runs. The second time they are what keeps the
// kernel in bounds, so whatever the first leaves open is settled there.
import {
  type Dimension,
  elementsOf,
  INFERRED,
  MAX_ELEMENTS,
  MAX_RANK,
  type Node,
  type NodeOf,
  type Shape,
} from "./program.ts";

/** A node does not suit its arguments. */
export class ShapeError extends Error {}

export function showShape(shape: Shape): string {
  return `[${shape.join(", ")}]`;
}

/** The shape of a node whose arguments have these shapes. `sizes` gives what each run-time size stands for. */
export function shapeOf(node: Node, args: readonly Shape[], sizes: ReadonlyMap<string, Dimension>): Shape {
  try {
    return bounded(apply(node, args, sizes));
  } catch (error) {
    throw error instanceof ShapeError ? new ShapeError(`${node.op} ${error.message}`) : error;
  }
}

function bounded(shape: Shape): Shape {
  demand(shape.length <= MAX_RANK, `gives more than ${MAX_RANK} axes`);
  const elements = elementsOf(shape.filter(isFixed).map((length) => Math.max(length, 1)));
  demand(elements <= MAX_ELEMENTS, `gives ${showShape(shape)}, which is over ${MAX_ELEMENTS} elements`);
  return shape;
}

function apply(node: Node, args: readonly Shape[], sizes: ReadonlyMap<string, Dimension>): Shape {
  const [x, y] = args;
  if ("axis" in node) demand(node.axis < x.length, `has no axis ${node.axis} in ${showShape(x)}`);
  switch (node.op) {
    case "input":
    case "weight":
      return resolve(node.shape, sizes);
    case "unary":
      return x;
    case "binary":
      return broadcast(x, y);
    case "dense":
      demand(x.length >= 1 && y.length === 2, "needs a vector or more, and a matrix");
      match(x.slice(-1), y.slice(0, 1), "inner lengths");
      if (args[2]) match(args[2], y.slice(1), "a bias and outputs");
      return [...x.slice(0, -1), y[1]];
    case "matmul":
      demand(x.length >= 2 && y.length >= 2, "needs two axes or more on each side");
      match(x.slice(-1), y.slice(-2, -1), "inner lengths");
      return [...broadcast(x.slice(0, -2), y.slice(0, -2)), x[x.length - 2], y[y.length - 1]];
    case "conv":
      return convolved(node, args);
    case "pool":
      demand(
        node.padding.every((pads, i) => Math.max(...pads) < node.window[i]),
        "pads by a whole window",
      );
      return [x[0], ...positions(x, node.window, node), x[3]];
    case "softmax":
      demand(x.length >= 1, "needs an axis");
      return y ? stretch(y, x) : x;
    case "normalize":
      for (const perChannel of args.slice(1)) match(perChannel, x.slice(-1), "factors and channels");
      divides(node.groups, x[x.length - 1], "groups");
      return x;
    case "attention":
      return attended(node, args);
    case "reduce":
      return replace(x, node.axis, 1);
    case "reshape":
      return reshaped(x, resolve(node.shape, sizes));
    case "broadcast":
      return stretch(x, resolve(node.shape, sizes));
    case "transpose":
      demand(
        node.axes.length === x.length && x.every((_, i) => node.axes.includes(i)),
        "must name each axis once",
      );
      return node.axes.map((axis) => x[axis]);
    case "concat": {
      for (const other of args) {
        demand(other.length === x.length, "joins tensors with different numbers of axes");
        match(replace(other, node.axis, 1), replace(x, node.axis, 1), "other axes");
      }
      const lengths = args.map((shape) => shape[node.axis]);
      return replace(x, node.axis, lengths.every(isFixed) ? lengths.reduce((a, b) => a + b) : INFERRED);
    }
    case "slice": {
      const length = x[node.axis];
      const end = node.end ?? length;
      if (!isFixed(end)) return replace(x, node.axis, INFERRED);
      demand(node.start <= end && !(isFixed(length) && end > length), `reaches outside ${showShape(x)}`);
      return replace(x, node.axis, end - node.start);
    }
    case "repeat":
      return replace(
        x,
        node.axis,
        derive(x[node.axis], (length) => length * node.times),
      );
    case "take":
      return replace(x, node.axis, ...y);
  }
}

function convolved(node: NodeOf<"conv">, [x, filter, bias]: readonly Shape[]): Shape {
  demand(
    filter.length === 4 && filter.every(isFixed) && !filter.includes(0),
    "needs a filter of four fixed axes",
  );
  const spans = node.dilation.map((dilation, i) => (filter[i] - 1) * dilation + 1);
  const image = positions(x, spans, node);
  match(x.slice(3), [filter[2] * node.groups], "an image's and a filter's channels");
  divides(node.groups, filter[3], "groups");
  if (bias) match(bias, [filter[3]], "a bias and outputs");
  return [x[0], ...image, filter[3]];
}

/** How many places a window of these spans takes, down and across an image. */
function positions(x: Shape, spans: readonly number[], { stride, padding }: NodeOf<"conv" | "pool">): Shape {
  demand(x.length === 4, `needs [batch, height, width, channels], not ${showShape(x)}`);
  return spans.map((span, i) => {
    const margin = padding[i][0] + padding[i][1] - span;
    if (margin === -1 && stride[i] === 1) return x[i + 1];
    return derive(x[i + 1], (length) => {
      demand(length + margin >= 0, `has a window that is larger than ${showShape(x)}`);
      return Math.floor((length + margin) / stride[i]) + 1;
    });
  });
}

function attended(node: NodeOf<"attention">, [queries, keys, values, mask]: readonly Shape[]): Shape {
  demand(
    queries.length >= 2 && keys.length === queries.length,
    "needs as many axes of keys as of queries, two or more",
  );
  const [rows, last] = [queries.length - 2, queries.length - 1];
  match(replace(keys, rows), replace(queries, rows), "keys and queries");
  match(values.slice(0, -1), keys.slice(0, -1), "values and keys");
  for (const width of [queries[last], values[last]]) divides(node.heads, width, "heads");
  if (mask) stretch(mask, replace(queries, last, keys[rows]));
  return replace(queries, last, values[last]);
}

function reshaped(from: Shape, to: Shape): Shape {
  const open = to.indexOf(INFERRED);
  demand(open === to.lastIndexOf(INFERRED), "may leave only one length to be inferred");
  // Leading axes that stay as they are take no part, so that an empty batch leaves the rest determined.
  let kept = 0;
  while (kept < from.length && kept !== open && from[kept] === to[kept]) kept++;
  const sides = [from, open < 0 ? to : replace(to, open)].map((shape) => shape.slice(kept));
  const [names, otherNames] = sides.map((shape) => shape.filter((length) => !isFixed(length)).sort());
  if (names.join() !== otherNames.join()) return to;
  const [whole, part] = sides.map((shape) => elementsOf(shape.filter(isFixed)));
  demand(
    open < 0 ? whole === part : whole % part === 0,
    `cannot make ${showShape(to)} of ${showShape(from)}`,
  );
  return open < 0 ? to : replace(to, open, whole / part);
}

function resolve(shape: Shape, sizes: ReadonlyMap<string, Dimension>): Shape {
  return shape.map((length) => {
    if (isFixed(length) || length === INFERRED) return length;
    const size = sizes.get(length);
    demand(size !== undefined, `names the size "${length}", which no input has`);
    return size;
  });
}

function broadcast(a: Shape, b: Shape): Shape {
  if (a.length < b.length) return broadcast(b, a);
  return a.map((length, i) => {
    const other = b[i - a.length + b.length] ?? 1;
    demand(
      length === 1 || other === 1 || agree(length, other),
      `cannot broadcast ${showShape(b)} with ${showShape(a)}`,
    );
    return length === 1 || (length === INFERRED && other !== 1) ? other : length;
  });
}

/** `to`, which `from` must broadcast to. */
function stretch(from: Shape, to: Shape): Shape {
  const added = to.length - from.length;
  const fits = added >= 0 && from.every((length, i) => length === 1 || agree(length, to[added + i]));
  demand(fits, `cannot broadcast ${showShape(from)} to ${showShape(to)}`);
  return to;
}

function match(a: Shape, b: Shape, what: string): void {
  const same = a.length === b.length && a.every((length, i) => agree(length, b[i]));
  demand(same, `has ${what} that differ: ${showShape(a)} and ${showShape(b)}`);
}

function divides(parts: number, channels: Dimension, what: string): void {
  const even = isFixed(channels) && channels > 0 && channels % parts === 0;
  demand(even, `cannot share ${channels} channels among ${parts} ${what}`);
}

function agree(a: Dimension, b: Dimension): boolean {
  return a === b || a === INFERRED || b === INFERRED;
}

function derive(length: Dimension, rule: (length: number) => number): Dimension {
  return isFixed(length) ? rule(length) : INFERRED;
}

/** The shape with these lengths, or none, in place of one axis. */
export function replace<Length>(shape: readonly Length[], axis: number, ...lengths: Length[]): Length[] {
  return [...shape.slice(0, axis), ...lengths, ...shape.slice(axis + 1)];
}

export function isFixed(length: Dimension): length is number {
  return typeof length === "number";
}

function demand(holds: boolean, problem: string): asserts holds {
  if (!holds) throw new ShapeError(problem);
}
