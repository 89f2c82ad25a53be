// The steps of binding, and what they hand to each other.
import type { ModelInput } from "../model/source.ts";
import type { Column } from "../table/column.ts";
import type { Feature } from "../table/feature.ts";
import type { Table } from "../table/table.ts";
import type { Declared } from "./features-file.ts";
import type { Splits } from "./splits.ts";

export type Warn = (message: string) => void;

/** One of the user's columns, as the table and the features file know it. */
export interface Origin {
  name: string;
  data?: { table: Table; column: Column };
  declared?: Declared;
}

/** A model input that is made from one of the user's columns. */
export interface Use extends ModelInput, Splits {
  /** Its place among the model's inputs. */
  index: number;
  /** For a one-hot column, the category that sets it, as the input's name spells it. */
  level?: string;
  /** The step of a pipeline that its name shows it to have passed through. */
  step?: string;
}

/** A feature to be: a column, and the model's inputs that come from it. */
export interface Slot extends Origin {
  uses: Use[];
  /** A number that is missing to the model in every column. */
  missing?: number;
  takesInfinity?: boolean;
}

export interface BoundFeature {
  feature: Feature;
  /** For a category, the `levels` of each use's binding. */
  levels?: number[][];
  /** A row's entry in `RowCodec`'s encoding, where there is a table. */
  read?: (row: number) => number;
  /** Whether it is fixed unless a rule says otherwise, as when the table gives it only one value. */
  constant: boolean;
  /** Values that look like codes, though they are not declared `special`. */
  suspects?: number[];
}
