// ONNX's TensorProto: a constant, with its entries in one of several fields or as raw bytes.
import { viewOf } from "../../../core/view-of.ts";
import { beyondReach, damaged } from "./errors.ts";
import { readMessage } from "./wire.ts";

export type Scalar = number | string;
export type ElementType = "float" | "double" | "integer" | "boolean" | "text";

export interface Constant {
  kind: "constant";
  type: ElementType;
  dims: number[];
  data: Scalar[];
}

interface Encoding {
  type: ElementType;
  size: number;
  read(view: DataView, at: number): number;
}

/** By the number of the data type. Raw bytes are little-endian, and never hold text. */
const ENCODINGS: Partial<Record<number, Encoding>> = {
  1: { type: "float", size: 4, read: (view, at) => view.getFloat32(at, true) },
  2: { type: "integer", size: 1, read: (view, at) => view.getUint8(at) },
  3: { type: "integer", size: 1, read: (view, at) => view.getInt8(at) },
  5: { type: "integer", size: 2, read: (view, at) => view.getInt16(at, true) },
  6: { type: "integer", size: 4, read: (view, at) => view.getInt32(at, true) },
  7: { type: "integer", size: 8, read: (view, at) => Number(view.getBigInt64(at, true)) },
  8: { type: "text", size: Infinity, read: () => Number.NaN },
  9: { type: "boolean", size: 1, read: (view, at) => view.getUint8(at) },
  11: { type: "double", size: 8, read: (view, at) => view.getFloat64(at, true) },
};

export function elementType(dataType: number): ElementType {
  return encodingOf(dataType).type;
}

export function readTensor(bytes: Uint8Array): [name: string, tensor: Constant] {
  const dims: number[] = [];
  const data: Scalar[] = [];
  let [name, dataType, external] = ["", 0, false];
  let raw: Uint8Array = new Uint8Array();
  readMessage(bytes, {
    1: (field) => field.numbers("integer", dims),
    2: (field) => (dataType = field.integer()),
    4: (field) => field.numbers("float", data),
    5: (field) => field.numbers("integer", data),
    6: (field) => data.push(field.text()),
    7: (field) => field.numbers("integer", data),
    8: (field) => (name = field.text()),
    9: (field) => (raw = field.bytes()),
    10: (field) => field.numbers("double", data),
    14: (field) => (external = field.integer() !== 0),
  });
  if (external) throw beyondReach("keeps its weights in other files");
  const { type, size, read } = encodingOf(dataType);
  const view = viewOf(raw);
  for (let at = 0; at + size <= raw.length; at += size) data.push(read(view, at));
  if (dims.some((dim) => dim < 0) || data.length !== product(dims)) {
    throw damaged(`a tensor has ${data.length} entries for the shape [${dims.slice(0, 8)}]`);
  }
  return [name, { kind: "constant", type, dims, data }];
}

export function product(dims: readonly number[]): number {
  return dims.reduce((size, dim) => size * dim, 1);
}

function encodingOf(dataType: number): Encoding {
  const encoding = ENCODINGS[dataType];
  if (encoding) return encoding;
  throw beyondReach(`has a tensor of data type ${dataType}`);
}
