import type { Description } from "../engine/describe.ts";
import type { Feature } from "../table/feature.ts";
import type { Instance } from "../table/row-codec.ts";
import type { Cell } from "./csv.ts";

/** How an operation's answers look to a person. A view makes users' text printable itself. */
export interface View<Answer = unknown> {
  /** One answer in full, as whole lines. */
  show(answer: Answer): string;
  /** An operation whose view has this can be run on each row of a table. */
  rows?: RowsView<Answer>;
}

export interface RowsView<Answer = unknown> {
  /** The columns that a row must have, where those are not the bundle's own features. */
  features?(description: Description): readonly Feature[] | undefined;
  /** The fields of a request that hold one row, where that is not `instance`. */
  fields?(row: Instance): object;
  /** An answer in brief, as one line or a few. */
  lines(answer: Answer): string[];
  /** How this bundle's answers to a request go in a CSV file. The request has not been checked. */
  sheet(description: Description, request: object): Sheet<Answer>;
}

export interface Sheet<Answer> {
  header: string[];
  /** One record or more, each with a cell for every name of the header. */
  records(answer: Answer): Cell[][];
}
