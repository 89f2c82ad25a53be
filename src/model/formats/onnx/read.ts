import { FIRST_CLASS_LINK } from "../../../../assembly/core/abi.ts";
import type { SourceModel } from "../../source.ts";
import { checkLimit, tooNew } from "../refusals.ts";
import type { Cell } from "./cell.ts";
import type { Column } from "./column.ts";
import { beyondReach, damaged } from "./errors.ts";
import type { Estimator } from "./estimator.ts";
import { type OnnxFile, parseOnnx } from "./file.ts";
import { readInputs } from "./inputs.ts";
import { findLink, foldMirror } from "./link.ts";
import { runGraph } from "./run.ts";
import { type Label, rowOfScores, type Value } from "./value.ts";

const NEWEST_OPSETS = { "ai.onnx": 29, "ai.onnx.ml": 5 };

/** Reads a graph of one estimator behind its preprocessing, as skl2onnx writes it. */
export function readOnnx(bytes: Uint8Array): SourceModel {
  const file = parseOnnx(bytes);
  checkOpsets(file);
  const { columns, named, rows } = readInputs(file);
  const outputs = runGraph(file, rows);
  const cells = outputCells(outputs);
  const estimator = estimatorOf(cells);
  checkLimit("classes", estimator.model.offset.length);
  const label = outputs.find((output) => output.kind === "label");
  const found = findLink(estimator, cells, label !== undefined);
  const [model, { link, steepness, uncalibrated }] = foldMirror(estimator.model, found);
  const classes = link >= FIRST_CLASS_LINK ? nameClasses(label, Math.max(model.offset.length, 2)) : undefined;
  const producer = file.producer.join(" ").slice(0, 60).trim();
  return {
    ...model,
    format: producer ? `ONNX from ${producer}` : "ONNX",
    kind: uncalibrated ? `${model.kind} with uncalibrated probabilities` : model.kind,
    caveat: producer.startsWith("skl2onnx") ? caveatOn(model, columns) : undefined,
    inputs: columns.map((column) => column.toInput()),
    named,
    ...(classes && { classes }),
    link,
    ...(steepness && { steepness }),
    start: model.offset.map(() => 0),
  };
}

/** Plans lie next to thresholds, so they are the first to suffer where a conversion has moved those. */
function caveatOn({ trees, precision }: Estimator["model"], columns: readonly Column[]): string | undefined {
  if (trees.length === 0) return undefined;
  const risk = "so scikit-learn may put a value on the other side of a threshold, and refuse a plan";
  if (columns.some(({ isScaled }) => isScaled)) {
    return `The file scales columns for its trees with a rounding of its own, ${risk}. Train them without the scaler, which trees do not need.`;
  }
  return precision === "double"
    ? `The file's trees take float64 but their thresholds were rounded, ${risk}. Convert again with the float columns as float32.`
    : undefined;
}

function checkOpsets({ opsets }: OnnxFile): void {
  for (const [domain, newest] of Object.entries(NEWEST_OPSETS)) {
    const version = opsets.get(domain) ?? 0;
    if (version > newest) throw tooNew(`opset ${version} of ${domain}`, `opset ${newest}`);
  }
}

/** The numbers that a graph gives, which may be spread over its outputs. */
function outputCells(outputs: readonly Value[]): Cell[] {
  const rows = [...new Set(outputs)].map((output) =>
    output.kind === "estimator" ? rowOfScores(output) : output,
  );
  return rows.flatMap((output) => (output.kind === "row" ? output.cells.filter(({ source }) => source) : []));
}

function estimatorOf(cells: readonly Cell[]): Estimator {
  const [source, ...others] = new Set(cells.map((cell) => cell.source));
  if (source?.kind !== "estimator") throw beyondReach("gives no estimator's scores");
  if (others.length > 0) throw beyondReach("combines several models");
  return source;
}

/** Labels 0, 1, … are only codes, which the table's label may name. */
function nameClasses(label: Label | undefined, count: number): string[] | undefined {
  const classes = label?.classes?.map(String);
  if (!classes) return undefined;
  if (classes.length !== count || new Set(classes).size !== count)
    throw damaged(`it lacks names for ${count} classes`);
  return classes.every((name, index) => name === String(index)) ? undefined : classes;
}
