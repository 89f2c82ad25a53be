import { ElsewiseError, list, quote } from "../../core/errors.ts";
import { decodeText, parseJson, type Source } from "../../table/text.ts";
import type { SourceModel } from "../source.ts";
import { isArchive, type Member, unpack } from "./archive.ts";
import { isCatboostBinary, parseBinary } from "./catboost/binary.ts";
import { readCatboost } from "./catboost/read.ts";
import { parseDump } from "./lightgbm/json.ts";
import { readLightgbm } from "./lightgbm/read.ts";
import { isLightgbmText, parseText } from "./lightgbm/text.ts";
import { isOnnx } from "./onnx/file.ts";
import { readOnnx } from "./onnx/read.ts";
import { toStrictJson } from "./python-json.ts";
import { checkLimit, invalid } from "./refusals.ts";
import { isXgboostConfig, refuseArchive, refuseDocument, refuseSignature, refuseText } from "./unreadable.ts";
import { readXgboost } from "./xgboost/read.ts";
import { isUbjson, parseUbjson } from "./xgboost/ubjson.ts";

const HEAD_SIZE = 512;

/** Reads a model file's text or bytes, which may be in an archive. The format is recognised from the content. */
export async function readModel(source: Source): Promise<SourceModel> {
  const file = typeof source === "string" || ArrayBuffer.isView(source) ? source : new Uint8Array(source);
  checkLimit("bytes", file.length);
  return typeof file !== "string" && isArchive(file) ? readOnlyModel(await unpack(file)) : readFile(file);
}

/** Whatever is no model, such as a table or a script, is passed over. */
function readOnlyModel(members: readonly Member[]): SourceModel {
  if (members.length === 1) return readFile(members[0].bytes);
  const models: [name: string, SourceModel][] = [];
  const refusals: [name: string, ElsewiseError][] = [];
  for (const { name, bytes } of members) {
    try {
      models.push([name, readFile(bytes)]);
    } catch (error) {
      if (!(error instanceof ElsewiseError)) throw error;
      if (error.code !== "invalid-model" || /damaged|cut off/.test(error.message))
        refusals.push([name, error]);
    }
  }
  if (models.length === 1) return models[0][1];
  if (models.length > 1)
    throw invalid(
      `The archive holds several models: ${list(models.map(([name]) => name))}. Unpack it, and give one.`,
    );
  if (refusals.length === 0) throw refuseArchive(members.map(({ name }) => name));
  const [[name, { code, message }]] = refusals;
  throw new ElsewiseError(code, "model", `The archive holds ${quote(name)}. ${message}`);
}

function readFile(file: string | Uint8Array): SourceModel {
  const head = headOf(file);
  if (isCatboostBinary(head)) return readCatboost(parseBinary(asBytes(file)));
  if (isOnnx(head)) return readOnnx(asBytes(file));
  if (isUbjson(head)) return readDocument(parseUbjson(asBytes(file)));
  const refusal = refuseSignature(head);
  if (refusal) throw refusal;

  const text = decodeText(file);
  if (isLightgbmText(text)) return readLightgbm(parseText(text));
  if (!/^\s*[{[]/.test(text)) throw refuseText(text);
  return readDocument(parseJson(toStrictJson(text), "invalid-model", "model"));
}

function readDocument(parsed: unknown): SourceModel {
  const document: object = Object(parsed);
  if ("learner" in document && !isXgboostConfig(document)) return readXgboost(document);
  if ("tree_info" in document) return readLightgbm(parseDump(document));
  if ("features_info" in document) return readCatboost(document);
  throw refuseDocument(document);
}

/** The start of a file, with a character for each byte. */
function headOf(file: string | Uint8Array): string {
  return typeof file === "string"
    ? file.slice(0, HEAD_SIZE)
    : String.fromCharCode(...file.subarray(0, HEAD_SIZE));
}

function asBytes(file: string | Uint8Array): Uint8Array {
  if (typeof file !== "string") return file;
  throw invalid("The model file is binary, but was read as text, which garbles it. Give its bytes.");
}
