import { quote } from "../../../core/errors.ts";
import { damaged } from "./errors.ts";
import type { Constant, Scalar } from "./tensor.ts";

/** One use of an operator, with checked access to its attributes. */
export class GraphNode {
  operator = "";
  domain = "";
  readonly inputs: string[] = [];
  readonly outputs: string[] = [];
  readonly attributes = new Map<string, Constant>();

  /** The entries of the first of these attributes that has any. */
  scalars(...names: string[]): Scalar[] {
    const lists = names.map((name) => this.attributes.get(name)?.data ?? []);
    return lists.find(({ length }) => length > 0) ?? [];
  }

  /** Doubles come in a second attribute, since `floats` cannot hold them. */
  numbers(name: string, count?: number): number[] {
    const values = this.scalars(name, `${name}_as_tensor`);
    if (!values.every((value) => typeof value === "number")) throw this.fault(`has text in ${name}`);
    if (count === undefined || values.length === count) return values;
    throw this.fault(`has ${values.length} values for ${name}, not ${count}`);
  }

  number(name: string, fallback: number): number {
    return this.numbers(name).at(0) ?? fallback;
  }

  /** Whole numbers from 0 up to, but not including, `end`. */
  indexes(name: string, end: number, count?: number): number[] {
    const values = this.numbers(name, count);
    const stray = values.find((value) => !Number.isInteger(value) || value < 0 || value >= end);
    if (stray === undefined) return values;
    throw this.fault(`has ${stray} in ${name}, which must be from 0 to ${end - 1}`);
  }

  finite(name: string, count?: number): number[] {
    const values = this.numbers(name, count);
    if (values.every(Number.isFinite)) return values;
    throw this.fault(`has a number in ${name} that is not finite`);
  }

  fault(fault: string): Error {
    return damaged(`its ${quote(this.operator)} ${fault}`);
  }
}
