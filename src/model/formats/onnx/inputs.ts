import { quote } from "../../../core/errors.ts";
import { checkLimit } from "../refusals.ts";
import { Column } from "./column.ts";
import { beyondReach, damaged } from "./errors.ts";
import type { GraphInput, OnnxFile } from "./file.ts";
import { elementType } from "./tensor.ts";
import type { Row } from "./value.ts";

export interface Inputs {
  columns: Column[];
  named: boolean;
  /** By the name of the graph's input. */
  rows: Map<string, Row>;
}

/**
 * A model of a data frame has an input for each column, and a model of an array has one wide input. Those that no
 * node reads, such as an id that the pipeline drops, are left out.
 */
export function readInputs({ inputs, constants, nodes }: OnnxFile): Inputs {
  const read = new Set(nodes.flatMap((node) => node.inputs));
  const given = inputs.filter(({ name }) => !constants.has(name));
  const named = given.length > 1 && given.every((input) => widthOf(input) === 1);
  const columns: Column[] = [];
  const rows = new Map<string, Row>();
  for (const input of given.filter(({ name }) => read.has(name) || !named)) {
    const [first, width, type] = [columns.length, widthOf(input), elementType(input.dataType)];
    checkLimit("inputs", first + width);
    if (rows.has(input.name)) throw damaged("two of its inputs have the same name");
    for (let index = first; index < first + width; index++) {
      columns.push(new Column(index, named ? input.name : `f${index}`, type));
    }
    const cells = columns.slice(first).map((column) => column.toCell());
    rows.set(input.name, { kind: "row", type, dims: input.dims.slice(1), cells });
  }
  return { columns, named, rows };
}

function widthOf({ name, dims }: GraphInput): number {
  const [, width = 1] = dims;
  if ((dims.length === 1 || dims.length === 2) && width > 0) return width;
  throw beyondReach(`has an input, ${quote(name)}, that is not a table with a stated number of columns`);
}
