// An ONNX model of one operator, for onnxruntime-web. The numbers of the fields are those of onnx.proto.
import { PbfWriter } from "pbf";
import type { Tensor } from "../../dist/src/tensor/program.js";

type Message = readonly (readonly [field: number, value: number | string | Uint8Array | Message])[];

const FLOAT = 1;
const INTEGERS = 7;
const IR_VERSION = 8;
const OPSET = 17;

function encode(message: Message): Uint8Array {
  const writer = new PbfWriter();
  for (const [field, value] of message) {
    if (typeof value === "number") writer.writeVarintField(field, value);
    else if (typeof value === "string") writer.writeStringField(field, value);
    else writer.writeBytesField(field, value instanceof Uint8Array ? value : encode(value));
  }
  return writer.finish();
}

const each = (field: number, values: readonly Message[number][1][]): Message =>
  values.map((value) => [field, value]);
const one = (field: number, value: Message[number][1]): Message => [[field, value]];

function valueInfo(name: string, shape?: readonly number[]): Message {
  const dimensions = shape
    ? one(
        2,
        each(
          1,
          shape.map((length) => one(1, length)),
        ),
      )
    : [];
  return [
    [1, name],
    [2, one(1, [[1, FLOAT], ...dimensions])],
  ];
}

/** The operator reads the inputs and then the weights, and its output is `y`. */
export function onnxModel(
  operator: string,
  inputs: Record<string, Tensor>,
  weights: Record<string, Tensor>,
  attributes: Record<string, number[]>,
): Uint8Array {
  const settings = Object.entries(attributes).map(
    ([name, values]): Message => [[1, name], ...each(8, values), [20, INTEGERS]],
  );
  const node: Message = [
    ...each(1, Object.keys({ ...inputs, ...weights })),
    [2, "y"],
    [4, operator],
    ...each(5, settings),
  ];
  const initializers = Object.entries(weights).map(
    ([name, { shape, data }]): Message => [
      ...each(1, shape),
      [2, FLOAT],
      [8, name],
      [9, new Uint8Array(data.slice().buffer)],
    ],
  );
  const declared = Object.entries(inputs).map(([name, { shape }]) => valueInfo(name, shape));
  const graph: Message = [
    [1, node],
    [2, operator],
    ...each(5, initializers),
    ...each(11, declared),
    [12, valueInfo("y")],
  ];
  return encode([
    [1, IR_VERSION],
    [7, graph],
    [8, one(2, OPSET)],
  ]);
}
