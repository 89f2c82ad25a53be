// A network while it is being declared. It is written down as a program of the tensor runtime, whose shapes are
// checked at each operator, and some of whose weights are left to be learnt.
import { ProgramBuilder, type Value } from "../tensor/builder.ts";
import type { NodeOf, Shape, Tensor } from "../tensor/program.ts";
import { type Parameter, parameter, type WeightOptions } from "./parameter.ts";
import { tensor } from "./tensors.ts";

export type Layer = (x: Expression) => Expression;

/** A parameter, and the entries of it that take part: those where `mask` is 1. */
export interface Learnable extends Parameter {
  mask?: Tensor;
}

export class Declaration {
  readonly builder = new ProgramBuilder();
  /** By the position of their nodes, in the order of their declaration. */
  readonly learnable = new Map<number, Learnable>();

  weights(shape: readonly number[], options?: WeightOptions, mask?: Tensor): Expression {
    const weights = this.constant(tensor(shape));
    this.learnable.set(weights.node, { ...parameter(shape, options), mask });
    return weights;
  }

  constant({ shape, data }: Tensor): Expression {
    return new Expression(this, this.builder.weight(shape, data));
  }
}

/** A tensor of the network. Arithmetic broadcasts, and a negative axis counts from the last. */
export class Expression implements Value {
  readonly declaration: Declaration;
  readonly node: number;
  readonly shape: Shape;

  constructor(declaration: Declaration, { node, shape }: Value) {
    this.declaration = declaration;
    this.node = node;
    this.shape = shape;
  }

  /** The length of the last axis, which weights are sized by. */
  get channels(): number {
    const last = this.shape.at(-1);
    if (typeof last === "number") return last;
    throw new RangeError(
      `A layer needs a last axis of fixed length, and was given [${this.shape.join(", ")}].`,
    );
  }

  /** Passes it through each layer in turn. */
  through(...layers: readonly Layer[]): Expression {
    return layers.reduce<Expression>((x, layer) => layer(x), this);
  }

  /** Any operator of the runtime, as in `x.derive((builder) => builder.transpose(x, [1, 0]))`. */
  derive(write: (builder: ProgramBuilder) => Value): Expression {
    return new Expression(this.declaration, write(this.declaration.builder));
  }

  unary(fn: NodeOf<"unary">["fn"]): Expression {
    return this.derive((builder) => builder.unary(fn, this));
  }

  binary(fn: NodeOf<"binary">["fn"], other: Expression | number): Expression {
    return this.derive((builder) => builder.binary(fn, this, other));
  }

  add(other: Expression | number): Expression {
    return this.binary("add", other);
  }

  sub(other: Expression | number): Expression {
    return this.binary("sub", other);
  }

  mul(other: Expression | number): Expression {
    return this.binary("mul", other);
  }

  div(other: Expression | number): Expression {
    return this.binary("div", other);
  }

  reduce(fn: NodeOf<"reduce">["fn"], axis: number, options?: { keepAxis?: boolean }): Expression {
    return this.derive((builder) => builder.reduce(fn, this, axis, options));
  }

  /** One length may be -1, for whatever is left over. */
  reshape(shape: Shape): Expression {
    return this.derive((builder) => builder.reshape(this, shape));
  }

  slice(axis: number, start: number, end?: number): Expression {
    return this.derive((builder) => builder.slice(this, axis, start, end));
  }
}

export function concat(parts: readonly Expression[], axis = -1): Expression {
  return parts[0].derive((builder) => builder.concat(parts, axis));
}
