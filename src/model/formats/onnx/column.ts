import { quote } from "../../../core/errors.ts";
import type { ModelInput } from "../../source.ts";
import { CASTS, type Cell, type Line } from "./cell.ts";
import { beyondReach } from "./errors.ts";
import type { ElementType, Scalar } from "./tensor.ts";

/** ONNX has no missing text. scikit-learn's imputer takes the first of these for it, and its encoders write the second. */
const MISSING_TEXTS = ["", "nan"];

/** A cell's value at each category of its column, at one that is not listed, and at a missing one. */
export interface Tabulation {
  byCode: number[];
  unlisted: number;
  missing: number;
}

/** One of the graph's input columns. An encoder makes it a category, and so does a tree that tests it for equality. */
export class Column {
  readonly kind = "column";
  readonly index: number;
  readonly name: string;
  readonly type: ElementType;
  /** Whether the estimator sees it shifted or stretched. */
  isScaled = false;
  /** What its encoders know. */
  readonly #keys = new Set<Scalar>();
  #use?: "amount" | "code" | "category";

  constructor(index: number, name: string, type: ElementType) {
    this.index = index;
    this.name = name;
    this.type = type;
  }

  get isEncoded(): boolean {
    return this.#keys.size > 0;
  }

  toCell(): Cell {
    const line = this.type === "text" ? undefined : { offset: 0, scale: 1 };
    return {
      source: this,
      at: this.type === "boolean" ? Number : CASTS[this.type],
      depth: 0,
      line,
      plain: true,
    };
  }

  toInput(): ModelInput {
    const { name, type } = this;
    if (this.isEncoded) {
      const categories = this.#categories().map((key) => (type === "float" ? shortest(Number(key)) : key));
      return { name, categorical: { categories } };
    }
    if (this.#use === "code" || type === "text") return { name, categorical: {} };
    return type === "integer" || type === "boolean" ? { name, whole: type } : { name };
  }

  /** Takes note that an encoder looks a cell of this column up among some keys. */
  encode({ plain }: Cell, keys: readonly Scalar[]): void {
    if (this.#use || !(plain || this.isEncoded)) throw this.#misuse();
    if (!plain) return;
    if (keys.some((key) => (typeof key === "string") !== (this.type === "text"))) throw this.#misuse();
    for (const key of keys) this.#keys.add(key);
  }

  tabulate({ at }: Cell): Tabulation {
    this.#use = "category";
    const text = this.type === "text";
    const missing = text ? (MISSING_TEXTS.find((key) => this.#keys.has(key)) ?? "") : Number.NaN;
    return {
      byCode: this.#categories().map((key) => Number(at(key))),
      unlisted: Number(at(text ? "\0" : Number.MIN_SAFE_INTEGER)),
      missing: Number(at(missing)),
    };
  }

  /** The line of a cell that is taken as an amount, or as a code, which must be the column's own value. */
  lineOf({ line, plain }: Cell, use: "amount" | "code"): Line {
    if (!line || (use === "code" && !plain) || (this.#use ?? use) !== use) throw this.#misuse();
    this.#use = use;
    this.isScaled ||= line.offset !== 0 || line.scale !== 1;
    return line;
  }

  #categories(): Scalar[] {
    return [...this.#keys].filter((key) =>
      typeof key === "string" ? !MISSING_TEXTS.includes(key) : Number.isFinite(key),
    );
  }

  #misuse(): Error {
    return beyondReach(`does more to ${quote(this.name)} than scale it, fill its gaps or encode it`);
  }
}

/** The column behind a cell that goes into an encoder or an estimator. */
export function columnOf({ source }: Cell): Column {
  if (source?.kind === "column") return source;
  throw beyondReach(source ? "feeds one model to another" : "has a constant for an input");
}

/** The number that someone wrote, to get this float32. */
function shortest(single: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const written = Number(single.toPrecision(digits));
    if (Math.fround(written) === single) return Number.isInteger(single) ? single : written;
  }
  return single;
}
