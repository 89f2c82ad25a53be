// The parts of onnx.proto that a prediction depends on. The handlers' keys are its field numbers.
import { ElsewiseError } from "../../../core/errors.ts";
import { damaged } from "./errors.ts";
import { GraphNode } from "./graph-node.ts";
import { type Constant, readTensor, type Scalar } from "./tensor.ts";
import { readMessage } from "./wire.ts";

export interface GraphInput {
  name: string;
  /** 0 for anything but a tensor. */
  dataType: number;
  /** NaN where a size is left open. */
  dims: number[];
}

export interface OnnxFile {
  producer: string[];
  /** The version of each domain of operators. */
  opsets: Map<string, number>;
  inputs: GraphInput[];
  constants: Map<string, Constant>;
  /** Each comes after those that it reads. */
  nodes: GraphNode[];
  outputs: string[];
}

/** Whether a file starts with a small `ir_version` and then another field of a model. */
export function isOnnx(head: string): boolean {
  return head[0] === "\x08" && head[1] < "@" && '\x12\x1a"(2:B'.includes(head[2]);
}

export function parseOnnx(bytes: Uint8Array): OnnxFile {
  const file: OnnxFile = {
    producer: [],
    opsets: new Map(),
    inputs: [],
    constants: new Map(),
    nodes: [],
    outputs: [],
  };
  try {
    readMessage(bytes, {
      2: (field) => (file.producer[0] = field.text()),
      3: (field) => (file.producer[1] = field.text()),
      7: (field) => readGraph(field.bytes(), file),
      8: (field) => file.opsets.set(...readOpset(field.bytes())),
    });
  } catch (error) {
    // pbf throws plain errors at a number that has no end.
    throw error instanceof ElsewiseError ? error : damaged("it is cut off or garbled");
  }
  if (file.opsets.size === 0 || file.outputs.length === 0) throw damaged("it is cut off");
  return file;
}

function readOpset(bytes: Uint8Array): [domain: string, version: number] {
  let [domain, version] = ["", 0];
  readMessage(bytes, { 1: (field) => (domain = field.text()), 2: (field) => (version = field.integer()) });
  return [domain || "ai.onnx", version];
}

function readGraph(bytes: Uint8Array, file: OnnxFile): void {
  readMessage(bytes, {
    1: (field) => file.nodes.push(readNode(field.bytes())),
    5: (field) => file.constants.set(...readTensor(field.bytes())),
    11: (field) => file.inputs.push(readValueInfo(field.bytes())),
    12: (field) => file.outputs.push(readValueInfo(field.bytes()).name),
  });
}

function readValueInfo(bytes: Uint8Array): GraphInput {
  const info: GraphInput = { name: "", dataType: 0, dims: [] };
  function readDimension(dimension: Uint8Array): void {
    let size = Number.NaN;
    readMessage(dimension, { 1: (field) => (size = field.integer()) });
    info.dims.push(size);
  }
  function readTensorType(type: Uint8Array): void {
    readMessage(type, {
      1: (field) => (info.dataType = field.integer()),
      2: (shape) => readMessage(shape.bytes(), { 1: (field) => readDimension(field.bytes()) }),
    });
  }
  readMessage(bytes, {
    1: (field) => (info.name = field.text()),
    2: (type) => readMessage(type.bytes(), { 1: (field) => readTensorType(field.bytes()) }),
  });
  return info;
}

function readNode(bytes: Uint8Array): GraphNode {
  const node = new GraphNode();
  readMessage(bytes, {
    1: (field) => node.inputs.push(field.text()),
    2: (field) => node.outputs.push(field.text()),
    4: (field) => (node.operator = field.text()),
    5: (field) => node.attributes.set(...readAttribute(field.bytes())),
    7: (field) => (node.domain = field.text()),
  });
  return node;
}

/** Every attribute becomes a tensor: a single value is a list of one. */
function readAttribute(bytes: Uint8Array): [name: string, value: Constant] {
  const data: Scalar[] = [];
  let name = "";
  let tensor: Constant | undefined;
  readMessage(bytes, {
    1: (field) => (name = field.text()),
    2: (field) => field.numbers("float", data),
    3: (field) => field.numbers("integer", data),
    4: (field) => data.push(field.text()),
    5: (field) => (tensor = readTensor(field.bytes())[1]),
    7: (field) => field.numbers("float", data),
    8: (field) => field.numbers("integer", data),
    9: (field) => data.push(field.text()),
  });
  const type = typeof data[0] === "string" ? "text" : "float";
  return [name, tensor ?? { kind: "constant", type, dims: [data.length], data }];
}
