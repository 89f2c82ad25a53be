// Rewrites a tree's test of a cell as a test of the user's column behind it.
import { quote } from "../../../../core/errors.ts";
import type { SourceNode, SourceSet, SourceTest, SourceThreshold } from "../../../source.ts";
import { checkLimit } from "../../refusals.ts";
import type { Cell } from "../cell.ts";
import { type Column, columnOf } from "../column.ts";
import { beyondReach } from "../errors.ts";
import type { Scalar } from "../tensor.ts";
import { lastHolding } from "./boundary.ts";

/** In the order of their numbers in `TreeEnsemble`. */
const MODES = [
  "BRANCH_LEQ",
  "BRANCH_LT",
  "BRANCH_GTE",
  "BRANCH_GT",
  "BRANCH_EQ",
  "BRANCH_NEQ",
  "BRANCH_MEMBER",
];
export const MEMBER = MODES.indexOf("BRANCH_MEMBER");

export interface Test {
  /** The place of the cell in the estimator's input. */
  feature: number;
  /** A name or a number. */
  mode: Scalar;
  /** The threshold, or the members. */
  values: number[];
  missingIsTrue: boolean;
}

/** A split without its children, and whether the left one is where the test holds. */
type Rule = [
  split: Omit<SourceThreshold, "left" | "right"> | Omit<SourceSet, "left" | "right">,
  trueLeft: boolean,
];

export class Splitter {
  readonly #cells: readonly Cell[];
  /** A forest asks the same question many times. */
  readonly #rules = new Map<string, Rule>();
  #tabulated = 0;

  constructor(cells: readonly Cell[]) {
    this.#cells = cells;
  }

  split(test: Test, ifTrue: SourceNode, ifFalse: SourceNode): SourceTest {
    const key = `${test.feature} ${test.mode} ${test.missingIsTrue} ${test.values}`;
    const rule = this.#rules.get(key) ?? this.#ruleOf(test);
    this.#rules.set(key, rule);
    const [split, trueLeft] = rule;
    return { ...split, left: trueLeft ? ifTrue : ifFalse, right: trueLeft ? ifFalse : ifTrue };
  }

  #ruleOf({ feature, mode: stated, values, missingIsTrue }: Test): Rule {
    const cell = this.#cells[feature];
    const column = columnOf(cell);
    const mode = typeof stated === "number" ? (MODES[stated] ?? stated) : stated;
    const compare = comparison(mode, values);
    const holds = (value: number): boolean => compare(value) || (missingIsTrue && Number.isNaN(value));
    if (column.isEncoded) return this.#byCategory(column, cell, holds);

    const input = column.index;
    const missing = holds(Number(cell.at(Number.NaN)));
    if (mode === "BRANCH_EQ" || mode === "BRANCH_NEQ" || mode === "BRANCH_MEMBER") {
      column.lineOf(cell, "code");
      if (!values.every(Number.isInteger))
        throw beyondReach(`tests whether ${quote(column.name)} equals a fraction`);
      const trueLeft = mode !== "BRANCH_NEQ";
      return [{ kind: "set", input, codes: values, missingLeft: missing === trueLeft }, trueLeft];
    }
    const { offset, scale } = column.lineOf(cell, "amount");
    const trueLeft = (mode === "BRANCH_LEQ" || mode === "BRANCH_LT") === scale > 0;
    const atMost = lastHolding(
      (value) => compare(Number(cell.at(value))) === trueLeft,
      values[0] / scale + offset,
    );
    return [{ kind: "threshold", input, atMost, missingLeft: missing === trueLeft }, trueLeft];
  }

  /** Unlisted categories must go right. */
  #byCategory(column: Column, cell: Cell, holds: (value: number) => boolean): Rule {
    const { byCode, unlisted, missing } = column.tabulate(cell);
    this.#tabulated += byCode.length;
    checkLimit("pairs of a split and a category", this.#tabulated);
    const trueLeft = !holds(unlisted);
    const codes = [...byCode.keys()].filter((code) => holds(byCode[code]) === trueLeft);
    return [{ kind: "set", input: column.index, codes, missingLeft: holds(missing) === trueLeft }, trueLeft];
  }
}

function comparison(mode: Scalar, values: readonly number[]): (value: number) => boolean {
  const [threshold] = values;
  switch (mode) {
    case "BRANCH_LEQ":
      return (value) => value <= threshold;
    case "BRANCH_LT":
      return (value) => value < threshold;
    case "BRANCH_GTE":
      return (value) => value >= threshold;
    case "BRANCH_GT":
      return (value) => value > threshold;
    case "BRANCH_EQ":
    case "BRANCH_MEMBER":
      return (value) => values.some((member) => member === value);
    case "BRANCH_NEQ":
      return (value) => value !== threshold;
    default:
      throw beyondReach(`has a split of mode ${quote(mode)}`);
  }
}
