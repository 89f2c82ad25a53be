import { list, quote } from "../../../core/errors.ts";
import { checkLimit } from "../refusals.ts";
import { beyondReach, damaged } from "./errors.ts";
import type { OnnxFile } from "./file.ts";
import type { GraphNode } from "./graph-node.ts";
import { ARITHMETIC } from "./operators/arithmetic.ts";
import { DENSE } from "./operators/dense.ts";
import { ESTIMATORS } from "./operators/estimators.ts";
import { LAYOUT } from "./operators/layout.ts";
import { PREPROCESSING } from "./operators/preprocessing.ts";
import type { Operator, Value } from "./value.ts";

const DOMAINS = ["", "ai.onnx", "ai.onnx.ml"];
const OPERATORS = new Map(
  Object.entries({ ...LAYOUT, ...ARITHMETIC, ...PREPROCESSING, ...DENSE, ...ESTIMATORS }),
);

/** The values of a graph's outputs, from those of its inputs. */
export function runGraph(
  { nodes, constants, outputs }: OnnxFile,
  inputs: ReadonlyMap<string, Value>,
): Value[] {
  const values = new Map<string, Value>([...constants, ...inputs]);
  function lookUp(name: string): Value {
    const value = values.get(name);
    if (value) return value;
    throw damaged(`nothing gives ${quote(name)}`);
  }

  let [read, made] = [0, 0];
  findOperators(nodes).forEach((operator, at) => {
    const node = nodes[at];
    const operands = node.inputs.map((name) => (name === "" ? undefined : lookUp(name)));
    for (const operand of operands) read += operand ? sizeOf(operand) : 0;
    checkLimit("values that its operators read", read);
    [operator(node, operands)].flat().forEach((value, output) => {
      made += sizeOf(value);
      checkLimit("values between its operators", made);
      values.set(node.outputs[output], value);
    });
  });
  return outputs.map(lookUp);
}

function findOperators(nodes: readonly GraphNode[]): Operator[] {
  const unknown = new Set<string>();
  const operators = nodes.flatMap(({ domain, operator: name }) => {
    const operator = DOMAINS.includes(domain) ? OPERATORS.get(name) : undefined;
    if (!operator) unknown.add(DOMAINS.includes(domain) ? name : `${domain}.${name}`);
    return operator ?? [];
  });
  if (unknown.size > 0) throw beyondReach(`uses ${list([...unknown])}`);
  if (nodes.filter(({ operator }) => operator in ESTIMATORS).length > 1)
    throw beyondReach("combines several models");
  return operators;
}

function sizeOf(value: Value): number {
  switch (value.kind) {
    case "constant":
      return value.data.length;
    case "row":
      return value.cells.length;
    case "estimator":
      return value.model.offset.length;
    case "label":
      return 1;
  }
}
